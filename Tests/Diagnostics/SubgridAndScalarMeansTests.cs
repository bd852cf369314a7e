using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Diagnostics;

[Parallelizable(ParallelScope.All)]
internal sealed class SubgridAndScalarMeansTests
{
    private const string Strained = """
        {
          "fluid": { "substance": { "name": "unit", "molar_mass": 8.31446261815324 }, "eos": "ideal-gas", "gamma": 2 },
          "grid": { "cells": [10, 10], "min": [0, 0], "max": [1, 2] },
          "boundaries": { "x": "slip", "y": "slip" },
          "initial": { "density": 2, "temperature": "100 + 5 * y", "velocity": ["3 * x", "-3 * y"] },
          "les": { "model": "vreman", "constant": 0.1, "prandtl": 0.5, "schmidt": 0.25 },
          "scalars": { "dye": { "initial": "7 * y", "diffusivity": 0.01 } },
          "time": { "end": 1, "steps": 1 },
          "output": { "statistics": true }
        }
        """;

    /// <summary>In a plane strain a, Vreman's viscosity is ρ c a Δx Δy/√2.</summary>
    [Test]
    public void APlaneStrainHasItsSubgridFluxes()
    {
        double mu = 2 * 0.1 * 3 * 0.1 * 0.2 / Math.Sqrt(2);
        using var flow = Sampled();
        Expect(flow, place: 5 * 10 + 4, new()
        {
            ["eddy_viscosity"] = mu,
            ["subgrid_stress_xx"] = 2 * mu * 3,
            ["subgrid_stress_yy"] = -2 * mu * 3,
            ["subgrid_stress_xy"] = 0,
            ["subgrid_dissipation"] = 4 * mu * 9,
            ["subgrid_heat_flux_x"] = 0,
            ["subgrid_heat_flux_y"] = -mu * 2 / 0.5 * 5,
            ["diffusive_dye_flux_y"] = -(2 * 0.01 + mu / 0.25) * 7,
        });
    }

    /// <summary>The scalar is named as the statistics name a factor of the flow.</summary>
    [Test]
    public void AScalarHasItsMomentsAndItsFluxFromEachWall()
    {
        using var flow = Sampled(
            "les=null", """scalars={"u": {"initial": "7 * y + 4 * sin(2*pi*x)", "diffusivity": "0.02 / rho"}}""",
            """boundaries={"y": {"min": {"type": "wall", "scalars": {"u": 0}}, "max": "wall"}}""",
            """initial={"density": "2 + sin(2*pi*x)", "temperature": 100, "velocity": [0, "3 * sin(2*pi*x)"]}""");
        Expect(flow, place: 2, new()
        {
            ["u"] = 3.5,
            ["u_rms"] = Math.Sqrt(8),
            ["reynolds_u_flux_y"] = 6,
            ["favre_u"] = 4.5,
            ["favre_u_rms"] = Math.Sqrt(8 - 1),
            ["favre_u_flux_y"] = 2 * (6 - 0.75),
            ["favre_u_flux_x"] = 0,
            ["diffusive_u_flux_y"] = -0.14,
        });
        var walls = flow.Simulation.Statistics!.Profiles().Walls;
        Assert.That(walls.Select(wall => wall.CarriedFluxes.Single().Flux), Is.EqualTo([-0.14, 0]).Within(1e-12));
    }

    /// <summary>Methane has no field of its own.</summary>
    [Test]
    public void EverySpeciesHasItsMomentsTheLastToo()
    {
        using var flow = Sampled(
            "les=null", "scalars=null", "boundaries.x=periodic",
            """fluid={"species": ["N2", "CH4"], "eos": "ideal-gas", "diffusivity": 0.01}""",
            "initial.temperature=300", """initial.velocity=[0, "3 * sin(2*pi*x)"]""",
            """initial.mass_fractions={"N2": "0.2 + 0.1 * y + 0.1 * sin(2*pi*x)"}""");
        Expect(flow, place: 2, new()
        {
            ["mass_fraction_N2"] = 0.25,
            ["favre_mass_fraction_CH4"] = 0.75,
            ["mass_fraction_CH4_rms"] = 0.1 / Math.Sqrt(2),
            ["favre_mass_fraction_N2_flux_y"] = 0.3,
            ["favre_mass_fraction_CH4_flux_y"] = -0.3,
            ["diffusive_mass_fraction_N2_flux_y"] = -0.002,
            ["diffusive_mass_fraction_CH4_flux_y"] = 0.002,
        });
    }

    [Test]
    public void AScalarThatWouldShareAColumnIsRefused() => Assert.That(
        () => CaseFile.Parse(Strained, "strained.json", "scalars.heat.initial=0"),
        Throws.TypeOf<ClusterFlow.Decomposition.SetupException>().With.Message.Contains("reynolds_heat_flux_x"));

    private static Flow Sampled(params string[] overrides)
    {
        var flow = new Flow(CaseFile.Parse(Strained, "strained.json", overrides));
        flow.Simulation.Evaluate(0);
        flow.Simulation.Statistics!.Sample(0, 1);
        return flow;
    }

    private static void Expect(Flow flow, int place, Dictionary<string, double> exact)
    {
        var columns = flow.Simulation.Statistics!.Profiles().Columns.ToDictionary(column => column.Name);
        foreach (var (name, value) in exact)
        {
            Assert.That(columns[name].Values[place], Is.EqualTo(value).Within(1e-12), name);
        }
    }
}
