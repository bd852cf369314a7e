using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Results;

[Parallelizable(ParallelScope.All)]
internal sealed class SpectraTests
{
    private const string Waves = """
        {
          "fluid": { "substance": "CO2", "eos": "ideal-gas" },
          "grid": { "cells": [6, 3, 8], "min": [0, 0, 0], "max": ["pi", 1, "4 * pi"] },
          "boundaries": { "y": "slip" },
          "initial": {
            "density": 1, "temperature": 300,
            "velocity": ["10 + 2 * y * sin(z) + cos(2 * z - pi / 2)", "3 * sin(z + pi / 3) + cos(2 * x)", 0]
          },
          "scalars": { "dye": { "initial": "5 * cos(4 * x)" } },
          "time": { "end": 1, "steps": 1 },
          "output": { "statistics": { "spectra": true } }
        }
        """;

    /// <summary>Along z the shortest wave has the wavenumber 2, and the modes lie ½ apart.</summary>
    [Test]
    public void EachWaveHasItsVarianceAtItsWavenumber()
    {
        using var flow = new Flow(CaseFile.Parse(Waves, "waves.json"));
        flow.Simulation.Evaluate(0);
        var statistics = flow.Simulation.Statistics!;
        statistics.Sample(0, 3);
        Dictionary<string, double[]> InTheMiddle(int k) => statistics.Spectra[k]
            .ColumnsIn(statistics.Spectra[k].Bins.With(1, 1, 2), statistics.Weight, statistics.Profiles())
            .ToDictionary();
        var (alongX, alongZ) = (InTheMiddle(0), InTheMiddle(1));

        Assert.That(alongZ["wavenumber"], Is.EqualTo([0, 0.5, 1, 1.5, 2]));
        Assert.That(alongZ["velocity_xx"], Is.EqualTo([0, 0, 1.0, 0, 2]).Within(1e-12));
        Assert.That(alongZ["velocity_xy"], Is.EqualTo([0, 0, 1.5, 0, 0]).Within(1e-12));
        Assert.That(alongZ["velocity_yy"], Is.EqualTo([1.0, 0, 9, 0, 0]).Within(1e-12));
        Assert.That(alongX["wavenumber"], Is.EqualTo([0, 2.0, 4, 6]));
        Assert.That(alongX["velocity_yy"], Is.EqualTo([2.25, 0.25, 0, 0]).Within(1e-12));
        Assert.That(alongX["dye"], Is.EqualTo([0, 0, 6.25, 0]).Within(1e-12));
    }

    /// <summary>Along y there are more ranks than cells along x to share out.</summary>
    [Test]
    [Category("Long")]
    public void OnAnyRanksTheyAreNumpysAndSumToTheStresses()
    {
        using var trial = new Trial(
            Trial.Lopsided,
            "grid.cells=[2,7,10]", "scheme.order=2", """time={"end": 1e-4, "steps": 4}""",
            """output={"statistics": {"every_steps": 2, "spectra": ["z", "y"]}, "snapshots": {"every_steps": 2}}""");
        var run = trial.Finish(Executable.Under(MpiKind.OpenMpi, 3), "run", "--pencils", "3x1");
        var means = Table.Read(run["statistics.csv"]);
        foreach (string axis in (string[])["y", "z"])
        {
            var spectra = Table.Read(run[$"spectra-{axis}.csv"]);
            double[] variances = [.. spectra["velocity_yz"].Select(density => density * spectra["wavenumber"][1])];
            var expected = Python.Json(
                """
                import h5py, numpy, sys
                v, w = (numpy.array([h5py.File(path)[f"velocity_{k}"][...] for path in sys.argv[2:]]) for k in "yz")
                mean = lambda field: numpy.average(field, 0, [1, 2, 1]).mean((0, 1))
                v, w = (numpy.moveaxis(u - mean(u).mean(), "tzyx".index(sys.argv[1]), -1) for u in (v, w))
                both = mean((numpy.fft.fft(v) * numpy.fft.fft(w).conj()).real) / v.shape[-1] ** 2
                print(numpy.bincount(abs(numpy.fft.fftfreq(len(both)) * len(both)).round().astype(int), both).tolist())
                """,
                [axis, .. run.Snapshots]).EnumerateArray().Select(value => value.GetDouble()).ToList();
            Assert.That(variances, Is.EqualTo(expected).Within(1e-10 * expected.Max(Math.Abs)));
            Assert.That(variances.Sum(), Is.EqualTo(means["reynolds_stress_yz"][0]).Within(1e-8).Percent);
            Assert.That(
                Math.Sqrt(spectra["pressure"].Sum() * spectra["wavenumber"][1]),
                Is.EqualTo(means["pressure_rms"][0]).Within(1e-8).Percent);
        }
    }

    [TestCase("y has ends", """output.statistics.spectra=["x", "y"]""")]
    [TestCase("z is stretched", """output.statistics.spectra=["z"]""", "grid.stretching.z=s + sin(2*pi*s) / 20")]
    [TestCase("the grid has none", "boundaries.x=slip", "boundaries.z=slip")]
    [TestCase("list of axes", "output.statistics.spectra=3")]
    [TestCase("named wavenumber", "scalars.wavenumber.initial=1")]
    public void WhatCannotBeGatheredIsRefused(string cause, params string[] overrides) => Assert.That(
        () => CaseFile.Parse(Waves, "waves.json", overrides),
        Throws.TypeOf<SetupException>().With.Message.Contains("statistics.spectra").And.Message.Contains(cause));
}
