"""A laminar boundary layer of CO2 across the pseudo-critical line, against the self-similar one of Boldini et al."""

import numpy as np

from frame.figures import figure
from frame.lab import Lab, Settings
from frame.page import table
from frame.result import Array

CASE = "validation/cases/supercritical-layer.json"
DATA = "boundary-layer-supercritical/transcritical_co2_self_similar.csv"
CONDUCTIVITIES: dict[str, Settings] = {"Theirs": {}, "`chung`": {"fluid.conductivity": "chung"}}

# In units of the inflow's distance from the leading edge.
STATION = 2.6


def wall_slope(y: Array, u: Array) -> float:
    """That of the parabola through the wall and the first two points."""
    return float((u[0] * y[1] / y[0] - u[1] * y[0] / y[1]) / (y[1] - y[0]))


def write(lab: Lab) -> dict[str, str]:
    path = lab.external(DATA)
    height, *published = np.loadtxt(path, delimiter=",", skiprows=1).T
    files = {f"tables.{name}_similar.file": str(path.resolve()) for name in ("u", "rho", "v")}
    rows = []
    with figure("supercritical-layer", 2) as panels:
        for number, (name, change) in enumerate(CONDUCTIVITIES.items()):
            settings = {**files, **change}
            scale, result = lab.defined(CASE, settings), lab.run(f"supercritical-layer-{number}", CASE, settings)
            x = result.field("x") / scale["x_0"]
            column = int(np.abs(x - STATION).argmin())
            y = result.field("y") / (scale["delta_0"] * np.sqrt(x[column]))
            u = result.field("velocity_x")[:, column] / scale["U"]
            rho = result.field("density")[:, column] / scale["rho_0"]
            expected_u, expected_rho = (np.interp(y, height, values) for values in published[:2])
            rows.append([
                name, f"{scale['Pr']:.3f}", f"{np.abs(u - expected_u).max():.1%}",
                f"{np.abs(rho - expected_rho).max():.1%}", f"{wall_slope(y, u) / wall_slope(y, expected_u) - 1:+.1%}"])
            for axes, values in zip(panels, (u, rho)):
                axes.plot(y, values, ".-", label=f"Conductivity: {name.strip('`').lower()}")
        for axes, label in zip(panels, (r"$u / u_\infty$", r"$\rho / \rho_\infty$")):
            axes.set(xlabel=r"$y / \delta_{99}$", ylabel=label, xlim=(0, 1.2))
        panels[0].legend()

    header = ["Conductivity", "Prandtl number", "Largest error of u/u∞", "Of ρ/ρ∞", "Error of the wall's shear"]
    return {"supercritical-layer": table(header, rows) + "\n\n![Computed profiles](images/supercritical-layer.png)"}
