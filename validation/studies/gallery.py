"""Every example of jobs/, with a picture, its command and its run time. Run it alone, since it reports times."""

import json
import re
import shlex
from dataclasses import dataclass, field

import numpy as np

from frame.figures import thumbnail
from frame.lab import Lab, Settings
from frame.page import table
from frame.paths import ROOT
from frame.result import Result


@dataclass(frozen=True)
class Example:
    """A case, the field to draw, and what makes it small enough for a laptop."""

    name: str
    field: str
    settings: Settings = field(default_factory=dict)
    snapshot: int = -1
    window: tuple[float, float, float, float] | None = None


def cube(cells: int, **time: object) -> dict[str, object]:
    return {"grid.cells": [cells] * 3} | {f"time.{key}": value for key, value in time.items()}


SECTIONS = {
    "real-gas": [
        Example("mixing-layer", "mass_fraction_O2"),
        Example("shear-layer", "density"),
        Example("nitrogen-jet", "density"),
        Example("cryogenic-jet", "density"),
        Example("shock-drop", "density"),
        Example("nozzle", "mach"),
        Example("heated-duct", "density"),
    ],
    "turbulence": [
        Example("tgv-laptop", "vorticity_magnitude", snapshot=4),
        Example("forced-turbulence", "dye"),
        Example("channel-minimal", "velocity_x", {"time.end": "30 * t_c", "output.statistics": None}),
        Example(
            "channel-transcritical",
            "density",
            {"grid.cells": [32, 40, 24], "time.end": "6 * t_c", "output.statistics": None},
        ),
        Example("tgv-supersonic", "density", cube(64, end="2.5 * t_c")),
        Example("tgv128", "vorticity_magnitude", cube(48, end="4 * t_c")),
        Example("tgv512", "vorticity_magnitude", cube(48, end="4 * t_c", steps=768)),
        Example("tgv512-ma03", "density", cube(48, end="4 * t_c", steps=384)),
        Example("tgv512-ideal-gas", "pressure", cube(48, end="4 * t_c", steps=768)),
        Example("tgv-inviscid", "density", cube(48, end="3 * t_c", steps=200)),
    ],
    "laminar": [
        Example("cylinder", "vorticity_z", window=(-2e-4, 12e-4, -4e-4, 4e-4)),
        Example("boundary-layer", "velocity_x"),
        Example("lid-driven-cavity", "velocity_x"),
        Example("heated-cavity", "temperature"),
        Example("tollmien-schlichting", "velocity_x", {"time.end": "60 * h / U"}),
        Example("couette", "density"),
        Example("advected-vortex", "vorticity_z"),
    ],
    "lines": [
        Example("sod", "density"),
        Example("shu-osher", "density"),
        Example("nitrogen-tube", "density"),
        Example("rarefaction-shock", "density"),
        Example("density-wave", "density"),
    ],
}


def draw(example: Example, result: Result) -> None:
    """A line, a plane, or of a volume the plane at an eighth of its depth."""
    values, x, y = (result.field(name, example.snapshot) for name in (example.field, "x", "y"))
    with thumbnail(f"gallery/{example.name}") as axes:
        if values.ndim == 1:
            axes.plot(x, values)
            return
        plane = values[len(values) // 8] if values.ndim == 3 else values
        low, high = np.percentile(plane, [0.5, 99.5])
        is_signed = low < 0 and high > 0 and not example.field.startswith("velocity_x")
        if is_signed:
            low, high = np.array([-1, 1]) * np.percentile(np.abs(plane), 99 if example.window is None else 85)
        axes.pcolormesh(x, y, plane, cmap="RdBu_r" if is_signed else "viridis", vmin=low, vmax=high, shading="gouraud")
        if example.window:
            axes.axis(example.window)
        left, right, bottom, top = axes.axis()
        axes.set_box_aspect(max((top - bottom) / (right - left), 0.3))


def row(lab: Lab, example: Example) -> list[str]:
    case = f"jobs/{example.name}.json"
    result = lab.run(f"gallery-{example.name}", case, example.settings)
    draw(example, result)
    title = re.findall(r'"title": "(.*)"', (ROOT / case).read_text(encoding="utf-8"))[0]
    values = (f"{path}={json.dumps(value, separators=(',', ':'))}" for path, value in example.settings.items())
    command = shlex.join(["ClusterFlow", case, *(word for value in values for word in ("--set", value))])
    return [
        f"![{example.field}](images/gallery/{example.name}.png)",
        f"{title}. Shown: `{example.field}`.<br>`{command}`",
        f"{max(result.summary['wall_seconds'], 1):.0f} s",
    ]


def write(lab: Lab) -> dict[str, str]:
    return {
        f"gallery-{name}": table(["Picture", "Case and command", "Time"], [row(lab, example) for example in examples])
        for name, examples in SECTIONS.items()
    }
