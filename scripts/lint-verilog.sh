#!/usr/bin/env bash
# Lints each fixed module alone, and then whole cores: with Verilator, every warning on, and with
# slang as a second opinion. $PCM_RTL_VERILATOR names another Verilator.
# Usage: scripts/lint-verilog.sh PCM_RTL [N...]
set -euo pipefail
pcm_rtl=$(realpath "$1")
lengths=("${@:2}")
[ ${#lengths[@]} -gt 0 ] || lengths=(16 256 1024)
verilator=${PCM_RTL_VERILATOR:-verilator}
cd "$(dirname "$0")/.."
cores=$(mktemp -d)
trap 'rm -rf "$cores"' EXIT

python=$PWD/.tools/venv/bin/python
[ -x "$python" ] || python=python3
if ! "$python" -c 'import pyslang' 2>/dev/null; then
  echo "error: $python has no pyslang; run \`make python-tools\`" >&2
  exit 2
fi

# Strict Verilog-2005, and every warning is an error but for these:
#   arith-op-mismatch  an integer parameter times an unsigned index is how Verilog selects a word
#   unused-*           Verilator checks this, and knows that a name with "unused" in it is meant so
slang() {
  "$python" - --std=1364-2005 -Weverything -Werror -Wno-arith-op-mismatch \
    -Wno-unused-net -Wno-unused-but-set-net "$@" <<'END'
import shlex, sys
from pyslang.driver import Driver
driver = Driver()
driver.addStandardArgs()
sys.exit(not (driver.parseCommandLine(shlex.join(sys.argv)) and driver.processOptions()
              and driver.parseAllSources() and driver.runFullCompilation(quiet=True)))
END
}

search=()
tops=()
for folder in rtl/*/; do search+=(-y "$folder"); done
for module in rtl/*/*.v; do
  "$verilator" --lint-only -Wall "${search[@]}" "$module"
  tops+=(--top "$(basename "$module" .v)")
done
slang "${tops[@]}" rtl/*/*.v
echo "lint clean: the fixed modules"

# The 5G core has no length of its own, and no encoder.
for options in "--list 8" "--list 2 --links bch"; do
  # shellcheck disable=SC2086
  "$pcm_rtl" gen --arch nr $options --out "$cores/nr" >/dev/null
  (cd "$cores/nr" && "$verilator" --lint-only -Wall -f pcm_decoder.f && slang -f pcm_decoder.f)
  echo "lint clean: nr $options"
done

for template in templates/*/decoder.v; do
  arch=$(basename "$(dirname "$template")")
  [ "$arch" != nr ] || continue
  for n in "${lengths[@]}"; do
    core=$cores/$arch-$n
    "$pcm_rtl" gen --arch "$arch" --n "$n" --encoder --out "$core" >/dev/null
    for top in decoder encoder; do
      (cd "$core" && "$verilator" --lint-only -Wall -f "pcm_$top.f" && slang -f "pcm_$top.f")
    done
    echo "lint clean: $arch, N = $n"
  done
done
