#!/bin/bash
# One part of a bootstrap for each task of a Slurm job array. Submit it from a shared folder that holds fit.json:
#
#     sbatch --wait bootstrap-array.sbatch
#     pwsh -Command 'Import-SpatialFit part-*.json | Merge-ModelBootstrap -Count 2000 | Export-SpatialFit bootstrapped.json'
#
# A part's file appears whole or not at all. If task 2 dies, the merge names the gap: run sbatch --array=2 and merge again.
#SBATCH --job-name=bootstrap
#SBATCH --array=0-3
#SBATCH --cpus-per-task=1
set -euo pipefail

size="${PART_SIZE:-500}"
exec pwsh -NoProfile -NonInteractive -Command "
    \$ErrorActionPreference = 'Stop'
    Import-SpatialFit fit.json |
        Invoke-ModelBootstrap -Seed 1 -Skip $((SLURM_ARRAY_TASK_ID * size)) -Count $size -ThrottleLimit ${SLURM_CPUS_PER_TASK:-1} |
        Export-SpatialFit part-$SLURM_ARRAY_TASK_ID.json"
