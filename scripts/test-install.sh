#!/usr/bin/env bash
# Installs the last commit from its packaged crate and from git, and runs each copy far from the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# Both builds share their dependencies, and neither needs to be fast.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target} CARGO_PROFILE_DEV_OPT_LEVEL=0
export PCM_RTL_CACHE="$scratch/a cache"

try() {
  mkdir "$scratch/$1/my project"
  (
    cd "$scratch/$1/my project"
    ../bin/pcm-rtl gen --n 256 --arch lli
    ../bin/pcm-rtl cosim --arch lli --n 64 --frames 200
    ../bin/pcm-rtl cosim --rtl pcm_lli --frames 200
  )
}

cargo package --quiet --locked --no-verify
tar -xzf "$CARGO_TARGET_DIR"/package/pcm-rtl-*.crate -C "$scratch"
cargo install --quiet --locked --debug --path "$scratch"/pcm-rtl-*/ --root "$scratch/from crate"
rm -rf "$scratch"/pcm-rtl-*/
try "from crate"

git clone --quiet "$checkout" "$scratch/repository"
# A Verilator that is too old must not stop the installation.
printf '#!/bin/sh\necho "Verilator 4.038 2020-07-11"\n' >"$scratch/verilator-4"
chmod +x "$scratch/verilator-4"
PCM_RTL_VERILATOR=$scratch/verilator-4 \
  cargo install --quiet --locked --debug --git "file://$scratch/repository" pcm-rtl --root "$scratch/from git"
try "from git"
echo "Both installed copies work."
