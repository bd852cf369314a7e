"""Shock tubes against their exact solutions, a moving transcritical slab, and a shock that hits a drop."""

import numpy as np

from frame.figures import figure
from frame.lab import Lab
from frame.page import table
from frame.paths import ROOT
from frame.result import Array

CASES = "Tests/Cases/shocks"

# The name, the case, whether the error is over the density's range, and WENO5's error times 1000.
TUBES = (
    ("Sod", "jobs/sod", False, 2.91),
    ("Shu-Osher", "jobs/shu-osher", False, 22.2),
    ("Einfeldt", f"{CASES}/einfeldt", False, 5.15),
    ("Blast", f"{CASES}/blast", False, 78.9),
    ("LeBlanc", f"{CASES}/leblanc", False, 0.97),
    ("Dense gas", f"{CASES}/dense-gas-1", True, 1.86),
    ("Rarefaction shock", "jobs/rarefaction-shock", True, 5.43),
    ("Nitrogen", "jobs/nitrogen-tube", True, 2.58),
)
DRAWN = ("Nitrogen", "Rarefaction shock", "Shu-Osher")


def tubes(lab: Lab) -> str:
    rows = []
    curves: dict[str, tuple[Array, Array, Array]] = {}
    for name, case, over_range, weno in TUBES:
        stem = case.split("/")[-1]
        expected = np.loadtxt(ROOT / CASES / f"{stem}.txt")
        row = [name, f"{len(expected)}"]
        for order in (2, 6):
            result = lab.run(f"{stem}-{order}", f"{case}.json", {"grid.cells": [len(expected)], "scheme.order": order})
            error = np.abs(result.field("density") - expected).mean() / (np.ptp(expected) if over_range else 1)
            row.append(f"{1000 * error:.3g}")
            curves[name] = (result.field("x"), result.field("density"), expected)
        rows.append([*row, f"{weno}"])

    with figure("tubes", len(DRAWN)) as panels:
        for axes, name in zip(panels, DRAWN):
            x, density, expected = curves[name]
            axes.plot(x, expected, "k", linewidth=0.8, label="Expected")
            axes.plot(x, density, ".", markersize=3, label="Order 6")
            axes.set(xlabel="$x$", ylabel="Density", title=name)
        panels[0].legend()
    header = ["Tube", "Cells", "Order 2", "Order 6", "WENO5"]
    return f"{table(header, rows)}\n\n![Density in three shock tubes](images/tubes.png)"


def slab(lab: Lab) -> str:
    rows = []
    for edge, cells in (("Sharp", 1e-9), ("tanh over 3 cells", 3), ("tanh over 6 cells", 6)):
        width = cells / 150
        density = f"56.914 + 736.136 / 2 * (tanh((x - 0.250001) / {width}) - tanh((x - 0.749999) / {width}))"
        row = [edge]
        for interfaces in ("conservative", "pressure"):
            settings = {"initial.density": density, "scheme.interfaces": interfaces}
            result = lab.run(f"slab-{cells}-{interfaces}", f"{CASES}/nitrogen-sharp.json", settings)
            row.append(f"{max(np.abs(result[f'pressure_{end}'] / 5e6 - 1).max() for end in ('min', 'max')):.1e}")
        rows.append([*row, f"{result['energy_defect'][-1] / result['mass'][-1] / 1000:+.2g}"])
    return table(["Edges", "Largest Δp/p, `conservative`", "`pressure`", "Its added energy, kJ/kg"], rows)


def drop(lab: Lab) -> str:
    result = lab.run("shock-drop", "jobs/shock-drop.json", {})
    x, y = 1000 * result.field("x"), 1000 * result.field("y")
    with figure("shock-drop", 2) as panels:
        for axes, snapshot, time in zip(panels, (1, -1), (2, 12)):
            # The lower half shows the pressure of the mirror image.
            upper = axes.pcolormesh(x, y, result.field("density", snapshot), cmap="Blues", vmin=0, vmax=850)
            lower = axes.pcolormesh(x, -y, result.field("pressure", snapshot) / 1e6, cmap="inferno", vmin=5, vmax=20)
            axes.set(xlabel="$x$, mm", title=f"{time} µs")
            axes.grid(False)
        panels[0].set(ylabel="$y$, mm")
        axes.figure.colorbar(lower, ax=panels, label="Pressure, MPa")
        axes.figure.colorbar(upper, ax=panels, label="Density, kg/m³")
    return (
        f"The temperature stays above {result['temperature_min'].min():.0f} K. The largest count of unstable cells "
        f"is {result['unstable_cells'].max():.0f}.\n\n"
        "![Density and pressure around the drop](images/shock-drop.png)"
    )


def write(lab: Lab) -> dict[str, str]:
    return {"tubes": tubes(lab), "slab": slab(lab), "drop": drop(lab)}
