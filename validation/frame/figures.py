"""One style for all figures, and small files."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from frame.paths import IMAGES

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]

matplotlib.rcParams.update({
    "axes.prop_cycle": f"cycler(color={COLOURS})",
    "axes.grid": True,
    "axes.xmargin": 0.02,
    "grid.color": "#e6e6e6",
    "font.family": "STIXGeneral",
    "font.size": 12,
    "mathtext.fontset": "stix",
    "legend.fontsize": 11,
    "legend.edgecolor": "none",
    "lines.linewidth": 1.4,
    "lines.markersize": 5,
    "xtick.direction": "in",
    "ytick.direction": "in",
})


@contextmanager
def figure(name: str, panels: int = 1) -> Iterator[list[Axes]]:
    """Gives a row of panels to draw in, and saves them as docs/images/NAME.png."""
    whole = Figure(figsize=(5.5 if panels == 1 else 11, 3.8), layout="constrained")
    yield [whole.add_subplot(1, panels, panel + 1) for panel in range(panels)]
    png = BytesIO()
    whole.savefig(png, dpi=130)
    save(name, Image.open(png))


@contextmanager
def thumbnail(name: str) -> Iterator[Axes]:
    """Gives one small panel without scales, and saves it likewise."""
    whole = Figure(figsize=(3, 2.2))
    axes = whole.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    axes.margins(0)
    yield axes
    png = BytesIO()
    whole.savefig(png, dpi=100, bbox_inches="tight", pad_inches=0.03)
    save(name, Image.open(png))


def save(name: str, image: Image.Image) -> None:
    path = IMAGES / f"{name}.png"
    path.parent.mkdir(exist_ok=True)
    image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
