#!/bin/bash
# The job scripts under a real Slurm of one node, on its CPU. Needs root, iproute2, libpmix-dev and slurm-wlm.
# shellcheck source=Tests/Deployment/isolate.sh
source "$(dirname "$0")/isolate.sh" --net --uts
# shellcheck source=Tests/Deployment/common.sh
source "$(dirname "$0")/common.sh"

await() {
    local deadline=$((SECONDS + 600))
    until "$@"; do
        ((SECONDS < deadline)) || { tail -n 20 "$work"/archive/slurm-*.out "$work"/slurm*.log >&2 && return 1; }
        sleep 0.2
    done
}

start_slurm() {
    # Slurm resolves names only if there is an address beside 127.0.0.1.
    hostname localhost
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo
    mkdir munge state spool
    for gpu in gpu{0..3}; do
        ln -s /dev/null "$gpu"
    done
    echo "Name=gpu File=$work/gpu[0-3]" >gres.conf
    sed "s|@WORK@|$work|" "$root/Tests/Deployment/slurm.conf" >slurm.conf
    export SLURM_CONF=$work/slurm.conf
    mungekey --create --keyfile munge/key
    munged --foreground --key-file munge/key --socket "$work/munge/socket" --pid-file munge/pid \
        --seed-file munge/seed 2>munge.log &
    await test -S munge/socket
    slurmctld -D 2>slurmctld.log &
    slurmd -D 2>slurmd.log &
    await node_is_idle
}

node_is_idle() {
    [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]
}

# Usage: submit SCRIPT SBATCH_OPTIONS [RUN_OPTIONS...]. Sets job.
submit() {
    local for_sbatch
    read -ra for_sbatch <<<"$2"
    job=$(cd archive &&
        sbatch --parsable "${for_sbatch[@]}" "jobs/$1" jobs/tgv512.json "${small[@]}" --threads 1 "${@:3}")
    output=$CLUSTERFLOW_SCRATCH/tgv512-$job
}

has_started() {
    grep -qs '^0,' "$output/diagnostics.csv"
}

log_has() {
    grep -qE -- "$1" "archive/slurm-$job.out"
}

job_has() {
    scontrol show job "$job" | grep -qE "\b$1\b"
}

# Slurm holds a requeued job back for two minutes. A few seconds let its old credential expire.
job_has_ended() {
    if job_has Reason=BeginTime; then
        sleep 3
        scontrol update JobId="$job" StartTime=now
    fi
    job_has 'JobState=(COMPLETED|FAILED|CANCELLED|TIMEOUT)'
}

# Usage: ends_as STATE REQUEUES
ends_as() {
    if ! { await job_has_ended && job_has "JobState=$1" && job_has "Restarts=$2"; }; then
        scontrol show job "$job" >&2
        tail -n 30 archive/*-"$job".* >&2
        return 1
    fi
}

# Makes a program of this name that runs the lines on standard input, and then ClusterFlow.
stand_in() {
    printf '%s\n' '#!/bin/sh' "$(cat)" "exec $work/archive/bin/ClusterFlow \"\$@\"" >"path/$1"
    chmod +x "path/$1"
}

unpack_archive archive
endless=(--set 'time.end=1e5*t_c' --set time.steps=1e7)
small+=(--set 'time.end=2*t_c' --set time.steps=200)
run_reference archive/bin/ClusterFlow
start_slurm

# The jobs run on the CPU with the system's libraries, so a stand-in for the module command only prints.
mkdir path
printf '#!/bin/sh\necho "module $*"\n' >path/module
chmod +x path/module
export PATH=$work/path:$PATH CLUSTERFLOW_SCRATCH=$work/scratch CLUSTERFLOW_DEVICE=cpu OMPI_MCA_mpi_yield_when_idle=1

# Bringing the time limit near makes Slurm itself send the script's --signal. The ranks are held so that they cannot
# finish first; Slurm wakes them before it signals.
submit snellius-h100.slurm ""
await has_started
mapfile -t ranks < <(scontrol listpids "$job.1" | awk 'NR > 1 && $4 != "-" { print $1 }')
kill -STOP "${ranks[@]}"
scontrol update JobId="$job" TimeLimit=10
await job_has Restarts=1
scontrol update JobId="$job" TimeLimit=60
check "h100: signalled before the limit, requeued once, and completed" ends_as COMPLETED 1
check "h100: the same bits as an unbroken run" finished_on 4 "$output"
check "h100: each part loaded the modules" test "$(grep -c 'module load OpenMPI' "archive/slurm-$job.out")" = 2

# With a short limit the signal is due at once, but Slurm looks only twice a minute. It finds the program loading in
# the first job, and running in the second.
stand_in slow-start <<'END'
if [ ! -e loaded ]; then
    touch loaded
    exec sleep 100
fi
END
CLUSTERFLOW_PROGRAM=$work/path/slow-start submit snellius-one-gpu.slurm --time=5
check "a short job whose signal kills doctor: completed" ends_as COMPLETED 0
check "a short job whose signal kills doctor: started again" log_has "signal came before the work began"

submit snellius-one-gpu.slurm --time=14 "${endless[@]}"
await has_started
scontrol update JobId="$job" TimeLimit=10
check "a short job whose signal stops the run: goes on" await log_has "Going on in this job"
check "a short job whose signal stops the run: not requeued" job_has Restarts=0
scancel "$job"
check "a cancelled job is not requeued" ends_as CANCELLED 0

submit snellius-one-gpu.slurm "--time=2 --no-requeue" "${endless[@]}"
check "a job of two minutes ends by itself" ends_as FAILED 0
check "a job of two minutes: stopped by the clock" grep -q '"reason": "--wall-time"' "$output/summary.json"
check "a job of two minutes: says how to go on" log_has "submit again with --output $output"

# As on a site whose sbatch drops the caller's variables.
echo "export SLURM_MPI_TYPE=pmix OMPI_MCA_mpi_yield_when_idle=1" >site.sh
bare="--export=CLUSTERFLOW_SITE=$work/site.sh"
submit snellius-one-gpu.slurm "$bare --no-requeue" --device cpu --output "$work/named" --stop-after 150
check "no variables: the first job stops" ends_as FAILED 0
submit snellius-h100.slurm "$bare" --device=cpu --output="$work/named" --stop-after 50
check "no variables: the second takes only the steps that are left" ends_as COMPLETED 0
check "no variables: the same bits" finished_on 4 "$work/named"

# As with an MPI that wrongly calls itself CUDA-aware. On two ranks it hangs, and on four it crashes.
stand_in only-staged <<'END'
case "${SLURM_STEP_NUM_TASKS:-1} $*" in
    "1 "* | *"--exchange staged"*) ;;
    "2 "*) exec sleep 1000 ;;
    *) kill -SEGV $$ ;;
esac
END
CLUSTERFLOW_PROGRAM=$work/path/only-staged submit snellius-h100.slurm "" --exchange staged
check "--exchange staged reaches doctor too" ends_as COMPLETED 0

job=$(cd archive && CLUSTERFLOW_PROGRAM=$work/path/only-staged CLUSTERFLOW_STEP_SECONDS=120 \
    sbatch --parsable jobs/snellius-survey.slurm --cells 12 --seconds 0 --threads 1)
survey=archive/clusterflow-survey-$job.txt
check "survey: ends, and fails if a step did" ends_as FAILED 0
check "survey: doctor and three benches on 1, 2 and 4 ranks" test "$(grep -cE '^ok {12}' "$survey")" = 12
check "survey: notes the hang" grep -q '^TIMED OUT  *doctor, 2 ranks, direct' "$survey"
check "survey: notes the crash" grep -q '^FAILED (139)  *doctor, 4 ranks, direct' "$survey"
check "survey: holds the timings" grep -q '^12 x 12 x 12 cells at order 6 on cpu; ranks 4' "$survey"

submit snellius-one-gpu.slurm "" --stop-after 80
check "one-gpu: completed in three parts" ends_as COMPLETED 2
check "one-gpu: the same bits" finished_on 1 "$output"

submit snellius-h100-nodes.slurm --nodes=1
check "h100-nodes, on one node: completed" ends_as COMPLETED 0
check "h100-nodes, on one node: the same bits" finished_on 4 "$output"

SLURM_MPI_TYPE=pmi2 submit snellius-cpu.slurm "--nodes=1 --ntasks-per-node=2"
check "cpu, with MPICH: completed" ends_as COMPLETED 0
check "cpu, with MPICH: the same bits" finished_on 2 "$output"

submit snellius-h100.slurm "" --set 'sources.heating=if(t > t_c / 20, sqrt(-t), 0)'
check "a run that fails is not requeued" ends_as FAILED 0
check "a run that fails says so" grep -q '"status": "failed"' "$output/summary.json"

CLUSTERFLOW_MOST_REQUEUES=1 submit snellius-one-gpu.slurm "" --stop-after 1
check "requeuing has a limit" ends_as FAILED 1
