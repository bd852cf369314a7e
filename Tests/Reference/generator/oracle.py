"""The scheme of Klein et al. (arXiv:2603.15112) written down directly, slowly and independently of the product.

Thermodynamics comes from symbolic derivatives of the Helmholtz energy. Point values are
evaluated with mpmath, fields with numpy in extended precision. Arrays are indexed [z, y, x].
"""
import functools

import mpmath as mp
import numpy as np
import sympy as sp

mp.mp.dps = 60
Q = lambda text: sp.Rational(str(text))
R_MOLAR, MOLAR_MASS = Q("8.31446261815324"), Q("0.0440098")
R = R_MOLAR / MOLAR_MASS
RHO_C, T_C, P_C = Q("10624.9") * MOLAR_MASS, Q("304.1282"), Q("7377300")
BOLTZMANN = Q("1.380649e-23")
rho, T = sp.symbols("rho T", positive=True)

# n, d, t, c of the term n delta^d tau^t exp(-delta^c); c = 0 has no exponential.
KUNZ_WAGNER = [
    ("0.52646564804653", 1, "0", 0), ("-1.4995725042592", 1, "1.25", 0), ("0.27329786733782", 2, "1.625", 0),
    ("0.12949500022786", 3, "0.375", 0), ("0.15404088341841", 3, "0.375", 1), ("-0.58186950946814", 3, "1.375", 1),
    ("-0.18022494838296", 4, "1.125", 1), ("-0.095389904072812", 5, "1.375", 1), ("-0.0080486819317679", 6, "0.125", 1),
    ("-0.03554775127309", 6, "1.625", 1), ("-0.28079014882405", 1, "3.75", 2), ("-0.082435890081677", 4, "3.5", 2),
    ("0.010832427979006", 1, "7.5", 3), ("-0.0067073993161097", 1, "8", 3), ("-0.0046827907600524", 3, "6", 3),
    ("-0.028359911832177", 3, "16", 3), ("0.019500174744098", 4, "11", 3), ("-0.21609137507166", 5, "24", 5),
    ("0.43772794926972", 5, "26", 5), ("-0.22130790113593", 5, "28", 5), ("0.015190189957331", 5, "24", 6),
    ("-0.0153809489533", 5, "26", 6)]


def helmholtz(eos):
    if eos == "ideal-gas":
        return -R * T * (1 + Q("2.5") * sp.log(T) - sp.log(rho))
    repulsion = lambda b: -R * T * (1 + sp.log(1 - rho * b) + Q("2.5") * sp.log(T) - sp.log(rho))
    if eos == "van-der-waals":
        return repulsion(R * T_C / P_C / 8) - sp.Rational(27, 64) * (R * T_C) ** 2 / P_C * rho
    if eos == "peng-robinson":
        a, b, w = Q("0.457235") * (R * T_C) ** 2 / P_C, Q("0.077796") * R * T_C / P_C, Q("0.22394")
        alpha = a * (1 + (Q("0.37464") + Q("1.54226") * w - Q("0.26992") * w**2) * (1 - sp.sqrt(T / T_C))) ** 2
        root = sp.sqrt(2)
        return repulsion(b) - alpha / (2 * root * b) * sp.log((1 + (1 + root) * b * rho) / (1 + (1 - root) * b * rho))
    assert eos == "kunz-wagner", eos
    delta, tau = rho / RHO_C, T_C / T
    ideal = R * T * (sp.log(delta) + Q("2.50002") * sp.log(tau)
                     + Q("2.04452") * sp.log(sp.sinh(Q("3.022758166") * tau)) + Q("2.03366") * sp.log(sp.sinh(Q("1.589964364") * tau))
                     + Q("1.06044") * sp.log(sp.cosh(Q("2.844425476") * tau)) - Q("0.01393") * sp.log(sp.cosh(Q("1.121596090") * tau)))
    datum = {T: Q("298.15"), rho: 101325 / (R * Q("298.15"))}  # the ideal gas has h = s = 0 here
    s0 = (-ideal.diff(T)).subs(datum).evalf(70)
    h0 = (ideal - T * ideal.diff(T) + R * T).subs(datum).evalf(70)
    residual = sum(Q(n) * delta**d * tau ** Q(t) * (sp.exp(-delta**c) if c else 1) for n, d, t, c in KUNZ_WAGNER)
    return ideal - h0 + T * s0 + R * T * residual


def viscosity():
    a = [Q(x) for x in ("1749.354893188350", "-369.069300007128", "5423856.34887691", "-2.21283852168356",
                        "-269503.247933569", "73145.021531826", "5.34368649509278")]
    third = T ** sp.Rational(1, 3)
    dilute = Q("1.0055") * sp.sqrt(T) / (a[0] + a[1] * T ** sp.Rational(1, 6) + a[2] * sp.exp(a[3] * third)
                                         + (a[4] + a[5] * third) * sp.exp(-third) + a[6] * sp.sqrt(T))
    b = ("-19.572881", "219.73999", "-1015.3226", "2471.0125", "-3375.1717", "2491.6597", "-787.26086", "14.085455", "-0.34664158")
    t = ("0", "0.25", "0.5", "0.75", "1", "1.25", "1.5", "2.5", "5.5")
    virial = sum(Q(bi) * (Q("200.75967461") / T) ** Q(ti) for bi, ti in zip(b, t)) * Q("3.2634491775779287e-5") / MOLAR_MASS
    tr, rr = T / Q("216.592"), rho / Q("1178.53")
    dense = Q("0.0943605819425392") * (Q("0.360603235428487") * tr * rr**3
                                       + (rr**2 + sp.exp(Q("8.06282737481277") * sp.log(rr))) / (tr - Q("0.121550806591497")))
    return (dilute * (1 + virial * rho) + dense) / 1000


def background_conductivity():
    tr, rr = T / T_C, rho / RHO_C
    dilute = sp.sqrt(tr) / sum(Q(x) / tr**k for k, x in enumerate(("1.51874307e-2", "2.80674040e-2", "2.28564190e-2", "-7.41624210e-3")))
    b1 = ("1.00128e-2", "5.60488e-2", "-8.11620e-2", "6.24337e-2", "-2.06336e-2", "2.53248e-3")
    b2 = ("4.30829e-3", "-3.58563e-2", "6.71480e-2", "-5.22855e-2", "1.74571e-2", "-1.96414e-3")
    return dilute / 1000 + sum((Q(x) + Q(y) * tr) * rr ** (i + 1) for i, (x, y) in enumerate(zip(b1, b2)))


class Fluid:
    """CO2 under one equation of state; `exact` evaluates scalars with mpmath, otherwise arrays with numpy."""

    def __init__(self, eos, exact=False):
        self.exact, self.eos = exact, eos
        A = helmholtz(eos)
        p, e = rho**2 * A.diff(rho), A - T * A.diff(T)
        g = A + p / rho
        cv, p_rho, p_T = -T * A.diff(T, 2), p.diff(rho), p.diff(T)
        self.formulas = dict(p=p, e=e, s=-A.diff(T), g=g, cv=cv, p_rho=p_rho, p_T=p_T, cp=cv + T * p_T**2 / (rho**2 * p_rho),
                             c=sp.sqrt(p_rho + T * p_T**2 / (rho**2 * cv)), mu=viscosity(), background=background_conductivity(),
                             pb=p / T, gb=g / T, pb_r=(p / T).diff(rho), gb_r=(g / T).diff(rho),
                             pb_b=-T**2 * (p / T).diff(T), gb_b=-T**2 * (g / T).diff(T))

    @functools.lru_cache(None)
    def __getattr__(self, name):
        formula = self.formulas[name]
        if self.exact:
            return sp.lambdify((rho, T), formula, "mpmath", cse=True)
        f = sp.lambdify((rho, T), formula.evalf(17), "numpy", cse=True)
        return lambda r, t: f(r, t) + 0 * r

    def kappa(self, r, t):
        number = (lambda q: mp.mpf(q.p) / q.q) if self.exact else float
        k = lambda text: number(Q(text))
        exp, atan, pi = (mp.exp, mp.atan, mp.pi) if self.exact else (np.exp, np.arctan, np.pi)
        hot = k("456.19")
        chi = number(P_C) * r / (k("0.052") * number(RHO_C) ** 2) * (1 / self.p_rho(r, t) - hot / t / self.p_rho(r, hot + 0 * t))
        on = chi > 0
        xi = k("1.5e-10") * (abs(chi) + k("1e-200")) ** (k("0.63") / k("1.239"))
        y, cp, cv = xi / k("4e-10"), self.cp(r, t), self.cv(r, t)
        omega = 2 / pi * ((cp - cv) / cp * atan(y) + cv / cp * y)
        omega0 = 2 / pi * (1 - exp(-1 / (1 / y + (y * number(RHO_C) / r) ** 2 / 3)))
        return self.background(r, t) + on * r * cp * k("1.02") * number(BOLTZMANN) * t / (6 * pi * self.mu(r, t) * xi) * (omega - omega0)

    def temperature(self, r, e, guess):
        for _ in range(50):
            step = (self.e(r, guess) - e) / self.cv(r, guess)
            guess = guess - step
            if np.max(np.abs(step / guess)) < 1e-10:
                return guess
        raise ArithmeticError("temperature did not converge")

    def density(self, p, t, guess):
        for _ in range(30):
            guess = guess - (self.p(guess, t) - p) / self.p_rho(guess, t)
        return guess

    def temperature_at_pressure(self, r, p, guess):
        for _ in range(30):
            guess = guess - (self.p(r, guess) - p) / self.p_T(r, guess)
        return guess


def itoh_abe_means(f, r1, t1, r2, t2, switch=3e-7):
    """Density and internal-energy means of KEEP-DG. Below `switch` the four-corner derivative mean stands in."""
    def gradient(F, F_r, F_b):
        f11, f12, f21, f22 = F(r1, t1), F(r1, t2), F(r2, t1), F(r2, t2)
        mean = lambda G: (G(r1, t1) + G(r1, t2) + G(r2, t1) + G(r2, t2)) / 4
        def quotient(jump, dx, scale, G):
            small = abs(dx) <= switch * scale
            if f.exact:
                return mean(G) if small else jump / dx
            return np.where(small, mean(G), jump / np.where(small, 1, dx)) if small.any() else jump / dx
        return (quotient((f21 - f11 + f22 - f12) / 2, r2 - r1, r1, F_r),
                quotient((f12 - f11 + f22 - f21) / 2, 1 / t2 - 1 / t1, 1 / t1, F_b))
    (p_r, p_b), (g_r, g_b) = gradient(f.pb, f.pb_r, f.pb_b), gradient(f.gb, f.gb_r, f.gb_b)
    return p_r / g_r, g_b - p_b * g_r / p_r


def two_point_flux(f, name, axis, left, right, **options):
    """States are (rho, [u, v, w], T). Returns mass, three momentum and energy fluxes along `axis`."""
    (r1, v1, t1), (r2, v2, t2) = left, right
    p1, p2 = f.p(r1, t1), f.p(r2, t2)
    if name == "keep-dg":
        r, e = itoh_abe_means(f, r1, t1, r2, t2, **options)
    else:
        r, e = (r1 + r2) / 2, (f.e(r1, t1) + f.e(r2, t2)) / 2
        if name == "keep-s":
            use = abs(t2 - t1) > 1e-3
            singular = (f.gb(r2, t2) - f.gb(r1, t1) - (p2 / t2 - p1 / t1) / r) / (1 / t2 - 1 / t1 + (1 - use))
            e = use * singular + (1 - use) * e
    mass = r * (v1[axis] + v2[axis]) / 2
    momentum = [mass * (v1[k] + v2[k]) / 2 + ((p1 + p2) / 2 if k == axis else 0) for k in range(3)]
    return [mass, *momentum, mass * (e + sum(a * b for a, b in zip(v1, v2)) / 2) + (p1 * v2[axis] + p2 * v1[axis]) / 2]


WEIGHTS = {2: [1 / 2], 4: [2 / 3, -1 / 12], 6: [3 / 4, -3 / 20, 1 / 60], 8: [4 / 5, -1 / 5, 4 / 105, -1 / 280]}
shift = lambda a, axis, by=1: np.roll(a, -by, axis=2 - axis)


class Run:
    """A periodic box. `mu` and `kappa` are functions of (rho, T), or None for the Euler equations."""

    def __init__(self, fluid, size, r, v, t, flux="keep-dg", mu=None, kappa=None, order=2):
        self.f, self.flux, self.mu, self.kappa, self.order, self.T = fluid, flux, mu, kappa, order, t
        self.dx = [size[k] / r.shape[2 - k] for k in range(3)]
        self.axes = [k for k in range(3) if r.shape[2 - k] > 1]
        self.u = np.array([r, *(r * c for c in v), r * (fluid.e(r, t) + sum(c * c for c in v) / 2)])

    def primitives(self, u):
        v = [m / u[0] for m in u[1:4]]
        self.T = self.f.temperature(u[0], u[4] / u[0] - sum(c * c for c in v) / 2, self.T)
        return u[0], v, self.T

    def central(self, a, axis):
        return (shift(a, axis) - shift(a, axis, -1)) / (2 * self.dx[axis])

    def rhs(self, u):
        r, v, t = self.primitives(u)
        out = np.zeros_like(u)
        mu, kappa = (self.mu(r, t), self.kappa(r, t)) if self.mu else (None, None)
        for i in self.axes:
            for reach, weight in enumerate(WEIGHTS[self.order], 1):
                right = (shift(r, i, reach), [shift(c, i, reach) for c in v], shift(t, i, reach))
                for k, F in enumerate(two_point_flux(self.f, self.flux, i, (r, v, t), right)):
                    out[k] -= 2 * weight * (F - shift(F, i, -reach)) / self.dx[i]
            if self.mu:
                face = lambda a: (a + shift(a, i)) / 2
                d = lambda a, j: (shift(a, i) - a) / self.dx[i] if j == i else face(self.central(a, j))
                divergence = sum(d(v[j], j) for j in range(3))
                tau = [face(mu) * (d(v[j], i) + d(v[i], j) - (2 / 3 * divergence if j == i else 0)) for j in range(3)]
                for k, F in enumerate([*tau, sum(s * face(c) for s, c in zip(tau, v)) + face(kappa) * d(t, i)], 1):
                    out[k] += (F - shift(F, i, -1)) / self.dx[i]
        return out

    def step(self, dt, integrator):
        u, f = self.u, self.rhs
        k1 = f(u)
        if integrator == "rk4":
            k2 = f(u + dt / 2 * k1); k3 = f(u + dt / 2 * k2); k4 = f(u + dt * k3)
            self.u = u + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        else:
            assert integrator == "wray3"
            k2 = f(u + dt * 8 / 15 * k1); k3 = f(u + dt * (k1 / 4 + 5 * k2 / 12))
            self.u = u + dt * (k1 + 3 * k3) / 4

    def diagnostics(self):
        r, v, t = self.primitives(self.u)
        total = lambda a: float(np.sum(a) * np.prod(self.dx))
        mu = self.mu(r, t) if self.mu else 0
        div = sum(self.central(v[k], k) for k in range(3))
        curl2 = sum((self.central(v[(k + 2) % 3], (k + 1) % 3) - self.central(v[(k + 1) % 3], (k + 2) % 3)) ** 2 for k in range(3))
        return dict(mass=total(r), total_energy=total(self.u[4]), kinetic_energy=total(r * sum(c * c for c in v) / 2),
                    entropy=total(r * self.f.s(r, t)), pressure_dilatation=total(self.f.p(r, t) * div),
                    dilatational_dissipation=total(4 / 3 * mu * div**2), solenoidal_dissipation=total(mu * curl2))


def centres(cells, low, size):
    axes = [low[k] + (np.arange(cells[k], dtype=np.longdouble) + 0.5) * size[k] / cells[k] for k in range(3)]
    return np.meshgrid(*axes[::-1], indexing="ij")[::-1]
