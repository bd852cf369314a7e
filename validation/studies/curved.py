"""Curved grids: the cylinder against published drag and shedding, and a dense-gas nozzle against its isentrope."""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize_scalar

from frame.figures import figure
from frame.lab import Lab, Settings
from frame.page import table
from frame.result import Array, columns

CYLINDER = "jobs/cylinder.json"
NOZZLE = "jobs/nozzle.json"


def row(name: str, ours: float, theirs: float, source: str) -> list[str]:
    return [name, f"{ours:.4f}", f"{theirs:g}", f"{100 * (ours / theirs - 1):+.1f}%", source]


def forces(lab: Lab, reynolds: int, settings: Settings) -> tuple[Array, Array, Array]:
    """The time in D/U, and the coefficients of drag and lift."""
    settings = {"define.Re": reynolds, **settings}
    result, scale = lab.run(f"cylinder-{reynolds}", CYLINDER, settings), lab.defined(CYLINDER, settings)
    unit = scale["rho_0"] * scale["U"] ** 2 * scale["D"] / 2
    return result["time"] / scale["t_c"], result["wall_force_y_min_x"] / unit, result["wall_force_y_min_y"] / unit


def cylinder(lab: Lab) -> str:
    time, drag, lift = forces(lab, 100, {})
    rising = np.flatnonzero((lift[:-1] < 0) & (lift[1:] >= 0))[-5:]
    crossings = [np.interp(0, lift[k : k + 2], time[k : k + 2]) for k in rising]
    periods = slice(rising[0], rising[-1])
    steady = forces(lab, 40, {"initial.velocity[1]": 0, "time.end": "60 * t_c"})
    with figure("cylinder") as (axes,):
        axes.plot(steady[0], steady[1], label="Drag, Re 40")
        axes.plot(time, drag, label="Drag, Re 100")
        axes.plot(time, lift, label="Lift, Re 100")
        axes.set(xlabel="$t U / D$", ylabel="Coefficient", ylim=(-0.5, 2.2))
        axes.legend(ncols=3, fontsize=9)

    park = "Park, Kwon and Choi (1998)"
    rows = [
        row("Drag at Re 40", steady[1][steady[0] > 50].mean(), 1.522, "Dennis and Chang (1970)"),
        row("Mean drag at Re 100", drag[periods].mean(), 1.33, park),
        row("Amplitude of the lift", np.ptp(lift[periods]) / 2, 0.3321, park),
        row("Strouhal number", (len(rising) - 1) / (crossings[-1] - crossings[0]), 0.1643, "Williamson (1989)"),
    ]
    picture = "![Drag and lift over time](images/cylinder.png)"
    return table(["Figure", "ClusterFlow", "Published", "Difference", "By"], rows) + "\n\n" + picture


def choked_flux(lab: Lab, settings: Settings) -> float:
    """The largest ρ √(2 (h₀ − h)) on the vessel's isentrope, which Newton's method finds in the fluid's properties."""
    scale = lab.defined(NOZZLE, settings)

    def states(option: str, values: Array, temperatures: Array) -> dict[str, Array]:
        given, warm = (",".join(map(str, numbers)) for numbers in (values, temperatures))
        return columns(lab.ask("properties", NOZZLE, settings, option, given, "--temperature", warm))

    vessel = states("--pressure", np.array([scale["p_0"]]), np.array([scale["T_0"]]))
    density = vessel["density"] * np.linspace(0.3, 0.9, 25)
    line = states("--density", density, np.full_like(density, scale["T_0"]))
    for _ in range(4):
        warming = (vessel["entropy"] - line["entropy"]) / line["cv"]
        line = states("--density", density, line["temperature"] * (1 + warming))
    at_rest, moving = (state["internal_energy"] + state["pressure"] / state["density"] for state in (vessel, line))
    flux = CubicSpline(density, density * np.sqrt(2 * (at_rest - moving)))
    return float(-minimize_scalar(lambda rho: -flux(rho), bounds=(density[0], density[-1]), method="bounded").fun)


def nozzle(lab: Lab) -> str:
    reference = {"fluid": {"eos": {"coolprop": str(lab.external("coolprop/MM.json").resolve())}}}
    rows = []
    for name, settings in (("Reference", reference), ("Peng-Robinson", {})):
        result = lab.run(f"nozzle-{name.lower()}", NOZZLE, settings)
        exact = choked_flux(lab, settings) * lab.defined(NOZZLE, settings)["H"]
        flows = result["mass_flow_x_min"][-1], -result["mass_flow_x_max"][-1]
        rows.append([name, f"{exact:.2f}", *(f"{100 * (flow / exact - 1):+.2f}%" for flow in flows)])
    return table(["Equation of MM", "Isentrope, kg/(m s)", "Error at the inlet", "At the outlet"], rows)


def write(lab: Lab) -> dict[str, str]:
    return {"nozzle": nozzle(lab), "cylinder": cylinder(lab)}
