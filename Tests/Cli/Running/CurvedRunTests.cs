using System.Text.Json;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Cli.Running;

/// <summary>The files of runs on curved grids, and runs that go on from them.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class CurvedRunTests
{
    [Test]
    public void ARingIsWrittenInItsShapeAndKeepsItsBitsOnOtherRanks()
    {
        using var trial = new Trial(CurvedCases.Ring);
        var whole = KeepsItsBits(trial, "2x1");
        var first = Python.Datasets(whole.Snapshots[0]);
        var places = Enumerable.Range(0, 512).Select(k => (S1: (k % 32 + 0.5) / 32, S2: (k / 32 + 0.5) / 16)).ToList();
        var x = places.Select(s => (1 + s.S2) * Math.Cos(2 * Math.PI * s.S1 + 0.4 * s.S2)).ToList();
        Assert.That(first["x"], Is.EqualTo(x).Within(1e-14));
        Assert.That(first["x"].Zip(first["y"], double.Hypot), Is.EqualTo(places.Select(s => 1 + s.S2)).Within(1e-14));
        Assert.That(first["density"], Is.EqualTo(x.Select(at => 1 + 0.1 * at)).Within(1e-14));
        Assert.That(Table.Read(whole["statistics.csv"])["x"], Is.EqualTo(first["x"]));
        Assert.That(Python.Datasets(whole["statistics.h5"])["y"], Is.EqualTo(first["y"]));

        // The probe at r = 1.53 on the y axis has s = (0.216, 0.53), and the slice is the fifth ring.
        Assert.That(Table.Read(whole["probes.csv"])["probe_0.density"][0], Is.EqualTo(first["density"][8 * 32 + 6]));
        var ring = Python.Json(
            "import h5py, sys; print(h5py.File(sys.argv[1])['slice_y_4/x'][0, 0].tolist())", whole.Snapshots[0]);
        Assert.That(ring.Deserialize<double[]>(), Is.EqualTo(first["x"][128..160]));
    }

    [TestCase(false)]
    [TestCase(true)]
    [Category("Long")]
    public void BlocksKeepTheirBitsOnOtherRanks(bool isExtruded)
    {
        string[] extrusion =
        [
            .. CurvedCases.Extrusion, "output.statistics.spectra=true",
            """initial.turbulence={"spectrum": 1, "rms_velocity": 0.05}""",
        ];
        using var trial = isExtruded ? new Trial(CurvedCases.Ring, extrusion) : new Trial(CurvedCases.Wavy);
        KeepsItsBits(trial, "2x2");
    }

    [Test]
    [Category("Long")]
    public void AMeshFileRunsFromItsRecordAndGoesOnOnlyInItsOwnShape()
    {
        const string Ring = """
            import sys, numpy as np
            s2, s1 = np.meshgrid(np.linspace(0, 1, 17), np.linspace(0, 1, 33), indexing="ij")
            z = (1 + s2) * np.exp(1j * (2 * np.pi * s1 + 0.4 * s2))
            z[5, 7] += float(sys.argv[2])
            np.savetxt(sys.argv[1], np.append(z.real, z.imag), header="33 17", comments="")
            """;
        using var trial = new Trial(CurvedCases.Ring, "boundaries.y=wall");
        string mesh = $$"""grid={"file": "{{trial.Folder["ring.xyz"]}}"}""";
        Python.Run(Ring, trial.Folder["ring.xyz"], "0");
        trial.Run("run", "--set", mesh, "--stop-after", "3").Expect(75);
        string[] restart = ["--restart", trial["run"].Checkpoints[^1]];
        trial.Run("twisted", [.. restart, "--interpolate", "--set", "define.twist=0.1"])
            .ExpectRefusal("the mapping differs");
        var fine = trial.Finish("fine", [.. restart, "--interpolate", "--set", "grid.cells=[64, 24]"]).LastFields();

        // So soon, the density has barely moved from its first values.
        Assert.That(fine["density"], Is.EqualTo(fine["x"].Select(x => 1 + 0.1 * x)).Within(0.01));
        Python.Run(Ring, trial.Folder["ring.xyz"], "1e-6");
        trial.Run("run", "--set", mesh, "--resume").ExpectRefusal("corners elsewhere");
        Python.Run(Ring, trial.Folder["ring.xyz"], "0");
        Executable.Alone.Run(trial["run"]["case.json"], "--output", trial["run"].Path, "--resume").Expect(0);
    }

    private static RunFolder KeepsItsBits(Trial trial, string pencils)
    {
        var whole = trial.Finish("whole", "--threads", "1");
        trial.Run("parts", "--stop-after", "3", "--threads", "2").Expect(75);
        var launch = Executable.Under(MpiKind.OpenMpi, pencils == "2x2" ? 4 : 2);
        var parts = trial.Finish(launch, "parts", "--resume", "--pencils", pencils);
        RunAssert.SameResults(whole, parts);
        Assert.That(Python.Datasets(parts["statistics.h5"]), Is.EquivalentTo(Python.Datasets(whole["statistics.h5"])));
        return whole;
    }
}
