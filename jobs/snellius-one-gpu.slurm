#!/bin/bash
# One H100 GPU of Snellius, with its quarter of a node.
# Usage, from the folder that holds bin/ and jobs/: sbatch jobs/snellius-one-gpu.slurm [CASE.json] [OPTIONS]
#SBATCH --job-name=clusterflow
#SBATCH --partition=gpu_h100
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --gpus-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=24:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

exec "${CLUSTERFLOW_HOME:-$SLURM_SUBMIT_DIR}/jobs/run-until-done.sh" cuda "$@"
