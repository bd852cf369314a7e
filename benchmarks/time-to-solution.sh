#!/bin/bash
# What each order costs on one thread, and the time that all cores take for the Re 1600 vortex to within 2% of the DNS.
# Usage: benchmarks/time-to-solution.sh [EXECUTABLE]
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

executable=${1:-$work/ClusterFlow}
[[ -n ${1:-} ]] || dotnet publish "$root/Cli" --configuration Release --verbosity quiet --output "$work"

# The orders take turns, so that a machine whose speed drifts treats all alike.
for _ in 1 2 3; do
    for order in 2 4 6 8; do
        for job in tgv512-ideal-gas tgv512; do
            "$executable" bench "$root/jobs/$job.json" --cells 64 --device cpu --threads 1 --seconds 1 --csv \
                --set "scheme.order=$order" | awk -F, -v row="$job, order $order" 'NR == 2 { print row ";" $2 }'
        done
    done
done | awk -F';' '
    !($1 in best) || $2 < best[$1] { best[$1] = $2 }
    END { for (row in best) printf "%-28s %6.1f ns per cell and stage\n", row, best[row] }' | sort

# The octant of 128³ cells at order 4, as in the study "orders".
"$executable" "$root/jobs/tgv512-ideal-gas.json" --device cpu --output "${CLUSTERFLOW_OUTPUT:-$work/vortex}" \
    --set 'grid.cells=[64,64,64]' --set 'grid.min=[0,0,0]' --set 'boundaries={"x": "slip", "y": "slip", "z": "slip"}' \
    --set 'scheme={"order": 4, "integrator": "rk4"}' --set 'time={"end": "12 * t_c", "cfl": 1.17}' \
    --set 'output={"snapshots": false, "checkpoints": false}' 2>&1 | tail -n 1
