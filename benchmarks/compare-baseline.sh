#!/bin/bash
# Races ClusterFlow against keep_dg.c on one thread, and prints the ratios. Needs gcc.
# Usage: benchmarks/compare-baseline.sh [CELLS [EXECUTABLE]]
# The row for Span-Wagner needs CoolProp's file in $CLUSTERFLOW_EXTERNAL/coolprop. A processor with AVX-512 runs every
# row again with AVX2 alone, in both programs.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
cells=${1:-64}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

executable=${2:-$work/ClusterFlow}
[[ -n ${2:-} ]] || dotnet publish "$root/Cli" --configuration Release --verbosity quiet --output "$work"
span_wagner=${CLUSTERFLOW_EXTERNAL:-}/coolprop/CarbonDioxide.json

# Usage: time_row NAME [OPTION ...]
time_row() {
    "$executable" bench "$root/jobs/tgv512.json" --cells "$cells" --device cpu --threads 1 --seconds 1.5 --csv \
        "${@:2}" | awk -F, -v name="$1" 'NR == 2 { print name "," $2 }'
}

# Usage: time_cubic NAME FLUID COMPOSITION
# The main job with Peng-Robinson and Chung's transport, at fixed scales: a mixture has no critical point to set them.
time_cubic() {
    time_row "$1" --set 'define={"rho_0": 560, "T_0": 335, "p_0": 1.5e7, "V_0": 30, "L": 4e-6, "t_c": "L / V_0"}' \
        --set "fluid={$2, \"eos\": \"peng-robinson\", \"viscosity\": \"chung\", \"conductivity\": \"chung\"}" \
        --set "initial.mass_fractions=$3"
}

# Usage: time_curved NAME ORDER
time_curved() {
    time_row "$1" --set "scheme.order=$2" --set 'define.w=0.03 * sin(2 * pi * s1) * sin(2 * pi * s2)' \
        --set 'grid={"cells": [8, 8, 8], "mapping": ["2*pi*L * (s1 + w)", "2*pi*L * (s2 + w)", "2*pi*L * s3"]}'
}

# Usage: time_shocks NAME SIGN
# The pressure doubles wherever SIGN changes, so that the sensor fires there.
time_shocks() {
    time_row "$1" --set scheme.order=6 --set scheme.dissipation=shock \
        --set "initial.pressure=p_0 * (1.5 + 0.5 * sign($2))"
}

# The programs take turns, so that a machine whose speed drifts treats all alike. Each reports its fastest step.
# Usage: race TITLE GCC_OPTION ...
race() {
    gcc -Ofast -march=native "${@:2}" -fopenmp-simd "$root/benchmarks/keep_dg.c" -o "$work/keep_dg" -lm
    for _ in {1..5}; do
        "$work/keep_dg" "$cells" 5 | awk '$1 == "ns_per_cell_stage" { print "keep_dg.c," $2 }'
        time_row "The main job"
        time_row "At order 6" --set scheme.order=6
        time_row "At order 6 with shocks" --set scheme.order=6 --set scheme.dissipation=shock
        time_shocks "The same across two shocks" "cos(x / L)"
        time_shocks "The same with shocks all over" "cos(6 * x / L) * cos(6 * y / L) * cos(6 * z / L)"
        time_curved "On an extruded curved grid" 2
        time_curved "The same at order 6" 6
        time_cubic "Peng-Robinson" '"substance": "CO2"' null
        time_cubic "The same with nitrogen" '"species": ["CO2", "N2"], "diffusivity": 1e-7' \
            '{"CO2": "0.8 + 0.1 * sin(x / L)"}'
        if [[ -f $span_wagner ]]; then
            time_row "With Span-Wagner" --set fluid.substance=null --set "fluid.eos={\"coolprop\": \"$span_wagner\"}"
        fi
    done | awk -F, -v title="$1" '
        !($1 in best) { names[++count] = $1; best[$1] = $2 }
        $2 < best[$1] { best[$1] = $2 }
        END {
            printf "%-30s %8s %8s\n", title, "ns", "ratio"
            for (k = 1; k <= count; k++) {
                printf "%-30s %8.1f %8.2f\n", names[k], best[names[k]], best["keep_dg.c"] / best[names[k]]
            }
        }'
}

# Left to itself, gcc takes half the vector width on some processors.
if grep -qw avx512f /proc/cpuinfo; then
    race "With AVX-512" -mprefer-vector-width=512
    DOTNET_EnableAVX512=0 race "With AVX2" -mno-avx512f -mprefer-vector-width=256
else
    race "Without AVX-512" -mprefer-vector-width=256
fi
