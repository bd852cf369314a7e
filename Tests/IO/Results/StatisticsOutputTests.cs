using System.Text.Json;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Results;

[Parallelizable(ParallelScope.All)]
internal sealed class StatisticsOutputTests
{
    [Test]
    public void CouetteFlowGivesItsClosedFormOnTheWalls()
    {
        // Linear profiles of velocity and temperature, too briefly for viscous heating to bend the latter.
        using var folder = new TempFolder();
        string couette = folder.Write(
            "couette.json",
            """
            {
              "fluid": { "substance": "CO2", "eos": "ideal-gas", "gamma": 1.4, "viscosity": 0.002, "conductivity": 3 },
              "grid": { "cells": [4, 16], "min": [0, 0], "max": [1, 2] },
              "boundaries": { "y": {
                "min": { "type": "wall", "temperature": 300 },
                "max": { "type": "wall", "temperature": 302, "velocity": [1, 0] } } },
              "initial": { "pressure": 1e5, "temperature": "300 + y", "velocity": ["y / 2", 0] },
              "time": { "end": 1e-4, "steps": 10 },
              "output": { "statistics": { "start_time": 4.5e-5, "every_steps": 2 } }
            }
            """);
        var run = Executable.Alone.Finish(couette, folder["run"]);

        var profiles = Table.Read(run["statistics.csv"]);
        Assert.That(profiles["y"], Is.EqualTo(Enumerable.Range(0, 16).Select(j => (j + 0.5) / 8)));
        Assert.That(profiles["velocity_x"], Is.EqualTo(profiles["y"].Select(y => y / 2)).Within(1e-8));
        var summary = JsonElement.Parse(File.ReadAllText(run["statistics.json"]));
        double Wall(string wall, string name) =>
            summary.GetProperty("walls").GetProperty(wall).GetProperty(name).GetDouble();
        double density = 1e5 / (8.31446261815324 / 0.0440098 * 300);
        Assert.That(summary.GetProperty("averaging_time").GetDouble(), Is.EqualTo(5.5e-5).Within(1e-18));
        Assert.That(Wall("y_min", "shear"), Is.EqualTo(0.001).Within(1e-3).Percent);
        Assert.That(Wall("y_min", "heat_flux"), Is.EqualTo(-3).Within(1e-3).Percent);
        Assert.That(Wall("y_max", "heat_flux"), Is.EqualTo(3).Within(1e-3).Percent);
        Assert.That(
            Wall("y_min", "friction_reynolds_number"),
            Is.EqualTo(Math.Sqrt(0.001 * density) / 0.002).Within(1e-3).Percent);
    }

    [Test]
    public void AProbeReadsItsCellOfTheSnapshot()
    {
        using var trial = new Trial(
            Trial.Lopsided,
            "output.probes={\"every_steps\": 20, \"points\": [{\"name\": \"far\", \"position\": [0.2, 0.7, 1.1]}]}");
        var run = trial.Finish(Executable.Under(MpiKind.OpenMpi, 2), "run");

        var probes = Table.Read(run["probes.csv"]);
        var fields = run.LastFields();
        Assert.That(probes["step"], Is.EqualTo(new[] { 0, 20, 30 }));
        foreach (string name in fields.Keys.Except(["x", "y", "z", "time"]))
        {
            Assert.That(
                probes[$"far.{name}"][^1],
                Is.EqualTo(fields[name][(8 * 7 + 6) * 13 + 2]).Within(1e-11).Percent);
        }
    }
}
