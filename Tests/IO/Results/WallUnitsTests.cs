using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Results;

[Parallelizable(ParallelScope.All)]
internal sealed class WallUnitsTests
{
    /// <summary>
    /// With p = 1 and μ = T = 1 + y, the stress τ = 2 is uniform for u = 2 ln T. The upper wall moves, and the run is
    /// too short to change anything.
    /// </summary>
    private const string Couette = """
        {
          "fluid": {
            "substance": { "name": "unit", "molar_mass": 8.31446261815324 }, "eos": "ideal-gas", "gamma": 1.4,
            "viscosity": "T", "conductivity": 1
          },
          "grid": { "cells": [4, 64], "min": [0, 0], "max": [1, 1], "stretching": { "y": "s + s^2" } },
          "boundaries": { "y": {
            "min": { "type": "wall", "temperature": 1 },
            "max": { "type": "wall", "temperature": 2, "velocity": ["2 * log(2)", 0] } } },
          "initial": { "pressure": 1, "temperature": "1 + y", "velocity": ["2 * log(1 + y)", 0] },
          "scheme": { "order": 4 },
          "time": { "end": 1e-12, "steps": 1 },
          "output": { "statistics": true }
        }
        """;

    [Test]
    public void EachWallOfAHeatedCouetteFlowHasItsClosedForms()
    {
        using var folder = new TempFolder();
        var run = Executable.Alone.Finish(folder.Write("couette.json", Couette), folder["run"]);
        foreach (var (wall, atWall) in ((string, double)[])[("y_min", 1), ("y_max", 2)])
        {
            var table = Table.Read(run[$"wall-units-{wall}.csv"]);
            double Semilocal(double T) => Math.Sqrt(2 / T) / T;
            var exact = new Dictionary<string, Func<double, double>>
            {
                ["distance"] = T => Math.Abs(T - atWall),
                ["y_plus"] = T => Math.Abs(T - atWall) * Semilocal(atWall),
                ["u_plus"] = T => Math.Abs(2 * Math.Log(T / atWall)) / Math.Sqrt(2 * atWall),
                ["u_van_driest"] = T => Math.Sqrt(8) * Math.Abs(1 / Math.Sqrt(T) - 1 / Math.Sqrt(atWall)),
                ["y_star"] = T => Math.Abs(T - atWall) * Semilocal(T),
                ["u_star"] = T => Math.Abs(T - atWall) * Semilocal(T),
                ["re_tau_star"] = T => Semilocal(T) / 2,
                ["wall_heat_flux"] = _ => atWall == 1 ? -1 : 1,
                ["viscous_stress_xy_plus"] = _ => 1,
            };
            Assert.That(table["distance"], Has.Length.EqualTo(64).And.Ordered);
            foreach (var (name, value) in exact)
            {
                Assert.That(table[name], Is.EqualTo(table["y"].Select(y => value(1 + y))).Within(0.05).Percent, name);
            }
        }
    }

    /// <summary>A plate begins at x = 0.25 and slides at 3 x, and the shear on it is 1 + x.</summary>
    [Test]
    public void EachStationOfAPlateHasItsOwnUnits()
    {
        using var folder = new TempFolder();
        using var trial = new Trial(
            folder.Write("plate.json", Couette),
            "grid.cells=[16,8]", "fluid.viscosity=1", "boundaries.x=outflow", "boundaries.y.max=outflow",
            """boundaries.y.min=[{"type": "slip", "where": "x < 0.25"}, {"type": "wall", "velocity": ["3 * x", 0]}]""",
            """initial={"pressure": 1, "temperature": 1, "velocity": ["3 * x + (1 + x) * y", 0]}""");
        var table = Table.Read(trial.Finish("run")["wall-units-y_min.csv"]);

        Assert.That(table["x"].Distinct(), Is.EqualTo(Enumerable.Range(4, 12).Select(i => (i + 0.5) / 16)));
        Assert.That(table["wall_shear"], Is.EqualTo(table["x"].Select(x => 1 + x)).Within(1e-7));
        var linear = table["x"].Zip(table["y"], (x, y) => y * Math.Sqrt(1 + x));
        Assert.That(table["u_plus"], Is.EqualTo(linear).Within(1e-7));
    }
}
