"""The lid-driven cavity at Re 1000: velocities on its centre lines against Ghia, Ghia and Shin (1982)."""

import numpy as np
from scipy.interpolate import RectBivariateSpline

from frame.figures import figure
from frame.lab import Lab
from frame.page import table
from frame.result import Array, Result

CASE = "jobs/lid-driven-cavity.json"
GRIDS = [32, 48]


def velocity(result: Result, scale: dict[str, float], axis: str, x: Array, y: Array) -> Array:
    """A component over the lid's speed, at points in units of the side."""
    spline = RectBivariateSpline(
        result.field("y") / scale["L"], result.field("x") / scale["L"], result.field(f"velocity_{axis}") / scale["U"])
    return np.asarray(spline(y, x, grid=False))


def write(lab: Lab) -> dict[str, str]:
    # The first and the last row lie on the walls.
    published = np.loadtxt(lab.external("cavity-ghia/ghia_et_al_1982_lid_driven_cavity.dat"))[1:-1]
    y, u, x, v = published[:, [0, 2, 6, 8]].T
    middle = np.full_like(y, 0.5)
    scale = lab.defined(CASE, {})
    runs = {cells: lab.run(f"cavity-{cells}", CASE, {"grid.cells": [cells, cells]}) for cells in GRIDS}

    rows = []
    for cells, result in runs.items():
        errors = (velocity(result, scale, "x", middle, y) - u, velocity(result, scale, "y", x, middle) - v)
        earlier = np.interp(0.9 * result["time"][-1], result["time"], result["kinetic_energy"])
        rows.append([
            f"{cells}²", *(f"{np.abs(error).max():.1%}" for error in errors),
            f"{abs(earlier / result['kinetic_energy'][-1] - 1):.2%}"])

    with figure("lid-driven-cavity", 2) as (upright, level):
        for cells, result in runs.items():
            line = result.field("x") / scale["L"]
            half = np.full_like(line, 0.5)
            upright.plot(line, velocity(result, scale, "x", half, line), label=f"{cells}²")
            level.plot(line, velocity(result, scale, "y", line, half))
        upright.plot(y[u.argmin()], u.min(), "ko", label="Extrema of Ghia et al.")
        level.plot(x[[v.argmin(), v.argmax()]], [v.min(), v.max()], "ko")
        upright.set(xlabel="$y / L$", ylabel="$u / U$ at $x = L / 2$")
        level.set(xlabel="$x / L$", ylabel="$v / U$ at $y = L / 2$")
        upright.legend()

    header = ["Cells", "Largest error of u", "Of v", "Change of kinetic energy in the last tenth of the run"]
    return {"lid-driven-cavity": table(header, rows) + "\n\n![Centre-line velocities](images/lid-driven-cavity.png)"}
