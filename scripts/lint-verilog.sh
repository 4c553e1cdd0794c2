#!/usr/bin/env bash
# Verilator's lint with every warning on: each fixed module alone, then whole cores.
# Usage: scripts/lint-verilog.sh PCM_RTL
set -euo pipefail
pcm_rtl=$(realpath "$1")
cd "$(dirname "$0")/.."
cores=$(mktemp -d)
trap 'rm -rf "$cores"' EXIT

search=()
for folder in rtl/*/; do search+=(-y "$folder"); done
for module in rtl/*/*.v; do
  verilator --lint-only -Wall "${search[@]}" "$module"
done

for arch in is lli fast unrolled; do
  for n in 16 256 1024; do
    core=$cores/$arch-$n
    "$pcm_rtl" gen --arch "$arch" --n "$n" --encoder --out "$core" >/dev/null
    for top in decoder encoder; do
      (cd "$core" && verilator --lint-only -Wall -f "pcm_$top.f")
    done
    echo "lint clean: $arch, N = $n"
  done
done
