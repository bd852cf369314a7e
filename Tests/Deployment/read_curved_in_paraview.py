"""Opens each XDMF file of a run on a curved grid with ParaView's XDMF Reader: the points must be the files' own."""
import pathlib
import sys

import h5py
import numpy as np
from paraview import simple
from paraview.vtk.util.numpy_support import vtk_to_numpy

folder = pathlib.Path(sys.argv[1])
last = max(folder.glob("snapshots/*.h5"))
sources = {"snapshots": (last, "/"), "statistics": (folder / "statistics.h5", "/")}
sources |= {path.stem: (last, path.stem) for path in folder.glob("slice*.xdmf")}

for stem, (path, group) in sources.items():
    with h5py.File(path) as file:
        reader = simple.XDMFReader(FileNames=[str(folder / f"{stem}.xdmf")])
        reader.UpdatePipeline(file.attrs["time"])
        data = reader.GetClientSideObject().GetOutputDataObject(0)
        while data.IsA("vtkMultiBlockDataSet"):
            data = data.GetBlock(0)
        stored = file[group]
        assert data.IsA("vtkStructuredGrid"), data.GetClassName()
        assert tuple(np.diff(data.GetExtent())[::2] + 1) == stored["x"].shape[::-1]
        points = vtk_to_numpy(data.GetPoints().GetData()).T
        np.testing.assert_allclose(points, [stored[axis][...].ravel() for axis in "xyz"], atol=1e-6)
        density = vtk_to_numpy(data.GetPointData().GetArray("density"))
        np.testing.assert_array_equal(density, stored["density"][...].ravel())
print("read", ", ".join(sources))
