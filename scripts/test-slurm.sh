#!/usr/bin/env bash
# Runs sim-array.sbatch on a private one-node Slurm, and compares the merged shards with one run.
# Usage: test-slurm.sh PCM_RTL_BINARY. It takes the TCP ports PCM_SLURM_PORT (16817) and the next.
set -euo pipefail

PCM_RTL=$(realpath "${1:?give the pcm-rtl binary}")
job=$(realpath "$(dirname "$0")/sim-array.sbatch")
port=${PCM_SLURM_PORT:-16817}
node=$(hostname -s)
# The daemons listen on this address alone. Most systems give their own name a loopback address.
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }')
work=$(mktemp -d)
export PCM_RTL SLURM_CONF=$work/slurm.conf PATH=$PATH:/usr/sbin
cd "$work"

daemons=()
finish() {
  local status=$?
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  if [ "$status" != 0 ]; then tail -n 15 ./*.log ./*.out >&2 || true; fi
  rm -rf "$work"
}
trap finish EXIT

start() {
  "$@" >"$1.log" 2>&1 &
  daemons+=($!)
}

await() {
  for _ in $(seq 300); do
    if "$@" 2>/dev/null; then return; fi
    sleep 0.2
  done
  echo "error: gave up waiting for: $*" >&2
  return 1
}

node_is_idle() { [ "$(sinfo --noheader --format=%T)" = idle ]; }
submit() { timeout 600 sbatch --quiet --wait "$@"; }

cat >slurm.conf <<EOF
ClusterName=pcmtest
SlurmctldHost=$node($address)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=$node NodeAddr=$address CPUs=4
PartitionName=test Nodes=$node Default=YES
EOF
mkdir state spool
(umask 077 && head -c 128 /dev/urandom >munge.key)

# munged wants its socket in a folder that everyone may enter.
chmod 711 .
start munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" \
  --pid-file="$work/munged.pid" --seed-file="$work/munged.seed"
await test -S munge.socket
start slurmctld -D
start slurmd -D
await node_is_idle

options=(--ebn0 "2,3.5" --min-errors 0 --max-frames 100001 --seed 7)
"$PCM_RTL" sim "${options[@]}" -o whole.csv

submit --array=0-3 "$job" "the shards" "${options[@]}"
"$PCM_RTL" merge "the shards"/shard-*.json -o merged.csv
cmp whole.csv merged.csv

# A lost shard must show, and submitting it alone must make up for it.
rm "the shards/shard-2.json"
"$PCM_RTL" merge "the shards"/shard-*.json -o merged.csv >/dev/null
if cmp -s whole.csv merged.csv; then
  echo "error: three shards gave the counts of four" >&2
  exit 1
fi
PCM_SHARDS=4 submit --array=1,2 --cpus-per-task=2 "$job" "the shards" "${options[@]}"
"$PCM_RTL" merge "the shards"/shard-*.json -o merged.csv >/dev/null
cmp whole.csv merged.csv
echo "PASS: four shards through $(sbatch --version) give the counts of one run"
