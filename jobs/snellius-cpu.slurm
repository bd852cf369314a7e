#!/bin/bash
# Snellius CPU nodes. A rank's eight threads fit one die of a Genoa processor, and share its cache.
# Usage, from the folder that holds bin/ and jobs/: sbatch jobs/snellius-cpu.slurm [CASE.json] [OPTIONS]
#SBATCH --job-name=clusterflow
#SBATCH --partition=genoa
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=24
#SBATCH --cpus-per-task=8
#SBATCH --time=24:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

exec "${CLUSTERFLOW_HOME:-$SLURM_SUBMIT_DIR}/jobs/run-until-done.sh" cpu "$@"
