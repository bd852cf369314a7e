"""The channel at a friction Reynolds number of 178, against the DNS of Moser, Kim and Mansour."""

import json

import numpy as np
from scipy.interpolate import CubicSpline

from frame.channels import refined, row, worst
from frame.figures import figure
from frame.lab import Lab
from frame.page import table
from frame.result import Array


def peak(y: Array, values: Array) -> float:
    return float(np.abs(CubicSpline(y, values)(np.linspace(y[0], y[-1], 2000))).max())


def write(lab: Lab) -> dict[str, str]:
    result = refined(lab, "channel-180", [80, 56, 72], start=15, end=80)
    means, stresses, budget = (
        np.loadtxt(lab.external(f"channel-mkm/chan180.{name}")) for name in ("means", "reystress", "kbal")
    )
    walls = [result.table(f"wall-units-y_{side}.csv") for side in ("min", "max")]
    half = len(walls[0]["y"]) // 2

    def profile(column: str) -> Array:
        signs = (1, -1 if "xy" in column else 1)
        return np.asarray(np.mean([sign * wall[column][:half] for sign, wall in zip(signs, walls)], axis=0))

    y, velocity = profile("y_plus"), profile("u_plus")
    names = ("xx", "yy", "zz", "xy")
    terms = {"dissipation": 2, "production": 3, "turbulent_transport": 6, "viscous_diffusion": 7}
    with figure("channel-180", 3) as (mean, stress, balance):
        mean.semilogx(means[4:, 1], means[4:, 2], "k", linewidth=0.8, label="Moser et al.")
        mean.semilogx(y, velocity, "o", markersize=3, label="ClusterFlow")
        mean.set(xlabel="$y^+$", ylabel="$u^+$")
        for column, name in enumerate(names, 2):
            stress.plot(stresses[:, 1], stresses[:, column], "k", linewidth=0.8)
            stress.plot(y, profile(f"favre_stress_{name}_plus"), "o", markersize=3, label=name)
        stress.set(xlabel="$y^+$", ylabel="Reynolds stress")
        for name, column in terms.items():
            balance.plot(budget[:, 1], budget[:, column], "k", linewidth=0.8)
            balance.plot(y, profile(f"tke_{name}_plus"), "o", markersize=3, label=name.replace("_", " "))
        balance.set(xlabel="$y^+$", ylabel="Gain of kinetic energy", xlim=(0, 80))
        for axes in (mean, stress, balance):
            axes.legend(fontsize=9)

    statistics = json.loads((result.folder / "statistics.json").read_text())
    reynolds = np.mean([wall["friction_reynolds_number"] for wall in statistics["walls"].values()])
    rows = [
        row("Re_τ", float(reynolds), 178.12),
        worst("u⁺", velocity, CubicSpline(means[:, 1], means[:, 2])(np.minimum(y, means[-1, 1]))),
        *(
            row(f"Peak stress {name}", peak(y, profile(f"favre_stress_{name}_plus")), peak(*stresses[:, [1, k]].T))
            for k, name in enumerate(names, 2)
        ),
        row("Peak production", peak(y, profile("tke_production_plus")), peak(*budget[:, [1, 3]].T)),
    ]
    picture = "![Mean velocity, stresses and budget in wall units](images/channel-180.png)"
    return {"channel-180": table(["Figure", "ClusterFlow", "DNS", "Difference"], rows) + "\n\n" + picture}
