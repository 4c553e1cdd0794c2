#!/usr/bin/env bash
# Runs small cores through each version of Verilator and Yosys that docs/tools.md lists, and installs
# those that are missing. --quick simulates one core, in two versions. --area runs only Yosys.
# Usage: scripts/test-tools.sh PCM_RTL [--quick | --area]
set -euo pipefail
pcm_rtl=$(realpath "$1") mode=${2:-}
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PCM_RTL_CACHE=${PCM_RTL_CACHE:-$(dirname "$pcm_rtl")/../tmp}

# The encoder is the same beside every decoder, so one folder has it.
declare -A CORES=([is]="--n 16 --encoder" [lli]="--n 16" [fast]="--n 16" [unrolled]="--n 16"
  [list]="--n 16 --list 2" [nr]="--list 2")
QUICK_CORE=lli
# Ubuntu 24.04's. The newest is added below.
quick_verilators=(5.020)
passed=0 failed=0

versions_of() {
  sed -n "s/^| $1 | \([^|]*\) |.*/\1/p" docs/tools.md | tr -d ,
}

# Runs a command in a folder, with the tools in $bin first on the PATH. Its output shows only if it fails.
check() {
  local title=$1 folder=$2
  if (cd "$folder" && PATH=$bin:$PATH "${@:3}") >"$scratch/log" 2>&1; then
    echo "ok      $title"
    passed=$((passed + 1))
  else
    echo "FAILED  $title"
    tail -n 30 "$scratch/log"
    failed=$((failed + 1))
  fi
}

# The datasheet's command. Compiling takes nearly all the time, so nothing is optimised, and Verilator's
# runtime is kept from one core to the next, with a date that stops make from compiling it again.
testbench() {
  find "$runtime" -name '*.o' -exec touch -t 203701010000 {} +
  find "$runtime" -type f ! -name 'verilated*.o' -delete
  MAKEFLAGS="OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0" \
    verilator --binary --Mdir "$runtime" -o tb -f "$1.f" "tb/$1_tb.v" && "$runtime/tb" >"$runtime/said"
  local status=$?
  cat "$runtime/said"
  ((status == 0)) && grep -q PASS "$runtime/said"
}

check_verilator() {
  local arch folder list top runtime=$scratch/verilator-$1
  mkdir "$runtime"
  for arch in "${!CORES[@]}"; do
    folder=$scratch/$arch
    for list in "$folder"/*.f; do
      top=$(basename "$list" .f)
      check "Verilator $1 lints $top of $arch" "$folder" verilator --lint-only -Wall -f "$top.f"
    done
    if [ "$mode" = --quick ] && [[ $arch != "$QUICK_CORE" || " ${quick_verilators[*]} " != *" $1 "* ]]; then continue; fi
    for list in "$folder"/*.f; do
      top=$(basename "$list" .f)
      check "Verilator $1 passes the testbench of $top of $arch" "$folder" testbench "$top"
    done
    check "Verilator $1 passes the regression of $arch" "$folder" "$pcm_rtl" cosim --rtl . --regress --frames 8
  done
}

# The variables would override the PATH.
unset PCM_RTL_VERILATOR PCM_RTL_YOSYS VERILATOR_ROOT
read -ra verilators <<<"$(versions_of Verilator)"
read -ra yosyses <<<"$(versions_of Yosys)"
quick_verilators+=("${verilators[-1]}")

if [ "$mode" != --area ]; then
  for arch in "${!CORES[@]}"; do
    read -ra options <<<"${CORES[$arch]}"
    "$pcm_rtl" gen --arch "$arch" "${options[@]}" --out "$scratch/$arch" >/dev/null
  done
  for version in "${verilators[@]}"; do
    bin=$(scripts/tool-version.sh verilator "$version")
    check_verilator "$version"
  done
fi

# These tests synthesise each core, compare its area with the record, and simulate its netlist.
filter=()
if [ -n "$mode" ]; then filter=(area_stays); fi
for version in "${yosyses[@]}"; do
  bin=$(scripts/tool-version.sh yosys "$version")
  check "Yosys $version passes tests/synth.rs ${filter[*]}" . cargo test --locked --test synth "${filter[@]}"
done

echo "$passed passed, $failed failed"
((passed > 0 && failed == 0))
