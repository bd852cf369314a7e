#!/bin/bash
# Installs what the tests need, and runs them. Arguments go to dotnet test; without any, long tests are left out.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-test-dependencies.sh

# Most of the tests' time goes into starting the program and compiling kernels. The published program starts sooner,
# and the runtime compiles faster if it need not remap each page of code.
dotnet publish Cli --configuration Release --output artifacts/tested
export CLUSTERFLOW_PUBLISHED=$PWD/artifacts/tested/ClusterFlow DOTNET_EnableWriteXorExecute=0
(($# > 0)) || set -- --filter 'Category!=Long'
dotnet test ClusterFlow.sln --configuration Release "$@"
