#!/bin/bash
# The body of every job script: runs a case, and requeues the job each time that the run stops with a checkpoint.
# Usage, inside a Slurm job: run-until-done.sh DEVICE [CASE.json] [OPTIONS]
set -euo pipefail

readonly failed=1 refused=2 stopped_with_checkpoint=75 killed_by_usr1=138
jobs=$(dirname "$(realpath "$0")")
program=${CLUSTERFLOW_PROGRAM:-$jobs/../bin/ClusterFlow}

# Takes out the options that the job itself must know. They win over variables, which some sites' sbatch drops.
declare -A given=([--device]=${CLUSTERFLOW_DEVICE:-$1} [--exchange]=auto)
options=()
shift
while (($# > 0)); do
    name=${1%%[=:]*}
    if [[ ! $name =~ ^--(device|exchange|output|wall-time)$ ]]; then
        options+=("$1")
    elif [[ $1 == "$name"[=:]?* ]]; then
        given[$name]=${1#"$name"?}
    elif [[ $1 == "$name" && ${2:-} != --* && -n ${2:-} ]]; then
        given[$name]=$2
        shift
    else
        echo "error: $name needs a value." >&2
        exit $refused
    fi
    shift
done
if [[ ${options[0]:--} == -* ]]; then
    options=("$jobs/tgv512.json" "${options[@]}")
fi
CLUSTERFLOW_DEVICE=${given[--device],,}
machine=(--device "$CLUSTERFLOW_DEVICE" --exchange "${given[--exchange]}")

# Module systems read variables that are not set.
set +u
# shellcheck source=jobs/snellius-site.sh
source "${CLUSTERFLOW_SITE:-$jobs/snellius-site.sh}"
set -u

# A requeued job keeps its number, and so its folder.
output=${given[--output]:-${CLUSTERFLOW_OUTPUT:-$CLUSTERFLOW_SCRATCH/$(basename "${options[0]}" .json)-$SLURM_JOB_ID}}
requeues=${SLURM_RESTART_COUNT:-0}

# Status 75 on one rank must not kill those that are about to return it too; ranks left behind by a crash do end.
# Without --export the ranks would lose the modules where sbatch exports nothing.
launch() {
    srun --export=ALL --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" --kill-on-bad-exit=0 --wait=120 "$program" "$@"
}

# Slurm sends the job's --signal once, and at the very start if the time limit is short. It kills a program that
# is still loading.
launch_despite_signal() {
    local status=0
    launch "$@" || status=$?
    if ((status != killed_by_usr1)); then
        return "$status"
    fi
    echo "Slurm's signal came before the work began. Starting again."
    launch "$@"
}

# Prints nothing if the job has no limit.
seconds_left() {
    local pattern='^(([0-9]+)-)?(([0-9]+):)?([0-9]+):([0-9]+)$'
    if [[ $(squeue --noheader --jobs "$SLURM_JOB_ID" --format %L) =~ $pattern ]]; then
        local part=("${BASH_REMATCH[@]}")
        echo $((((10#0${part[2]} * 24 + 10#0${part[4]}) * 60 + 10#${part[5]}) * 60 + 10#${part[6]}))
    fi
}

read_summary() {
    cat "$output/summary.json" 2>/dev/null || true
}

# Usage: value_of KEY SUMMARY
value_of() {
    sed -nE "s/^  \"$1\": \"?([^\",]*).*/\1/p" <<<"$2"
}

# Sets summary, and outcome to how the run ended. A launcher's exit status cannot be trusted with that: MPICH's may be
# 0 after a stop.
run() {
    local earlier left limit=${given[--wall-time]:-}
    earlier=$(read_summary)

    # The signal may have been spent, so the run also watches the clock. Slurm needs a margin to start and end it.
    left=$(seconds_left)
    if [[ -z $limit && -n $left ]]; then
        left=$((left - (left > 300 ? 60 : left / 5)))
        limit=$((left / 60)):$(printf %02d $((left > 0 ? left % 60 : 1)))
    fi

    status=0
    launch_despite_signal "${options[@]}" "${machine[@]}" --output "$output" --resume \
        ${limit:+--wall-time "$limit"} || status=$?
    summary=$(read_summary)
    outcome=$(value_of status "$summary")

    # A run that is refused leaves the summary of the part before, and so does one that had already finished.
    if [[ $summary == "$earlier" && ($outcome != finished || $status != 0) ]]; then
        outcome=unknown
    fi
}

give_up() {
    echo "Not requeued, because $1. To go on, submit again with --output $(printf %q "$output")" >&2
    exit $stopped_with_checkpoint
}

echo "Part $((requeues + 1)) of job $SLURM_JOB_ID writes to $output"
if [[ ! -d $output/checkpoints ]]; then
    echo "It has no checkpoint, so this is a new run. To continue an earlier one, name its folder with --output."
fi
time_at_start=$(seconds_left)
summary_at_start=$(read_summary)

existing=$output
[[ -d $existing ]] || existing=$(dirname -- "$output")
mkdir -p -- "$existing"
launch_despite_signal doctor "${machine[@]}" --output "$existing"
run

# A signal in the first half of the job is no reason to give back the rest.
time_now=$(seconds_left)
if [[ $outcome == stopped && $(value_of reason "$summary") == SIGUSR1 ]] && ((2 * time_now > time_at_start)); then
    echo "Slurm's signal came with $time_now s left. Going on in this job."
    run
fi

if [[ $outcome == finished ]]; then
    exit 0
elif [[ $outcome != stopped ]]; then
    exit $((status == 0 || status == stopped_with_checkpoint ? failed : status))
fi

# A run that makes no headway must not use up the budget.
if [[ $(value_of steps "$summary") == "$(value_of steps "$summary_at_start")" ]]; then
    give_up "this part took no step"
elif ((requeues >= ${CLUSTERFLOW_MOST_REQUEUES:-50})); then
    give_up "it has been $requeues times"
fi
scontrol requeue "$SLURM_JOB_ID" || give_up "Slurm refuses to"
