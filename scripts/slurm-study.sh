#!/usr/bin/env bash
#SBATCH --job-name=plsnet
#SBATCH --cpus-per-task=2
#
# Runs one shard of a bench or regress study in each task of a job array that counts from 1:
#
#   sbatch --array=1-8 scripts/slurm-study.sh shards bench study --time-limit 60
#
# The first argument is a folder that all nodes share, and the rest is a plsnet command. When all tasks are done:
#
#   plsnet bench study --time-limit 60 --merge shards
#
# The number of shards is the array's last index. To redo only some tasks, give it as SHARDS.
set -euo pipefail
folder=$1
shift
mkdir -p "$folder"
exec "${PLSNET:-plsnet}" "$@" --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_MAX}" \
  --out "$folder/shard-$SLURM_ARRAY_TASK_ID.csv"
