#!/usr/bin/env bash
# Lays out a binding that cargo has built: a folder for PYTHONPATH, or one with all that C and SystemVerilog need.
# Usage: scripts/stage-binding.sh python|c BUILD_FOLDER OUT
set -euo pipefail
bindings=$(dirname "$0")/../bindings
kind=$1 out=$3
library=$2/libpcm_rtl_$kind.so
if [ "$(uname)" = Darwin ]; then library=${library%.so}.dylib; fi

# Removed first, since writing into a library would crash a process that has it loaded.
rm -rf "${out:?}/pcm_rtl" "${out:?}/$(basename "$library")"
mkdir -p "$out"
if [ "$kind" = python ]; then
  cp -R "$bindings/python/pcm_rtl" "$out"
  cp "$library" "$out/pcm_rtl/_native.abi3.so"
else
  cp "$library" "$bindings/c/include/pcm_rtl.h" "$bindings/dpi/pcm_rtl_pkg.sv" "$out"
fi
