"""Opens a run's statistics.xdmf with each of ParaView's readers, and compares what they find with statistics.csv."""
import pathlib
import sys

import numpy as np
from paraview import simple
from paraview.vtk.util.numpy_support import vtk_to_numpy

folder = pathlib.Path(sys.argv[1])
table = np.genfromtxt(folder / "statistics.csv", delimiter=",", names=True)


def check(reader):
    reader.UpdatePipeline()
    data = reader.GetClientSideObject().GetOutputDataObject(0)
    while data.IsA("vtkMultiBlockDataSet"):
        data = data.GetBlock(0)
    points = dict(zip("xyz", np.array([data.GetPoint(k) for k in range(data.GetNumberOfPoints())]).T))
    for name in table.dtype.names:
        found = points[name] if name in points else vtk_to_numpy(data.GetPointData().GetArray(name))
        np.testing.assert_array_equal(found, table[name], name)


# Builds of ParaView differ in which readers they have.
readers = {"XDMFReader": "FileNames", "Xdmf3ReaderS": "FileName", "Xdmf3ReaderT": "FileName"}
available = [name for name in readers if hasattr(simple, name)]
assert available, "This ParaView has no XDMF reader."
for name in available:
    check(getattr(simple, name)(**{readers[name]: [str(folder / "statistics.xdmf")]}))
print("read by", ", ".join(available))
