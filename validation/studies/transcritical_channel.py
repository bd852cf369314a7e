"""The transcritical channel, reduced, run to a turbulent state whose heat fluxes balance."""

import json

import numpy as np

from frame.figures import figure
from frame.lab import Lab
from frame.page import table

CASE = "jobs/channel-transcritical.json"

# In h/U: the total energy falls until then.
SETTLED = 320
REDUCED = {
    "define.U": "0.4 * sound_speed(rho_0, T_0)",
    "grid.cells": [24, 40, 24],
    "grid.max": ["pi * h", "h", "pi * h / 2"],
    "scheme": {"order": 2, "integrator": "rk4"},
    # The heat flows swing by 10% over 65 h/U, so their means need a long time.
    "time.end": "1120 * t_c",
    "output.statistics.start_time": f"{SETTLED} * t_c",
    "output.checkpoints": {"every_minutes": 2, "keep": 1},
}


def write(lab: Lab) -> dict[str, str]:
    result, scale = lab.run("channel-transcritical", CASE, REDUCED), lab.defined(CASE, REDUCED)
    mean = result.table("statistics.csv")
    statistics = json.loads((result.folder / "statistics.json").read_text())
    walls = [statistics["walls"][name] for name in ("y_min", "y_max")]
    late = result["time"] >= SETTLED * scale["t_c"]
    cold, hot, work = (result[name][late].mean() for name in ("wall_heat_y_min", "wall_heat_y_max", "source_power"))
    time, energy = result["time"][late], result["total_energy"][late]
    stored = (energy[-1] - energy[0]) / np.ptp(time)

    y, flux = mean["y"] / scale["h"], abs(walls[0]["heat_flux"])
    with figure("channel-transcritical", 2) as (profile, balance):
        profile.plot(y, mean["favre_velocity_x"] / scale["U"], label="$u / U$")
        profile.plot(y, mean["density"] / scale["rho_0"], label=r"$\rho / \rho_c$")
        warmth = (mean["temperature"] - scale["T_cold"]) / (scale["T_hot"] - scale["T_cold"])
        profile.plot(y, warmth, label="$T$, scaled")
        profile.set(xlabel="$y / h$")
        profile.legend()
        for name, label in (("conductive_heat_flux_y", "Conduction"), ("favre_heat_flux_y", "Turbulence")):
            balance.plot(y, -mean[name] / flux, label=label)
        balance.set(xlabel="$y / h$", ylabel="Heat flux, over the cold wall's")
        balance.legend()

    rows = [
        ["Averaging time", f"{statistics['averaging_time'] / scale['t_c']:.0f} h/U"],
        ["Friction Reynolds number, cold and hot", " and ".join(f"{w['friction_reynolds_number']:.0f}" for w in walls)],
        ["Largest share of the heat that turbulence carries", f"{np.max(-mean['favre_heat_flux_y']) / flux:.2f}"],
        ["Heat through the hot wall, over that through the cold", f"{-hot / cold:.3f}"],
        ["Work of the driving force, likewise", f"{-work / cold:.3f}"],
        ["Imbalance", f"{-100 * (cold + hot + work) / cold:+.1f}%"],
        ["Gain of the fluid's energy, likewise", f"{-100 * stored / cold:+.1f}%"],
        ["Mean pressure", f"{np.mean(mean['pressure']) / 1e6:.1f} MPa"],
    ]
    picture = "![Mean profiles and heat fluxes](images/channel-transcritical.png)"
    return {"channel-transcritical": table(["Figure", "Value"], rows) + "\n\n" + picture}
