"""A Tollmien-Schlichting wave in plane Poiseuille flow at Re 7500, against the Orr-Sommerfeld equation."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.polynomial.legendre import leggauss
from numpy.typing import NDArray
from scipy.linalg import eig

from frame.figures import figure
from frame.lab import Lab, Settings
from frame.page import table
from frame.result import Array, Result

CASE = "jobs/tollmien-schlichting.json"
RUNS = [(64, 0.05), (128, 0.1), (128, 0.05)]
"""Cells between the walls, and the Mach number."""

DURATION = 25
"""In h/U: one period."""

SAMPLES = 50
POLYNOMIALS = 48
TABLE_ROWS = 400
STREAM = Chebyshev.fromroots([-1, 1]) * -1


@dataclass(frozen=True)
class Mode:
    """A wave exp(i (y − ωt)) in units of h and U, by its velocity across the channel."""

    reynolds: float
    frequency: complex
    across: Chebyshev
    adjoint: Chebyshev

    @property
    def along(self) -> Chebyshev:
        return self.across.deriv() * 1j

    @property
    def pressure(self) -> Chebyshev:
        friction = laplacian(self.along) / self.reynolds
        return (self.frequency - STREAM) * self.along + (STREAM.deriv() * self.across - friction) * 1j


def laplacian(shape: Chebyshev) -> Chebyshev:
    return shape.deriv(2) - shape


def least_stable_mode(reynolds: float) -> Mode:
    """By Galerkin's method, in even polynomials that vanish on the walls with their slopes."""
    basis = [STREAM**2 * Chebyshev.basis(2 * k) for k in range(POLYNOMIALS)]
    points, weights = leggauss(2 * POLYNOMIALS + 8)

    def tested(shapes: list[Chebyshev]) -> NDArray[np.complex128]:
        return np.array([test(points) * weights for test in basis]) @ np.array([shape(points) for shape in shapes]).T

    def combined(factors: NDArray[np.complex128]) -> Chebyshev:
        return sum((shape * factor for shape, factor in zip(basis, factors)), Chebyshev([0]))

    change = [STREAM * laplacian(v) - STREAM.deriv(2) * v + laplacian(laplacian(v)) * (1j / reynolds) for v in basis]
    frequencies, left, right = eig(tested(change), tested([laplacian(v) for v in basis]), left=True)
    first = frequencies.imag.argmax()
    across = combined(right[:, first])
    return Mode(reynolds, frequencies[first], across / across(0), combined(left[:, first].conj()))


def started_from(mode: Mode) -> Settings:
    """The mode's three fields, each as a table for its cosine and one for its sine."""
    rows = -np.cos(np.linspace(0, np.pi, TABLE_ROWS))
    tables = {
        f"{name}_{part}": {"from": rows.round(9).tolist(), "to": values.round(9).tolist(), "interpolation": "cubic"}
        for name, shape in (("u", mode.across), ("v", mode.along), ("p", mode.pressure))
        for part, values in (("cos", shape(rows).real), ("sin", -shape(rows).imag))
    }
    u, v, p = (f"seed * ({name}_cos(across) * cos(along) + {name}_sin(across) * sin(along))" for name in "uvp")
    initial = {
        "density": f"rho_0 * (1 + Ma^2 * {p} / U)",
        "pressure": f"pressure(rho_0, T_0) + rho_0 * U * {p}",
        "velocity": [u, f"stream + {v}"],
    }
    return {"tables": tables, "initial": initial}


def history(result: Result, mode: Mode, scale: dict[str, float]) -> tuple[Array, NDArray[np.complex128]]:
    """The time, and the logarithm of the mode's complex amplitude. The adjoint is blind to all other modes."""
    x, y = result.field("x") / scale["h"], result.field("y") / scale["h"]
    weights = np.exp(-1j * y)[:, None] * (laplacian(mode.adjoint)(x) * np.gradient(x))
    amplitudes = np.array([(weights * result.field("velocity_x", k)).sum() for k in range(SAMPLES + 1)])
    relative = amplitudes / amplitudes[0]
    return np.linspace(0, DURATION, SAMPLES + 1), np.log(np.abs(relative)) + 1j * np.unwrap(np.angle(relative))


def write(lab: Lab) -> dict[str, str]:
    scale = lab.defined(CASE, {})
    mode = least_stable_mode(scale["Re"])
    exact = mode.frequency
    rows = [["Orr-Sommerfeld", "0", f"{exact.imag:.8f}", "", f"{exact.real:.8f}", ""]]
    with figure("tollmien-schlichting") as (growth,):
        for cells, mach in RUNS:
            settings = {
                **started_from(mode),
                "define.Ma": mach,
                "grid.cells[0]": cells,
                "time.end": f"{DURATION} * h / U",
                "output.snapshots": {"every_time": f"{DURATION / SAMPLES} * h / U", "fields": ["velocity"]},
            }
            time, logarithm = history(lab.run(f"wave-{cells}-ma{mach}", CASE, settings), mode, scale)
            found = 1j * np.polyfit(time, logarithm, 1)[0]
            rows.append([
                f"{cells}", f"{mach}", f"{found.imag:.6f}", f"{found.imag / exact.imag - 1:+.1%}",
                f"{found.real:.5f}", f"{found.real / exact.real - 1:+.2%}"])
            growth.plot(time, np.exp(logarithm.real), label=f"{cells} cells, Mach {mach}")
        growth.plot(time, np.exp(exact.imag * time), "k--", label="Orr-Sommerfeld")
        growth.set(xlabel="$t U / h$", ylabel="Amplitude over its first value")
        growth.legend()

    header = ["Cells between the walls", "Mach number", "Growth rate, in U/h", "Error", "Frequency", "Error"]
    return {"tollmien-schlichting": table(header, rows) + "\n\n![Growth of the wave](images/tollmien-schlichting.png)"}
