#!/usr/bin/env bash
# Runs the regression on each default core under Verilator's coverage, and fails on a line not reached.
# Usage: scripts/coverage.sh PCM_RTL FOLDER [ARCH...]
set -euo pipefail
pcm_rtl=$1 folder=$2
architectures=("${@:3}")
((${#architectures[@]})) || architectures=(is lli fast unrolled)
mkdir -p "$folder"

status=0
for arch in "${architectures[@]}"; do
  options=(--regress --frames 20 --coverage "$folder/$arch.dat")
  # With toggles, its model takes 8 GB to compile, and the run 25 minutes.
  if [ "$arch" = unrolled ]; then options+=(--no-toggles); fi
  "$pcm_rtl" cosim --arch "$arch" "${options[@]}" >"$folder/$arch.txt" || status=1
  grep -E '^(Covered|Missed|FAILED)' "$folder/$arch.txt" | sed "s/^/$arch: /"
  if grep -q '^Missed' "$folder/$arch.txt"; then status=1; fi
done
exit "$status"
