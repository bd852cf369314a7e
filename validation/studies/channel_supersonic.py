"""The channel at Mach 1.5, against the DNS of Coleman, Kim and Moser."""

import numpy as np
from scipy.interpolate import CubicSpline

from frame.channels import refined, worst
from frame.figures import figure
from frame.lab import Lab
from frame.page import table
from frame.result import Array


def folded(values: Array, parity: int = 1) -> Array:
    """The mean of both halves, from the wall to the middle."""
    return np.asarray((values + parity * values[::-1])[: len(values) // 2] / 2)


def write(lab: Lab) -> dict[str, str]:
    result = refined(lab, "channel-supersonic", [48, 56, 48], start=15, end=95)
    dns = np.loadtxt(lab.external("channel-supersonic/Coleman.dat"), delimiter=",", skiprows=1)
    mean, wall = result.table("statistics.csv"), lab.defined("validation/cases/channel-supersonic.json", {})["T_w"]
    y = folded(mean["y"], -1)
    ours = {"u": folded(mean["velocity_x"]), "T": folded(mean["temperature"]) / wall, "ρ": folded(mean["density"])}
    theirs = {
        name: (CubicSpline(dns[:, 0], dns[:, k])(y) + CubicSpline(dns[:, 0], dns[:, k])(-y)) / 2
        for name, k in (("u", 4), ("T", 3), ("ρ", 1))
    }
    with figure("channel-supersonic") as (axes,):
        for name, values in ours.items():
            axes.semilogx(1 + y, theirs[name], "k", linewidth=0.8)
            axes.semilogx(1 + y, values, "o", markersize=3, label=name)
        axes.set(xlabel="Distance from the wall $/ h$", ylabel="Over the bulk's or the wall's value")
        axes.legend()

    late = result["time"] >= 15
    heat = -(result["wall_heat_y_min"] + result["wall_heat_y_max"])[late].mean()
    rows = [worst(name, values, theirs[name]) for name, values in ours.items()]
    steady = f"The walls take {heat / result['source_power'][late].mean():.2f} times the work of the driving force."
    picture = "![Mean velocity, temperature and density](images/channel-supersonic.png)"
    means = table(["Mean", "ClusterFlow", "DNS", "Difference"], rows)
    return {"channel-supersonic": "\n\n".join([means, steady, picture])}
