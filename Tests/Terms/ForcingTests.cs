using System.Numerics;
using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;
using MathNet.Numerics.IntegralTransforms;

namespace ClusterFlow.Tests.Terms;

[Parallelizable(ParallelScope.All)]
internal sealed class ForcingTests
{
    private const int Cells = 24;

    private const string Square = """
        {
          "fluid": { "substance": { "name": "unit", "molar_mass": 8.314462618 }, "eos": "ideal-gas", "gamma": 1.4 },
          "grid": { "cells": [24, 24], "min": [0, 0], "max": ["2 * pi", "2 * pi"] },
          "initial": { "density": 2, "temperature": 50 },
          "sources": { "forcing": { "power": 0.1, "wavenumbers": [3, 9] } },
          "time": { "end": 1, "cfl": "auto" }
        }
        """;

    // Without viscosity the work stays kinetic, but for the sound that it raises, which is of the order of Ma².
    [TestCase("scheme.relaxation=false")]
    [TestCase("scheme.relaxation=true")]
    public void FromRestTheFluidGainsThePowerAndKeepsItsMomentumAndTotalEnergy(string setting)
    {
        using var flow = With(setting, "initial={\"pressure\": 1000, \"density\": \"2 + sin(x)\"}", "time.end=0.3");
        var (before, after) = (flow.Measure(), flow.Finish().Measure());
        Assert.That(after["kinetic_energy"] / after["mass"], Is.EqualTo(0.1 * flow.Time).Within(2).Percent);
        Assert.That(after["total_energy"], Is.EqualTo(before["total_energy"]).Within(1e-11).Percent);
        Assert.That((after["momentum_x"], after["momentum_y"]), Is.EqualTo((0.0, 0.0)).Within(1e-12));
        Assert.That(after["kinetic_energy_rate"] - after["pressure_dilatation"], Is.EqualTo(0.1 * after["mass"])
            .Within(1e-10));
    }

    // One step from rest leaves the pattern itself. Its 114 waves take two sweeps, and give the share to about a tenth.
    [TestCase(0, 1e-12)]
    [TestCase(0.3, 0.1)]
    [TestCase(1, 1e-12)]
    public void ThePatternHasItsBandAndItsShare(double share, double tolerance)
    {
        using var flow = With($"sources.forcing.dilatational_share={share}");
        flow.Step(1e-3);
        var (u, v) = (Transform(flow["velocity_x"]), Transform(flow["velocity_y"]));
        var (total, dilatational) = (0.0, 0.0);
        for (int index = 1; index < u.Length; index++)
        {
            static int Wavenumber(int place) => place > Cells / 2 ? place - Cells : place;
            var (kx, ky) = (Wavenumber(index % Cells), Wavenumber(index / Cells));
            double energy = Math.Pow(u[index].Magnitude, 2) + Math.Pow(v[index].Magnitude, 2);
            Assert.That(energy > 1e-20, Is.EqualTo(kx * kx + ky * ky is >= 9 and <= 81), $"{kx}, {ky}");
            total += energy;
            dilatational += Math.Pow((kx * u[index] + ky * v[index]).Magnitude, 2) / (kx * kx + ky * ky);
        }

        Assert.That(total / 2, Is.EqualTo(0.1 * 1e-3).Within(1e-10).Percent);
        Assert.That(dilatational / total, Is.EqualTo(share).Within(tolerance));
    }

    [Test]
    public void AnotherSeedGivesAnotherPattern()
    {
        using var first = With();
        using var second = With("sources.forcing.seed=2");
        first.Step(1e-3);
        second.Step(1e-3);
        double correlation = MathNet.Numerics.Statistics.Correlation.Pearson(first["velocity_x"], second["velocity_x"]);
        Assert.That(correlation, Is.Zero.Within(0.3));
    }

    [TestCase("sources.forcing.wavenumbers=[0.01, 0.02]", "The longest in this box has")]
    [TestCase("sources.forcing.wavenumbers=[3, 1]", "the least and the largest")]
    [TestCase("sources.forcing.dilatational_share=2", "between 0 and 1")]
    [TestCase("sources.forcing.power=null", "sources.forcing.power")]
    [TestCase("boundaries.y=slip", "all periodic")]
    public void AMistakeIsNamed(string setting, string words) =>
        Assert.That(SampleCase.Refusal("sources.forcing={\"power\": 1, \"seed\": 1}", setting), Does.Contain(words));

    private static Complex[] Transform(double[] values)
    {
        Complex[] spectrum = [.. values.Select(value => new Complex(value / values.Length, 0))];
        for (int pass = 0; pass < 2; pass++)
        {
            Complex[][] rows = [.. spectrum.Chunk(Cells)];
            Array.ForEach(rows, row => Fourier.Forward(row, FourierOptions.NoScaling));
            spectrum = [.. Enumerable.Range(0, spectrum.Length).Select(index => rows[index % Cells][index / Cells])];
        }

        return spectrum;
    }

    private static Flow With(params string[] overrides) => new(CaseFile.Parse(Square, "square.json", overrides));
}
