#!/usr/bin/env bash
# Fuzzes the parsers with libFuzzer, on stable Rust. Needs Linux and a C++ compiler.
# Usage: scripts/fuzz.sh [SECONDS [TARGET...]]     (default: 600 seconds of CPU time on every target)
set -euo pipefail
cd "$(dirname "$0")/../fuzz"

seconds=${1:-600}
targets=("${@:2}")
((${#targets[@]})) || mapfile -t targets < <(ls ../tests/seeds)

# With --target, these flags stay away from build scripts and macros.
host=$(rustc --print host-tuple)
coverage=(level=4 inline-8bit-counters pc-table trace-compares)
[[ -f Cargo.lock ]] || cp ../Cargo.lock .
PCM_RTL_NO_PREBUILT=1 \
  RUSTFLAGS="--cfg fuzzing -Cpasses=sancov-module ${coverage[*]/#/-Cllvm-args=-sanitizer-coverage-}" \
  cargo build --quiet --target "$host" --target-dir target

trap 'jobs -pr | xargs -r kill' EXIT
for target in "${targets[@]}"; do
  mkdir -p "corpus/$target" artifacts
  log=artifacts/$target.log
  start=$SECONDS
  "target/$host/debug/$target" "corpus/$target" "../tests/seeds/$target" -dict=words.dict -max_len=4096 \
    -timeout=60 -rss_limit_mb=1024 -print_final_stats=1 -artifact_prefix="artifacts/$target-" >"$log" 2>&1 &
  # libFuzzer's own limit is on wall time, which on a busy machine may buy almost nothing.
  while used=$(ps -o times= -p $!); do
    if ((used >= seconds)); then
      kill -USR1 $!
      break
    fi
    sleep 1
  done
  if ! wait $!; then
    tail -n 40 "$log"
    exit 1
  fi
  runs=$(sed -n 's/^stat::number_of_executed_units: *//p' "$log")
  edges=$(sed -n 's/.* cov: \([0-9]*\).*/\1/p' "$log" | tail -n 1)
  echo "$target: no fault in $runs runs, $edges edges, $((used)) s of CPU time in $((SECONDS - start)) s"
done
