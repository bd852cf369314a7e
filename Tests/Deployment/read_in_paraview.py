"""Opens the XDMF series of a run of lopsided.json with each of ParaView's readers, and checks what they find."""
import json
import pathlib
import sys

import h5py
import numpy as np
from paraview import simple
from paraview.vtk.util.numpy_support import vtk_to_numpy

folder = pathlib.Path(sys.argv[1])
case = json.loads((folder / "case.json").read_text())
grid, series = case["grid"], str(folder / "snapshots.xdmf")
tolerance = 1e-6 if case["output"]["snapshots"].get("precision") == "single" else 1e-12
steps = {0: 0.0, 4: 2e-4, 8: 4e-4}


def centres(axis):
    if axis >= len(grid["cells"]):
        return np.zeros(1)
    s = (np.arange(grid["cells"][axis]) + 0.5) / grid["cells"][axis]
    fraction = (s + s * s) / 2 if "xyz"[axis] in grid.get("stretching", {}) else s
    return grid["min"][axis] + (grid["max"][axis] - grid["min"][axis]) * fraction


def fetch(reader, time):
    reader.UpdatePipeline(time)
    # In ParaView 5.11, servermanager.Fetch garbles the coordinates of a rectilinear grid.
    data = reader.GetClientSideObject().GetOutputDataObject(0)
    while data.IsA("vtkMultiBlockDataSet"):
        data = data.GetBlock(0)
    arrays = data.GetPointData()
    fields = {arrays.GetArrayName(k): vtk_to_numpy(arrays.GetArray(k)) for k in range(arrays.GetNumberOfArrays())}
    return np.array([data.GetPoint(k) for k in range(data.GetNumberOfPoints())]).T, fields


def check(reader, joins):
    reader.UpdatePipelineInformation()
    np.testing.assert_allclose(list(reader.TimestepValues), list(steps.values()), rtol=1e-12)

    # At time 0, each point must hold the case's formulas at its own position.
    (x, y, z), fields = fetch(reader, 0)
    for axis, found in enumerate((x, y, z)):
        np.testing.assert_allclose(np.unique(found), centres(axis), rtol=tolerance)
    np.testing.assert_allclose(fields["density"], 10 + x + 0.1 * y + 0.01 * z, rtol=tolerance)
    for name, expected in list(zip("xyz", (x, 2 * y, 3 * z)))[: len(grid["cells"])]:
        np.testing.assert_allclose(fields[f"velocity_{name}"], expected, rtol=tolerance)
    if joins:
        velocity = [value * (axis < len(grid["cells"])) for axis, value in enumerate((x, 2 * y, 3 * z))]
        np.testing.assert_allclose(fields["velocity"].T, velocity, rtol=tolerance)

    for step, time in zip(steps, reader.TimestepValues):
        with h5py.File(folder / f"snapshots/step-{step:08}.h5") as file:
            np.testing.assert_array_equal(fetch(reader, time)[1]["pressure"], file["pressure"][...].ravel())


def check_slice(reader):
    (x, y, z), fields = fetch(reader, 0)
    np.testing.assert_allclose(x, np.full(np.prod(grid["cells"][1:], dtype=int), 2.125), rtol=tolerance)
    np.testing.assert_allclose(fields["density"], 10 + x + 0.1 * y + 0.01 * z, rtol=tolerance)


# Builds of ParaView differ in which readers they have.
readers = {"XDMFReader": "FileNames", "Xdmf3ReaderS": "FileName", "Xdmf3ReaderT": "FileName"}
available = [name for name in readers if hasattr(simple, name)]
assert available, "This ParaView has no XDMF reader."
for name in available:
    check(getattr(simple, name)(**{readers[name]: [series]}), joins=name == "XDMFReader")
    [plane] = folder.glob("slice*.xdmf")
    check_slice(getattr(simple, name)(**{readers[name]: [str(plane)]}))
print("read by", ", ".join(available))
