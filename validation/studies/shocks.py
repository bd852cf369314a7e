"""Shock capturing in turbulence: it leaves a slow vortex alone, and carries a supersonic one."""

import numpy as np

from frame.figures import figure
from frame.lab import Lab
from frame.page import table
from frame.result import Array
from frame.vortex import OCTANT, Vortex, run_vortex, viscous

CELLS = 64
KINDS = ("solenoidal", "dilatational")
PEAKS = (("the reference", "", "k*"), ("FLEXI, 64³", "_64_flexi", "s"), ("NS3D, 64³", "_64_ns3d", "o"))

Curve = tuple[Array, Array]


def slow(lab: Lab, order: int, dissipation: str) -> Vortex:
    settings = viscous(CELLS, order, 12, octant=True) | {"scheme.dissipation": dissipation}
    return run_vortex(lab, f"shocks-ma0.1-order{order}-{dissipation}", "jobs/tgv512.json", settings)


def write(lab: Lab) -> dict[str, str]:
    rows = []
    for order in (2, 6):
        plain, guarded = (float(slow(lab, order, kind).decay.max()) for kind in ("none", "shock"))
        rows.append([f"{order}", f"{plain:.6f}", f"{guarded:.6f}", f"{100 * (guarded / plain - 1):+.3f}%"])

    return {"shocks-slow": table(["Order", "Peak of −dK/dt without", "With", "Change"], rows), **supersonic(lab)}


def supersonic(lab: Lab) -> dict[str, str]:
    output = {"diagnostics": {"every_steps": 8}, "snapshots": False}
    settings = {**OCTANT, "grid.cells": [CELLS // 2] * 3, "output": output}
    fast = run_vortex(lab, "shocks-ma1.25", "jobs/tgv-supersonic.json", settings)
    ours = {kind: (fast.time, fast.rate(f"{kind}_dissipation")) for kind in KINDS}

    def digitised(kind: str, suffix: str = "") -> Curve:
        path = lab.external(f"taylor-green-supersonic/{kind}_dissipation{suffix}.txt")
        time, value = np.loadtxt(path, delimiter=",", skiprows=1).T
        return time, value

    def error(kind: str, curve: Curve) -> str:
        times = np.linspace(0, 20, 401)
        reference = np.interp(times, *digitised(kind))
        return f"{np.sqrt(np.mean((np.interp(times, *curve) - reference) ** 2)) / reference.max():.3f}"

    rows = [["ClusterFlow", *(error(kind, ours[kind]) for kind in KINDS)]] + [
        [code, *(error(kind, digitised(kind, f"_64_{code.lower()}")) for kind in KINDS)] for code in ("FLEXI", "NS3D")
    ]
    with figure("supersonic-vortex", 2) as panels:
        for axes, kind in zip(panels, KINDS):
            axes.plot(*ours[kind], label="ClusterFlow, 64³")
            for label, suffix, mark in PEAKS:
                time, value = digitised(kind, suffix)
                axes.plot(time[np.argmax(value)], value.max(), mark, markersize=8, label=f"Peak of {label}")
            axes.set(xlabel="$t / t_c$", ylabel=f"{kind.capitalize()} dissipation")
        panels[0].legend()
    made = np.trapz(fast.result["shock_entropy_production"], fast.time)
    return {
        "shocks-fast": table(["Code, on 64³", "Solenoidal", "Dilatational"], rows)
        + f"\n\nShock capturing makes {100 * made / np.trapz(fast.result['entropy_rate'], fast.time):.0f}% of the "
        "entropy.\n\n![Dissipation of the supersonic vortex](images/supersonic-vortex.png)"
    }
