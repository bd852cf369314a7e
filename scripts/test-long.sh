#!/bin/bash
# The tests that take too long for every change: seeded kills, huge transfers, more ranks, and executed GPU code.
set -euo pipefail

exec "$(dirname "$0")/test.sh" --filter 'Category=Long|Category=Ptx|Category=Ptxas' "$@"
