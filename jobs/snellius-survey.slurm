#!/bin/bash
# Runs doctor and bench on 1, 2 and 4 GPUs with both exchanges. All that they print goes to one file, to send to
# ClusterFlow's developers. A step that crashes or hangs is noted there, and the survey goes on.
# Usage, from the folder that holds bin/ and jobs/: sbatch jobs/snellius-survey.slurm [OPTIONS OF BENCH]
#SBATCH --job-name=clusterflow-survey
#SBATCH --output=clusterflow-survey-%j.txt
#SBATCH --partition=gpu_h100
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=4
#SBATCH --gpus-per-node=4
#SBATCH --cpus-per-task=16
#SBATCH --time=01:00:00
#SBATCH --no-requeue
set -uo pipefail

jobs=${CLUSTERFLOW_HOME:-$SLURM_SUBMIT_DIR}/jobs
program=${CLUSTERFLOW_PROGRAM:-$jobs/../bin/ClusterFlow}
: "${CLUSTERFLOW_DEVICE:=cuda}" "${CLUSTERFLOW_STEP_SECONDS:=300}"
verdicts=()
status=0

# Module systems read variables that are not set.
set +u
# shellcheck source=jobs/snellius-site.sh
source "${CLUSTERFLOW_SITE:-$jobs/snellius-site.sh}"
set -u

describe() {
    printf '\n== %s\n' "$*"
    "$@" 2>&1
}

# Usage: step NAME COMMAND [OPTIONS], with ranks and exchange set.
step() {
    local title="$1, $ranks ranks, $exchange" verdict=ok
    if ((ranks == 1)); then
        title="$1, 1 rank"
    fi
    printf '\n== %s\n' "$title"
    timeout --foreground --kill-after=30 "$CLUSTERFLOW_STEP_SECONDS" \
        srun --export=ALL --ntasks="$ranks" --ntasks-per-node="$ranks" --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" \
        --kill-on-bad-exit=1 "$program" "${@:2}" --device "$CLUSTERFLOW_DEVICE" --exchange "$exchange" 2>&1
    case $? in
        0) ;;
        124) verdict="TIMED OUT" status=1 ;;
        *) verdict="FAILED ($?)" status=1 ;;
    esac
    verdicts+=("$(printf '%-14s%s' "$verdict" "$title")")
    [[ $verdict == ok ]]
}

survey() {
    step doctor doctor --output "$CLUSTERFLOW_SCRATCH" || return
    step "bench of each equation of state" bench "$@"
    for order in 2 6; do
        step "bench of the main job at order $order" bench "$jobs/tgv512.json" --set "scheme.order=$order" "$@"
    done
}

echo "ClusterFlow survey of job $SLURM_JOB_ID in partition ${SLURM_JOB_PARTITION:-}, $(date --utc +%F)"
describe "$program" --version
describe srun --version
describe module list
describe nvidia-smi --query-gpu=index,name,driver_version,memory.total,clocks.max.sm,power.limit --format=csv
describe nvidia-smi topo --matrix
mkdir -p "$CLUSTERFLOW_SCRATCH"

# One rank exchanges nothing. The direct exchange comes last, since it is the likelier to hang.
ranks=1 exchange=auto survey "$@"
for exchange in staged direct; do
    for ranks in 2 4; do
        survey "$@"
    done
done

printf '\n== Summary\n'
printf '%s\n' "${verdicts[@]}"
exit $status
