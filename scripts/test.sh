#!/bin/bash
# Installs what the tests need, and runs all but the long ones. Arguments, such as another filter, go to dotnet test.
set -euo pipefail
cd "$(dirname "$0")/.."

# Packages install while the program builds, so sudo must ask for any password now.
[[ $EUID -eq 0 ]] || sudo true
scripts/install-test-dependencies.sh &
installing=$!

# Most of the tests' time goes into starting the program and compiling kernels. The published program starts sooner,
# and the runtime compiles faster if it need not remap each page of code.
dotnet publish Cli --configuration Release --output artifacts/tested
dotnet build ClusterFlow.sln --configuration Release
wait "$installing"
export CLUSTERFLOW_PUBLISHED=$PWD/artifacts/tested/ClusterFlow DOTNET_EnableWriteXorExecute=0
dotnet test ClusterFlow.sln --configuration Release --no-build "$@"
