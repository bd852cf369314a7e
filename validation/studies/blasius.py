"""The laminar boundary layer on a flat plate with a leading edge, against Blasius's solution."""

import numpy as np
from scipy.integrate import solve_ivp

from frame.figures import figure
from frame.lab import Lab
from frame.page import table
from frame.result import Array

CASE = "jobs/boundary-layer.json"

# In lengths of the plate: clear of the leading edge, which the grid does not resolve, and of the outflow.
FIRST, LAST = 0.25, 0.8


def blasius(eta: Array) -> tuple[Array, float]:
    """f'(η) and f''(0) of 2 f''' + f f'' = 0. A solution with f''(0) = 1 is scaled until f' ends at 1."""
    unit = solve_ivp(
        lambda _, f: [f[1], f[2], -f[0] * f[2] / 2], (0, 20), [0, 0, 1], rtol=1e-10, atol=1e-12, dense_output=True)
    scale = unit.y[1, -1] ** -0.5
    return scale**2 * unit.sol(np.minimum(scale * eta, 20))[1], scale**3


def write(lab: Lab) -> dict[str, str]:
    scale = lab.defined(CASE, {})
    rows = []
    with figure("blasius", 2) as (friction, profile):
        for order in (2, 4):
            # Statistics have the scheme's own stress; one sample of the steady flow will do.
            statistics = {"start_time": "4.99 * L / U"}
            result = lab.run(f"blasius-{order}", CASE, {"scheme.order": order, "output.statistics": statistics})
            x, y = result.field("x") / scale["L"], result.field("y") / scale["L"]
            stress = result.table("statistics.csv")["viscous_stress_xy"][:len(x)]
            plate, judged = x > 0, (x > FIRST) & (x < LAST)
            expected = scale["rho_0"] * scale["U"] ** 2 * blasius(y)[1] / np.sqrt(scale["Re"] * np.abs(x))
            error = stress / expected - 1

            # Howarth's coordinate takes the density out of the profile.
            column = int(np.abs(x - 0.5).argmin())
            density = result.field("density")[:, column] / scale["rho_0"]
            steps = np.diff(y, prepend=0) * (density + np.append(density[0], density[:-1])) / 2
            eta = np.cumsum(steps) * np.sqrt(scale["Re"] / x[column])
            u = result.field("velocity_x")[:, column] / scale["U"]
            rows.append([f"{order}", f"{np.abs(error[judged]).max():.2%}", f"{np.abs(u - blasius(eta)[0]).max():.2%}"])
            friction.plot(x[plate], 100 * error[plate], ".-", label=f"Order {order}")
            profile.plot(eta, u, "o", fillstyle="none")
        friction.set(xlabel="$x / L$", ylabel="Error of the skin friction [%]", ylim=(-5, 5))
        friction.legend()
        line = np.linspace(0, 8, 100)
        profile.plot(line, blasius(line)[0], "k", label="Blasius")
        profile.set(xlabel=r"$\eta$", ylabel="$u / U$ at $x = L / 2$", xlim=(0, 8))
        profile.legend()

    header = ["Order", f"Largest error of the skin friction, {FIRST} < x/L < {LAST}", "Of u/U at x = L/2"]
    return {"blasius": table(header, rows) + "\n\n![Skin friction and velocity profile](images/blasius.png)"}
