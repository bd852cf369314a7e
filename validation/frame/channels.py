"""What the comparisons of turbulent channels with DNS share."""

import numpy as np

from frame.lab import Lab
from frame.result import Array, Result


def refined(lab: Lab, name: str, cells: list[int], start: float, end: float) -> Result:
    """A coarse run makes the turbulence, and a fine one goes on from its last snapshot."""
    case = f"validation/cases/{name}.json"
    coarse = lab.run(f"{name}-coarse", case, {})
    settings = {
        "grid.cells": cells,
        "initial": {"file": str(max(coarse.folder.glob("snapshots/step-*.h5")))},
        "time.end": end,
        "output.statistics": {"start_time": start, "every_steps": 40, "budget": True},
    }
    return lab.run(name, case, settings)


def row(name: str, ours: float, theirs: float) -> list[str]:
    return [name, f"{ours:.4g}", f"{theirs:.4g}", f"{100 * (ours / theirs - 1):+.1f}%"]


def worst(name: str, ours: Array, theirs: Array) -> list[str]:
    index = np.argmax(np.abs(ours / theirs - 1))
    return row(f"{name}, where it is worst", ours[index], theirs[index])
