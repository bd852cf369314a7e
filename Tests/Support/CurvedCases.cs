using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;

namespace ClusterFlow.Tests.Support;

/// <summary>Small cases on curved grids, of 6 steps with statistics, a probe and slices.</summary>
internal static class CurvedCases
{
    /// <summary>32 x 16 cells between r = 1 and 2, at the angle 2π s₁ + 0.4 s₂. The inner wall turns.</summary>
    public static string Ring => Repository.PathOf("Tests/Cases/ring.json");

    /// <summary>9 x 10 x 11 cells.</summary>
    public static string Wavy => Repository.PathOf("Tests/Cases/wavy.json");

    /// <summary>Makes the ring 2π deep, with walls at rest.</summary>
    public static string[] Extrusion =>
    [
        """grid={"cells": [32, 16, 8], "mapping": ["(1 + s2) * cos(angle)", "(1 + s2) * sin(angle)", "2*pi*s3"]}""",
        "boundaries.y=wall", "initial.velocity=null", "output.probes=[[0, 1.5, 2]]",
    ];

    public static Case RingWith(params string[] overrides) => CaseFile.Load(Ring, overrides);

    public static string Refusal(params string[] overrides) =>
        Assert.Throws<SetupException>(() => RingWith(overrides))!.Message;
}
