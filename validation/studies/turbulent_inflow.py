"""The Reynolds stresses that a turbulent inflow delivers, at the inflow and behind it."""

import numpy as np

from frame.lab import Lab
from frame.page import table

CASE = "validation/cases/open-box.json"
SPEED, LENGTH = 0.2, 0.2
STRESSES = {"xx": 1.5e-4, "yy": 0.8e-4, "zz": 1e-4, "xy": -0.4e-4}


def write(lab: Lab) -> dict[str, str]:
    turbulence = {"stresses": STRESSES, "length": LENGTH}
    result = lab.run("turbulent-inflow", CASE, {
        "grid": {"cells": [16, 24, 24], "min": [0, 0, 0], "max": [2 / 3, 1, 1]},
        "boundaries.x": {
            "min": {"type": "inflow", "velocity": [SPEED, 0, 0], "temperature": 1, "turbulence": turbulence},
            "max": {"type": "outflow", "pressure": 1 / 1.4}},
        "initial.velocity": [SPEED, 0, 0], "scheme.order": 4, "time": {"end": 86, "cfl": 1.1},
        "output.statistics": {"start_time": 6, "every_steps": 8},
    })
    means = result.table("statistics.csv")
    rows = []
    for name, lengths in (("The inflow's cells", 0), ("One length behind", 1), ("Two lengths behind", 2)):
        cell = np.abs(means["x"] - means["x"][0] - lengths * LENGTH).argmin()
        errors = (means[f"reynolds_stress_{pair}"][cell] / given - 1 for pair, given in STRESSES.items())
        rows.append([name, *(f"{error:+.1%}" for error in errors)])
    return {"turbulent-inflow": table(["Error of the stress", *(f"`{pair}`" for pair in STRESSES)], rows)}
