#!/usr/bin/env bash
# Lints each fixed module alone: with Verilator, every warning on, and with slang as a second opinion.
# Whole cores are linted among the checks of each configuration. $PCM_RTL_VERILATOR names another Verilator.
set -euo pipefail
cd "$(dirname "$0")/.."

search=()
tops=()
for folder in rtl/*/; do search+=(-y "$folder"); done
for module in rtl/*/*.v; do
  "${PCM_RTL_VERILATOR:-verilator}" --lint-only -Wall "${search[@]}" "$module"
  tops+=(--top "$(basename "$module" .v)")
done
.tools/venv/bin/python scripts/lint_with_slang.py "${tops[@]}" rtl/*/*.v
echo "lint clean: the fixed modules"
