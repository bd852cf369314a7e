# shellcheck shell=bash
# All that the job scripts know of the site. Another cluster needs other lines here, and other partitions in them.

module purge
module load 2024
module load OpenMPI/5.0.3-GCC-13.3.0
module load HDF5/1.14.5-gompi-2024a
if [[ $CLUSTERFLOW_DEVICE == cuda ]]; then
    # This makes MPI CUDA-aware.
    module load UCX-CUDA/1.16.0-GCCcore-13.3.0-CUDA-12.6.0
fi

: "${CLUSTERFLOW_SCRATCH:=/scratch-shared/${USER:-$(id -un)}/clusterflow}"

# Open MPI takes pmix, and MPICH pmi2.
export SLURM_MPI_TYPE=${SLURM_MPI_TYPE:-pmix}
