"""A volume rendering of the vorticity in the Taylor-Green vortex."""

import numpy as np
from matplotlib import colormaps
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from frame.figures import save
from frame.lab import Lab
from frame.result import Array
from frame.vortex import IDEAL_GAS, ideal_gas

SIZE = (1100, 780)
PIXEL_ANGLE = 0.00076
BACKGROUND = np.array([0.035, 0.04, 0.08])
AZIMUTH, ELEVATION = np.radians(32), np.radians(22)

# In V₀ / L: fainter vorticity is clear, and stronger has the brightest colour.
FAINTEST, STRONGEST = 6.0, 16.0


def vorticity(lab: Lab) -> Array:
    """|ω| t_c over the octant of the 128³ vortex at 12 t_c, by Fourier series, at twice the run's resolution."""
    vortex = ideal_gas(lab, 128, order=4)
    density = vortex.result.final_state("density")
    cells = len(density)

    def derivative(component: int, along: int) -> Array:
        """Axes count x, y, z. A component is odd about the walls across it, and even about the others."""
        values = vortex.result.final_state(f"momentum_{'xyz'[component]}") / density
        for axis in range(3):
            mirrored = np.flip(values, 2 - axis) * (-1 if axis == component else 1)
            modes = np.fft.rfft(np.concatenate([values, mirrored], 2 - axis), axis=2 - axis)
            k = np.arange(cells + 1).reshape([-1] + [1] * axis)
            to_fine_centres = np.exp(-0.25j * np.pi * k / cells)
            fine = np.fft.irfft(2 * modes * to_fine_centres * (1j * k if axis == along else 1), 4 * cells, 2 - axis)
            values = np.take(fine, range(2 * cells), 2 - axis)
        return values

    squared = sum((derivative(i, j) - derivative(j, i)) ** 2 for i, j in [(0, 1), (1, 2), (2, 0)])
    return np.asarray(np.sqrt(squared) / lab.defined(IDEAL_GAS, {"grid.cells": [8, 8, 8]})["V_0"])


def render(octant: Array) -> NDArray[np.uint8]:
    """Follows rays from an eye through the whole box, front to back. Positions are (z, y, x), from −1 to 1."""
    towards = -np.array([np.sin(ELEVATION), np.cos(ELEVATION) * np.sin(AZIMUTH), np.cos(ELEVATION) * np.cos(AZIMUTH)])
    right = np.array([0, np.cos(AZIMUTH), -np.sin(AZIMUTH)])
    up = np.cross(towards, right)
    row, column = (index.ravel() for index in np.indices(SIZE[::-1]))
    rays = towards + PIXEL_ANGLE * (np.outer(column - SIZE[0] / 2, right) + np.outer(0.41 * SIZE[1] - row, up))
    eye, step, light = -4.6 * towards, 0.007, 0.012 * (up - 0.5 * right - towards)

    def sample(points: Array) -> Array:
        cells = np.abs(points.T) * len(octant) - 0.5
        return np.asarray(ndimage.map_coordinates(octant, cells, order=1, mode="nearest"))

    colour, clarity = np.zeros_like(rays), np.ones(len(rays))
    ends = (np.sign(rays) * np.array([-1, 1])[:, None, None] - eye) / rays
    entry, leaving = ends[0].max(axis=1), ends[1].min(axis=1)
    for depth in np.arange(entry.min(), leaving.max(), step):
        live = np.flatnonzero((entry < depth) & (depth < leaving) & (clarity > 0.01))
        points = eye + depth * rays[live]
        value = sample(points)
        live, points, value = (part[value > FAINTEST] for part in (live, points, value))
        strength = np.clip((value - FAINTEST) / (STRONGEST - FAINTEST), 0, 1)
        opacity = 1 - np.exp(-step * 260 * strength**2)
        lit = np.clip(0.85 + 1.1 * (1 - sample(points + light) / value), 0.35, 1.45)
        haze = np.exp(-0.42 * max(0, depth - 3.5))
        shade = colormaps["inferno"](0.22 + 0.78 * strength**0.8)[:, :3] * (lit * haze)[:, None]
        colour[live] += (clarity[live] * opacity)[:, None] * shade
        clarity[live] *= 1 - opacity
    pixels = np.clip(colour + clarity[:, None] * BACKGROUND, 0, 1)
    return np.asarray(255 * pixels.reshape(SIZE[1], SIZE[0], 3), dtype=np.uint8)


def write(lab: Lab) -> dict[str, str]:
    save("vortex", Image.fromarray(render(vorticity(lab))))
    return {}
