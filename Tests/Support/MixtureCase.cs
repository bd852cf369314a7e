using ClusterFlow.IO.Cases;

namespace ClusterFlow.Tests.Support;

/// <summary>A wave in a supercritical binary mixture, for tests that change some things in it.</summary>
internal static class MixtureCase
{
    public const string Text = """
        {
          "fluid": { "species": ["CO2", "N2"], "eos": "peng-robinson" },
          "grid": { "cells": [32], "min": [0], "max": [1] },
          "initial": {
            "pressure": 1.5e7, "temperature": 330, "mass_fractions": { "CO2": "0.5 + 0.4 * sin(2 * pi * x)" }
          },
          "scheme": { "order": 4 },
          "time": { "end": 1e-3, "cfl": 0.4 }
        }
        """;

    /// <summary>Three species with every kind of end and most terms.</summary>
    public static string Everything => Repository.PathOf("Tests/Cases/mixture.json");

    public static Case With(params string[] overrides) => CaseFile.Parse(Text, "mixture.json", overrides);

    public static Flow Start(params string[] overrides) => new(With(overrides));
}
