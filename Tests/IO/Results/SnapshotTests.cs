using System.Xml.Linq;
using ClusterFlow.IO.Results;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Results;

[Parallelizable(ParallelScope.All)]
internal sealed class SnapshotTests
{
    [TestCase(null, "double", "float64")]
    [TestCase(null, "single", "float32")]
    [TestCase(MpiKind.OpenMpi, "single", "float32")]
    [TestCase(MpiKind.Mpich, "double", "float64")]
    public void H5pyFindsTheInitialFormulasInTheVolumeAndTheSlices(MpiKind? mpi, string precision, string type)
    {
        using var trial = new Trial(
            Trial.Lopsided,
            "time={\"end\": 1e-6, \"steps\": 1}",
            "grid.stretching.z=s + s^2",
            "boundaries.z={\"min\": {\"type\": \"slip\"}, \"max\": {\"type\": \"slip\"}}",
            "output.checkpoints=false",
            $"output.snapshots.precision={precision}",
            "output.snapshots.slices=[{\"x\": 0.2}, {\"y\": 0.7}, {\"z\": 0.01}]");
        var launch = Executable.Under(mpi, 2);
        var run = trial.Finish(launch, "run at 12:30, é");

        string found = Python.Run(
            """
            import h5py, sys, xml.etree.ElementTree as xml
            from numpy import allclose, arange, array_equal, cos, meshgrid, pi, sin
            run, kind = sys.argv[1:]
            with h5py.File(run + "/snapshots/step-00000000.h5") as file:
                s = (arange(10) + 0.5) / 10
                x, y, z = (arange(13) + 0.5) / 13, 0.8 * (arange(7) + 0.5) / 7, 1.3 * (s + s * s) / 2
                assert all(allclose(file[name], value, rtol=1e-14) for name, value in zip("xyz", (x, y, z)))
                c, b, a = meshgrid(2 * pi * z / 1.3, 2 * pi * y / 0.8, 2 * pi * x, indexing="ij")
                fields = {
                    "temperature": 304.1282 * (1.3 + 0.04 * sin(a + 1.1) * cos(b + 2) * sin(c + 2.9)),
                    "velocity_x": 15 + 20 * sin(a) * cos(b + 1),
                    "velocity_y": 5 + 15 * cos(b) * sin(c + 2),
                    "velocity_z": -5 + 10 * sin(c) * cos(a + 3),
                }
                for name, value in fields.items():
                    data, tolerance = file[name], 1e-12 if kind == "float64" else 1e-7
                    assert data.dtype == kind and data.shape == (10, 7, 13), name
                    assert allclose(data, value, rtol=tolerance, atol=tolerance), name
                    assert array_equal(file["slice_x_2"][name], data[:, :, 2:3]), name
                    assert array_equal(file["slice_y_6"][name], data[:, 6:7, :]), name
                    assert array_equal(file["slice_z_0"][name], data[0:1, :, :]), name
                assert list(file["slice_y_6/y"]) == [file["y"][6]]
                print(file.attrs["step"], file.attrs["time"], *(name for name in file if "slice" not in name))
            for series in "snapshots", "slice_x_2", "slice_y_6", "slice_z_0":
                items = list(xml.parse(f"{run}/{series}.xdmf").iterfind(".//DataItem[@Format='HDF']"))
                assert len(items) == 2 * (3 + 6 + 3), series
                for item in items:
                    path, name = item.text.split(":")
                    data = h5py.File(f"{run}/{path}")[name]
                    assert item.get("Dimensions") == " ".join(map(str, data.shape)), item.text
                    assert item.get("Precision") == str(data.dtype.itemsize), item.text
                joined = xml.parse(f"{run}/{series}.xdmf").find(".//Attribute[@Name='velocity']/DataItem")
                assert joined.get("Function") == "JOIN($0, $1, $2)", series
                assert [item.text[-10:] for item in joined] == ["velocity_x", "velocity_y", "velocity_z"], series
                assert joined.get("Dimensions") == joined[0].get("Dimensions") + " 3", series
            """,
            run.Path,
            type);
        Assert.That(
            found.Trim(),
            Is.EqualTo("0 0.0 density pressure temperature time velocity_x velocity_y velocity_z x y z"));
    }

    [Test]
    public void XarrayFindsTheAxesTimesAndUnitsOfACubeFromBothWriters()
    {
        using var trial = new Trial(Repository.PathOf("Tests/Deployment/lopsided.json"), "grid.cells=[4,4,4]");
        string found = Python.Run(
            """
            import itertools, sys, xarray
            from numpy import allclose
            for run, engine, group in itertools.product(sys.argv[1:], ("h5netcdf", "netcdf4"), (None, "slice_x_1")):
                flow = xarray.open_mfdataset(
                    run + "/snapshots/*.h5", combine="nested", concat_dim="time", engine=engine, group=group)
                assert allclose(flow.time, [0, 2e-4, 4e-4], rtol=1e-14, atol=0)
                assert all(field.dims == ("time", "z", "y", "x") for field in flow.values())
                plane = flow.density.sel(time=0).sel(x=2.1, method="nearest").load()
                assert abs(plane - (10 + 2.125 + 0.1 * plane.y + 0.01 * plane.z)).max() < 1e-13
                print(*(f"{name} [{flow[name].units}]" for name in sorted(flow.variables)))
            """,
            trial.Finish("alone").Path,
            trial.Finish(Executable.Under(MpiKind.Mpich, 2), "parallel").Path);
        Assert.That(found.Trim().Split('\n'), Has.Exactly(8).EqualTo(
            "density [kg m-3] pressure [Pa] temperature [K] time [s] " +
            "velocity_x [m s-1] velocity_y [m s-1] velocity_z [m s-1] x [m] y [m] z [m]"));
    }

    [Test]
    public void AVectorIsPaddedWithZerosAndLeftOutOfASinglePoint()
    {
        using var trial = new Trial(
            Repository.PathOf("Tests/Deployment/lopsided.json"),
            "grid={\"cells\": [12], \"min\": [1], \"max\": [4]}",
            "initial.velocity=[1]");
        var run = trial.Finish("run");
        Assert.That(File.ReadAllText(run["snapshots.xdmf"]), Does.Contain("JOIN($0, 0 * $0, 0 * $0)"));
        Assert.That(File.ReadAllText(run["slice_x_4.xdmf"]), Does.Contain("velocity_x").And.Not.Contain("JOIN"));
    }

    [Test]
    public void EveryBuiltInFieldHasUnitsAndAnyOtherIsAPureNumber()
    {
        var datasets = SnapshotFields.Datasets(SnapshotFields.Names, dimensions: 3);
        Assert.That(datasets.Where(name => DatasetUnits.OfBuiltIn(name) is null), Is.Empty);
        Assert.That(DatasetUnits.Of("mass_fraction_CO2"), Is.EqualTo("1"));
    }

    [Test]
    public void SlicesMayStandAloneAndATitleStaysText()
    {
        const string title = "<b>CO₂</b> & \"p\" [red] {0}";
        using var trial = new Trial(
            Trial.Lopsided,
            $"title={title}",
            "output.snapshots={\"every_time\": 4e-4, \"volume\": false, \"slices\": [{\"z\": 0}]}");
        Assert.That(trial.Run("run").Expect(0).Error, Does.Contain(title));

        var series = XDocument.Load(trial["run"]["slice_z_0.xdmf"]);
        Assert.That((string?)series.Descendants("Information").Single().Attribute("Value"), Is.EqualTo(title));
        Assert.That(
            series.Descendants("Time").Select(time => (double)time.Attribute("Value")!),
            Is.EqualTo(new[] { 0, 4e-4, 8e-4, 1e-3 }).Within(1e-18));
        Assert.That(trial["run"].LastFields().Keys, Is.EquivalentTo(new[] { "time", "x", "y", "z" }));
    }
}
