#!/bin/bash
# Installs the Debian or Ubuntu packages that the tests need beside the .NET SDK.
set -euo pipefail

as_root() {
    if [[ $EUID -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

# The name of an HDF5 library's package holds its version, which differs between releases.
hdf5_for() {
    apt-cache search --names-only "^libhdf5-$1-[0-9]" | cut -d ' ' -f 1 | sort -V | tail -n 1
}

as_root apt-get update -qq
packages=(
    chromium
    chromium-driver
    gcc
    libc6-dev
    openmpi-bin
    mpich
    "$(hdf5_for openmpi)"
    "$(hdf5_for mpich)"
    python3-dask
    python3-h5netcdf
    python3-h5py
    python3-matplotlib
    python3-mpmath
    python3-netcdf4
    python3-scipy
    python3-selenium
    python3-sympy
    python3-xarray
    shellcheck
)
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends --no-upgrade "${packages[@]}"
