"""Reads a run's folder."""

import csv
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def columns(text: str) -> dict[str, Array]:
    """The columns of CSV with a header line."""
    names, *rows = csv.reader(text.splitlines())
    return dict(zip(names, np.array(rows, dtype=np.float64).T))


@dataclass(frozen=True)
class Result:
    """The output of one run. Indexing gives a column of diagnostics.csv."""

    folder: Path

    @property
    def summary(self) -> Any:
        return json.loads((self.folder / "summary.json").read_text())

    @property
    def status(self) -> str | None:
        return self.summary["status"] if (self.folder / "summary.json").exists() else None

    @cached_property
    def diagnostics(self) -> dict[str, Array]:
        return self.table("diagnostics.csv")

    def __getitem__(self, column: str) -> Array:
        return self.diagnostics[column]

    def table(self, name: str) -> dict[str, Array]:
        return columns((self.folder / name).read_text())

    def drift(self, column: str) -> Array:
        """The change of a column since the start, relative to its first value and without its sign."""
        values = self[column]
        return np.asarray(np.abs(values - values[0]) / abs(values[0]))

    def field(self, dataset: str, snapshot: int = -1) -> Array:
        """A dataset of a snapshot, by default the last, indexed [z, y, x] less the absent axes."""
        with h5py.File(sorted(self.folder.glob("snapshots/step-*.h5"))[snapshot]) as file:
            return np.squeeze(np.asarray(file[dataset], dtype=np.float64))

    def snapshot_times(self) -> Iterator[float]:
        for path in sorted(self.folder.glob("snapshots/step-*.h5")):
            with h5py.File(path) as file:
                yield float(file.attrs["time"])

    def final_state(self, dataset: str) -> Array:
        """A conserved variable in the last checkpoint, indexed [z, y, x]."""
        with h5py.File(max(self.folder.glob("checkpoints/step-*.h5"))) as file:
            return np.asarray(file[dataset], dtype=np.float64)
