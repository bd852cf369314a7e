using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Boundaries;

/// <summary>A line of gas at rest whose density, temperature and speed of sound are 1, for tests of its ends.</summary>
internal static class Tube
{
    public const double Pressure = 1 / 1.4;

    private const string Text = """
        {
          "define": { "P": "1 / 1.4" },
          "fluid": { "substance": { "molar_mass": "8.314462618 * 1.4" }, "eos": "ideal-gas", "gamma": 1.4 },
          "grid": { "cells": [40], "min": [0], "max": [1] },
          "boundaries": { "x": { "min": "outflow", "max": { "type": "outflow", "pressure": "P" } } },
          "initial": { "pressure": "P", "temperature": 1 },
          "scheme": { "order": 4 },
          "time": { "end": 1, "cfl": 0.7 }
        }
        """;

    public static Case With(params string[] overrides) => CaseFile.Parse(Text, "tube.json", overrides);

    public static Flow Run(params string[] overrides) => new Flow(With(overrides)).Finish();

    /// <summary>The override that makes it a unit square.</summary>
    public static string Square(int nx, int ny) =>
        $$"""grid={"cells": [{{nx}}, {{ny}}], "min": [0, 0], "max": [1, 1]}""";
}
