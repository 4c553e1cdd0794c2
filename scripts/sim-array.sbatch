#!/usr/bin/env bash
# Runs one `pcm-rtl sim` as a Slurm job array, a shard for each task:
#
#   sbatch --wait --array=0-15 --cpus-per-task=8 sim-array.sbatch shards --ebn0 4:6:0.5 --max-frames 1e10
#   pcm-rtl merge shards/shard-*.json -o all.json
#
# The first argument is a folder that every node sees; the rest go to `sim`. A task that is requeued
# or submitted again goes on from its file.
#
# PCM_RTL     the program, if it is not on the PATH
# PCM_SHARDS  the number of shards, when submitting only some again, as with --array=3,7
#
#SBATCH --job-name=pcm-sim
#SBATCH --ntasks=1
#SBATCH --requeue
set -euo pipefail

if [ $# -eq 0 ] || [[ $1 == -* ]] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
  echo "usage: sbatch --array=0-LAST sim-array.sbatch FOLDER [options of pcm-rtl sim]" >&2
  exit 2
fi
folder=$1
shift
shards=${PCM_SHARDS:-$SLURM_ARRAY_TASK_COUNT}
if [ "$SLURM_ARRAY_TASK_MAX" -ge "$shards" ]; then
  echo "error: task $SLURM_ARRAY_TASK_MAX is not one of $shards shards; count --array from 0, or set PCM_SHARDS" >&2
  exit 2
fi

mkdir -p "$folder"
# With exec, Slurm's SIGTERM reaches the simulator, which saves its counts.
exec "${PCM_RTL:-pcm-rtl}" sim "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" --resume --out "$folder/shard-$SLURM_ARRAY_TASK_ID.json"
