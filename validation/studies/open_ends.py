"""What is left when sound or a vortex has gone through an open end."""

import numpy as np
from scipy.special import j0

from frame.lab import Lab, Settings
from frame.page import table

CASE = "validation/cases/open-box.json"
PRESSURE = 1 / 1.4
HEIGHT, WIDTH = 1e-4, 0.06


def ends(speed: float) -> dict[str, dict[str, object]]:
    state = {"pressure": PRESSURE, "temperature": 1}
    return {
        "`outflow`": {"type": "outflow"},
        "`outflow` with a pressure": {"type": "outflow", **state},
        "`far-field`": {"type": "far-field", **state, "velocity": [speed, 0]},
    }


def pulse(radius: str) -> Settings:
    bump = f"{HEIGHT} * exp(-({radius}) / {WIDTH}^2)"
    return {"initial": {"density": f"1 + {bump}", "pressure": f"{PRESSURE} + {bump}"}}


def plane(lab: Lab, name: str, end: object) -> float:
    settings = {**pulse("x^2"), "grid.cells": [200, 4], "boundaries.x": {"min": end, "max": end}, "time.end": 3}
    result = lab.run(f"plane-pulse-{name}", CASE, settings)
    later = result["time"] > 0.75
    return max(np.abs(result[f"pressure_{side}"][later] - PRESSURE).max() for side in ("min", "max")) / (HEIGHT / 2)


def round_pulse(lab: Lab, name: str, end: object) -> float:
    both = {"min": end, "max": end}
    settings = {**pulse("x^2 + y^2"), "boundaries": {"x": both, "y": both}, "time.end": 0.9}
    result = lab.run(f"round-pulse-{name}", CASE, settings)

    # In free space it is a Hankel transform.
    k, radii = np.linspace(0, 12 / WIDTH, 4000), np.linspace(0, 0.75, 600)
    waves = HEIGHT * WIDTH**2 / 2 * k * np.exp(-(k * WIDTH / 2) ** 2) * j0(np.outer(radii, k))
    free = np.trapz(waves * np.cos(0.9 * k), k)
    arriving = max(np.trapz(waves[400] * np.cos(time * k), k) for time in np.linspace(0.4, 0.6, 100))
    expected = np.interp(np.hypot(*np.meshgrid(result.field("x"), result.field("y"))), radii, free)
    return float(np.abs(result.field("pressure") - PRESSURE - expected).max() / arriving)


def vortex(lab: Lab, name: str, end: object) -> list[float]:
    swirl = "exp((1 - (x^2 + y^2) / 0.01) / 2)"
    settings = {
        "grid.cells": [64, 64], "boundaries.x": {"min": end, "max": end}, "time.end": 4,
        "output.snapshots": {"every_time": 0.1, "fields": ["pressure"]},
        "initial": {
            "density": f"(1 - 0.002 * {swirl}^2)^2.5", "temperature": f"1 - 0.002 * {swirl}^2",
            "velocity": [f"0.3 - y * {swirl}", f"x * {swirl}"]},
    }
    result = lab.run(f"leaving-vortex-{name}", CASE, settings)
    x, y = np.meshgrid(result.field("x"), result.field("y"))
    errors = []
    for snapshot, time in enumerate(result.snapshot_times()):
        exact = (1 - 0.002 * np.exp(1 - ((x - 0.3 * time) ** 2 + y**2) / 0.01)) ** 3.5
        errors.append(np.abs(result.field("pressure", snapshot) / PRESSURE - exact).max())
    core = 1 - (1 - 0.002 * np.e) ** 3.5
    return [max(errors) / core, errors[-1] / core]


def write(lab: Lab) -> dict[str, str]:
    rows = []
    for number, ((name, still), moving) in enumerate(zip(ends(0).items(), ends(0.3).values())):
        run = f"{number}"
        shares = [plane(lab, run, still), round_pulse(lab, run, still), *vortex(lab, run, moving)]
        rows.append([name, *(f"{share:.1%}" for share in shares)])
    return {"open-ends": table(["Ends", "Plane pulse", "Round pulse", "Vortex, worst", "Vortex, at the end"], rows)}
