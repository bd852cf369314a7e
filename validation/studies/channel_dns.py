"""Turbulent channels against the DNS of Moser, Kim and Mansour, and of Coleman, Kim and Moser."""

import json

import numpy as np
from scipy.interpolate import CubicSpline

from frame.figures import figure
from frame.lab import Lab
from frame.page import table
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


def folded(values: Array, parity: int = 1) -> Array:
    """The mean of both halves, from the wall to the middle."""
    return np.asarray((values + parity * values[::-1])[: len(values) // 2] / 2)


def peak(y: Array, values: Array) -> float:
    return float(np.abs(CubicSpline(y, values)(np.linspace(y[0], y[-1], 2000))).max())


def row(name: str, ours: float, theirs: float) -> list[str]:
    return [name, f"{ours:.4g}", f"{theirs:.4g}", f"{100 * (ours / theirs - 1):+.1f}%"]


def worst(name: str, ours: Array, theirs: Array) -> list[str]:
    index = np.argmax(np.abs(ours / theirs - 1))
    return row(f"{name}, where it is worst", ours[index], theirs[index])


def incompressible(lab: Lab) -> str:
    result = refined(lab, "channel-180", [56, 56, 72], start=15, end=90)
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
    return table(["Figure", "ClusterFlow", "DNS", "Difference"], rows) + "\n\n" + picture


def supersonic(lab: Lab) -> str:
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
    return "\n\n".join([table(["Mean", "ClusterFlow", "DNS", "Difference"], rows), steady, picture])


def write(lab: Lab) -> dict[str, str]:
    return {"channel-180": incompressible(lab), "channel-supersonic": supersonic(lab)}
