#!/bin/bash
# ParaView's own XDMF readers find the right axes, times and values. Needs python3-paraview.
# shellcheck source=Tests/Deployment/common.sh
source "$(dirname "$0")/common.sh"

# Usage: check_series NAME LAUNCHER [RUN_OPTIONS...]
check_series() {
    local launcher
    read -ra launcher <<<"$2"
    quietly "${launcher[@]}" archive/bin/ClusterFlow "$root/Tests/Deployment/lopsided.json" --output "$1" "${@:3}"
    check "$1" /usr/bin/python3 "$root/Tests/Deployment/read_in_paraview.py" "$1"
}

# Usage: check_means NAME BOUNDARIES
check_means() {
    quietly mpiexec.openmpi -n 4 archive/bin/ClusterFlow "$root/Tests/Deployment/lopsided.json" --output "$1" \
        --set output.statistics.budget=true --set "boundaries=$2"
    check "$1" /usr/bin/python3 "$root/Tests/Deployment/read_means_in_paraview.py" "$1"
}

# Usage: check_curved NAME LAUNCHER CASE [RUN_OPTIONS...]
check_curved() {
    local launcher
    read -ra launcher <<<"$2"
    quietly "${launcher[@]}" archive/bin/ClusterFlow "$root/Tests/Cases/$3.json" --output "$1" "${@:4}"
    check "$1" /usr/bin/python3 "$root/Tests/Deployment/read_curved_in_paraview.py" "$1"
}

unpack_archive archive
check_curved "ring" "" ring --set output.snapshots.precision=single
check_curved "wavy block" "mpiexec.openmpi -n 4" wavy
check_means "mean profiles" '{"y":"slip"}'
check_means "mean plane" '{"x":"slip","z":"slip"}'
check_means "mean volume" '{"x":"slip","y":"slip","z":"slip"}'
check_series "one process" ""
check_series "four ranks" "mpiexec.openmpi -n 4"
check_series "stretched, single precision" "" --set 'grid.stretching.y=s+s^2' --set output.snapshots.precision=single
check_series "two axes" "" --set 'grid={"cells":[12,7],"min":[1,-2],"max":[4,-1]}' --set 'initial.velocity=["x","2*y"]'
check_series "one axis" "" --set 'grid={"cells":[12],"min":[1],"max":[4]}' --set 'initial.velocity=["x"]'
