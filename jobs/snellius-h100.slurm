#!/bin/bash
# One Snellius node with four H100 GPUs, one rank for each. Without arguments it runs tgv512.json.
# Usage, from the folder that holds bin/ and jobs/: sbatch jobs/snellius-h100.slurm [CASE.json] [OPTIONS]
#SBATCH --job-name=clusterflow
#SBATCH --partition=gpu_h100
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=4
#SBATCH --gpus-per-node=4
#SBATCH --cpus-per-task=16
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

exec "${CLUSTERFLOW_HOME:-$SLURM_SUBMIT_DIR}/jobs/run-until-done.sh" cuda "$@"
