#!/usr/bin/python3
"""Writes the values of Tests/Reference from oracle.py. Needs mpmath, numpy and sympy; all of it takes a few minutes.

    make_reference.py [--output DIR] [NAME ...]

A NAME is "points", for states.json and keep_dg_fluxes.json, or a case runs/NAME.json, for its NAME.expected.json. The
default is all. The cases named lopsided have no symmetry, so that a swapped axis, sign or neighbour shows.
"""
import argparse
import functools
import json
import pathlib

import mpmath as mp
import numpy as np

from oracle import P_C, R, RHO_C, T_C, Fluid, Run, centres, itoh_abe_means, two_point_flux

REFERENCE = pathlib.Path(__file__).resolve().parents[1]
fluid = functools.cache(Fluid)


def simulate(case, real=np.longdouble):
    """Runs a periodic CO2 case file on the oracle; returns diagnostics before and after, and the final fields."""
    f = fluid(case["fluid"]["eos"])
    names = dict(pi=4 * np.arctan(real(1)), rho_c=float(RHO_C), T_c=float(T_C), p_c=float(P_C), R=float(R), sin=np.sin, cos=np.cos,
                 exp=np.exp, tanh=np.tanh, sqrt=np.sqrt, pressure=f.p, sound_speed=f.c, viscosity=f.mu, cp=f.cp)
    value = lambda text, **more: eval(str(text).replace("^", "**"), names, more) + real(0)
    for name, text in case.get("define", {}).items():
        names[name] = value(text)
    pad = lambda items, filler: list(items) + [filler] * (3 - len(items))
    low, high = ([value(v) for v in pad(case["grid"][key], filler)] for key, filler in (("min", 0), ("max", 1)))
    size = [b - a for a, b in zip(low, high)]
    x, y, z = (a.astype(real) for a in centres(pad(case["grid"]["cells"], 1), low, size))
    field = lambda text: value(text, x=x, y=y, z=z) + 0 * x
    start = {k: field(v) for k, v in case["initial"].items() if k != "velocity"}
    r = start["density"] if "density" in start else f.density(start["pressure"], start["temperature"], names["rho_0"] + 0 * x)
    t = start["temperature"] if "temperature" in start else f.temperature_at_pressure(r, start["pressure"], 350 + 0 * x)
    law = lambda text: {None: None, "laesecke-muzny": f.mu, "huber": f.kappa}.get(text, lambda r, t: value(text, rho=r, T=t) + 0 * r)
    scheme = case.get("scheme", {})
    run = Run(f, size, r, [field(v) for v in pad(case["initial"]["velocity"], 0)], t, scheme.get("flux", "keep-dg"),
              law(case["fluid"].get("viscosity")), law(case["fluid"].get("conductivity")), scheme.get("order", 2))
    first = run.diagnostics()
    for _ in range(case["time"]["steps"]):
        run.step(value(case["time"]["end"]) / case["time"]["steps"], scheme.get("integrator", "wray3"))
    r, v, t = run.primitives(run.u)
    fields = dict(density=r, temperature=t, pressure=f.p(r, t))
    fields.update({"velocity_" + axis: c for axis, c, _ in zip("xyz", v, case["grid"]["cells"])})
    return first, run.diagnostics(), fields


def write_run(folder, name):
    case = json.loads((REFERENCE / f"runs/{name}.json").read_text())
    first, last, fields = simulate(case)
    keep = [k for k in first if case.get("scheme", {}).get("order", 2) == 2 or "_d" not in k]
    rng = np.random.default_rng(len(name))
    cells = [[int(rng.integers(n)) for n in fields["density"].shape] for _ in range(8)] + [[0, 0, 0], [n - 1 for n in fields["density"].shape]]
    expected = dict(first={k: first[k] for k in keep}, last={k: last[k] for k in keep}, cells_zyx=cells,
                    fields={k: [float(a[tuple(c)]) for c in cells] for k, a in fields.items()})
    (folder / f"runs/{name}.expected.json").write_text(json.dumps(expected) + "\n")


def write_points(folder):
    states, fluxes, rng = [], [], np.random.default_rng(7)
    for eos in ("ideal-gas", "van-der-waals", "peng-robinson", "kunz-wagner"):
        f = Fluid(eos, exact=True)
        for r, t in ((1.8, 300), (140.28, 425.78), (400, 310), (467.6, 306), (560.18, 334.54), (780, 310), (140, 500), (300, 800)):
            a = mp.mpf(r), mp.mpf(t)
            row = dict(pressure=f.p(*a), internal_energy=f.e(*a), entropy=f.s(*a), cv=f.cv(*a), cp=f.cp(*a), sound_speed=f.c(*a))
            if eos == "kunz-wagner":
                row.update(viscosity=f.mu(*a), conductivity=f.kappa(*a))
            states.append(dict(eos=eos, density=r, temperature=t, **{k: float(v) for k, v in row.items()}))
        sizes = (0, 1e-12, 3e-8, 1e-6, 1e-5, 1e-3, 0.1)
        for dr in sizes:
            for dt in sizes:
                r, t = rng.uniform(380, 600), rng.uniform(325, 350)
                pair = [(r, list(rng.uniform(-80, 80, 3)), t), (r * (1 - dr), list(rng.uniform(-80, 80, 3)), t * (1 + dt))]
                left, right = ((mp.mpf(a), [mp.mpf(c) for c in v], mp.mpf(b)) for a, v, b in pair)
                means = itoh_abe_means(f, left[0], left[2], right[0], right[2], switch=0)
                side = lambda s: dict(density=s[0], velocity=s[1], temperature=s[2])
                fluxes.append(dict(eos=eos, left=side(pair[0]), right=side(pair[1]), density_mean=float(means[0]), energy_mean=float(means[1]),
                                   flux_x=[float(c) for c in two_point_flux(f, "keep-dg", 0, left, right, switch=0)]))
    for name, rows in (("states", states), ("keep_dg_fluxes", fluxes)):
        (folder / f"{name}.json").write_text("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]\n")


def main():
    runs = sorted(file.stem for file in (REFERENCE / "runs").glob("*.json") if not file.stem.endswith(".expected"))
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--output", type=pathlib.Path, default=REFERENCE)
    parser.add_argument("names", nargs="*", default=["points", *runs])
    options = parser.parse_args()
    for name in set(options.names) - {"points", *runs}:
        parser.error(f"there is no case runs/{name}.json")
    (options.output / "runs").mkdir(parents=True, exist_ok=True)
    for name in options.names:
        if name == "points":
            write_points(options.output)
        else:
            write_run(options.output, name)
        print(name, flush=True)


if __name__ == "__main__":
    main()
