"""Large-eddy simulations of decaying turbulence against the spectra of Comte-Bellot and Corrsin."""

import numpy as np

from frame.figures import figure
from frame.lab import Lab
from frame.page import table
from frame.result import Array, Result

CASE = "validation/cases/grid-turbulence.json"
STATIONS = (42, 98, 171)
MESH_TIME = 0.0508 / 10
SHELL = 1 / 0.09
RUNS = ((32, "vreman"), (32, "wale"), (32, "sigma"), (64, "vreman"), (64, "wale"), (64, "sigma"))


def measured(lab: Lab, station: int) -> tuple[Array, Array]:
    """Wavenumbers and the spectrum, in SI units."""
    rows = np.genfromtxt(lab.external("comte-bellot-corrsin/cbc_experiment_table3.txt"), skip_header=2)
    spectrum = rows[:, 1 + STATIONS.index(station)]
    return 100 * rows[np.isfinite(spectrum), 0], 1e-6 * spectrum[np.isfinite(spectrum)]


def on_shells(lab: Lab, station: int, cells: int) -> Array:
    """Interpolated in logarithms, and falling as k⁴ below the first measurement."""
    k, spectrum = measured(lab, station)
    shells = SHELL * np.arange(1, cells // 2 + 1)
    between = np.exp(np.interp(np.log(shells), np.log(k), np.log(spectrum)))
    return np.asarray(between * np.minimum(shells / k[0], 1) ** 4)


def computed(result: Result, station: int) -> Array:
    snapshot = int(np.argmin([abs(time - (station - STATIONS[0]) * MESH_TIME) for time in result.snapshot_times()]))
    modes = [np.fft.fftn(result.field(f"velocity_{axis}", snapshot), norm="forward") for axis in "xyz"]
    cells = len(modes[0])
    squares = np.fft.fftfreq(cells, 1 / cells) ** 2
    shell = np.rint(np.sqrt(squares[:, None, None] + squares[:, None] + squares)).astype(int)
    energy = np.sum(np.abs(modes) ** 2, axis=0) / 2
    return np.asarray(np.bincount(shell.ravel(), energy.ravel())[1 : cells // 2 + 1] / SHELL)


def write(lab: Lab) -> dict[str, str]:
    rows = []
    with figure("grid-turbulence", 2) as panels:
        for cells, model in RUNS:
            k = SHELL * np.arange(1, cells // 2 + 1)
            settings = {
                "grid.cells": [cells] * 3,
                "les.model": model,
                "tables.E": {"from": list(k), "to": list(on_shells(lab, STATIONS[0], cells))},
                "initial.turbulence": {"spectrum": "E(k)"},
            }
            result = lab.run(f"grid-turbulence-{cells}-{model}", CASE, settings)
            spectra = [computed(result, station) for station in STATIONS[1:]]
            errors = [E.sum() / on_shells(lab, station, cells).sum() - 1 for E, station in zip(spectra, STATIONS[1:])]
            rows.append([f"{cells}³", f"`{model}`", *(f"{100 * error:+.1f}%" for error in errors)])
            gapped = np.concatenate([[*spectrum, np.nan] for spectrum in spectra])
            panels[cells // 64].loglog(np.tile([*k, np.nan], 2), gapped, label=model)
        for axes, cells in zip(panels, (32, 64)):
            for station in STATIONS:
                axes.loglog(*measured(lab, station), "ko", markersize=3)
            axes.set(xlabel="$k$ (rad/m)", ylabel="$E$ (m³/s²)", xlim=(10, 600), ylim=(1e-6, 1e-3), title=f"{cells}³")
            axes.legend()
    picture = "![Spectra at the three stations](images/grid-turbulence.png)"
    return {"grid-turbulence": table(["Cells", "Model", "At tU/M = 98", "At 171"], rows) + "\n\n" + picture}
