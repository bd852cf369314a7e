#!/bin/bash
# Several Snellius nodes with four H100 GPUs each. 'sbatch --nodes=N' changes how many.
# Usage, from the folder that holds bin/ and jobs/: sbatch jobs/snellius-h100-nodes.slurm [CASE.json] [OPTIONS]
#SBATCH --job-name=clusterflow
#SBATCH --partition=gpu_h100
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=4
#SBATCH --gpus-per-node=4
#SBATCH --cpus-per-task=16
#SBATCH --time=24:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

exec "${CLUSTERFLOW_HOME:-$SLURM_SUBMIT_DIR}/jobs/run-until-done.sh" cuda "$@"
