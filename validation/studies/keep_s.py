"""Whether the step decides when KEEP-S blows up in the inviscid vortex."""

import numpy as np

from frame.lab import Lab
from frame.page import table
from studies.inviscid_vortex import run


def write(lab: Lab) -> dict[str, str]:
    rows = []
    for steps in (20_000, 160_000):
        vortex = run(lab, "keep-s", 32, steps)
        result = vortex.result
        end = f"{result.status} at {result.summary['time'] / vortex.t_c:.1f}"
        rows.append([f"{result['cfl'][0]:.3f}", end, f"{np.max(result.drift('entropy')):.1e}"])
    return {"keep-s": table(["KEEP-S, 32³: first CFL", "End [t_c]", "Largest error"], rows)}
