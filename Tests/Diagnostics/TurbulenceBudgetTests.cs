using System.Text.Json;
using ClusterFlow.IO.Cases;
using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Diagnostics;

[Parallelizable(ParallelScope.All)]
internal sealed class TurbulenceBudgetTests
{
    private const string Wavy = """
        {
          "fluid": {
            "substance": { "name": "unit", "molar_mass": 8.31446261815324 }, "eos": "ideal-gas", "gamma": 1.4,
            "viscosity": "0.05 * T", "conductivity": 0.1
          },
          "grid": { "cells": [24, 64], "min": [0, -1], "max": ["2 * pi", 1], "stretching": { "y": "tanh(2*s - 1)" } },
          "boundaries": { "y": "wall" },
          "sources": { "body_force": ["0.3 * cos(x)", "0.2 * (1 - y^2) * sin(x)"] },
          "initial": {
            "density": "1 + 0.2 * cos(pi*y) + 0.3 * sin(x + sin(pi*y/2))",
            "temperature": "1 + 0.2 * cos(x) * sin(pi*y/2)",
            "velocity": ["cos(pi*y/2) * (1 + 0.5 * sin(x + y))", "sin(pi*y) * (0.1 + 0.4 * cos(x + 0.5))"]
          },
          "scheme": { "order": 6 },
          "time": { "end": 1, "steps": 1 },
          "output": { "statistics": { "budget": true } }
        }
        """;

    /// <summary>Each term from its definition in fluctuations, by tiny differences of the formulas.</summary>
    private const string Definitions = """
        import json, sys, numpy as np
        x, h = np.arange(48)[:, None] * np.pi / 24, 1e-4
        cos, sin, pi = np.cos, np.sin, np.pi
        rho = lambda x, y: 1 + 0.2 * cos(pi*y) + 0.3 * sin(x + sin(pi*y/2))
        T = lambda x, y: 1 + 0.2 * cos(x) * sin(pi*y/2)
        v = [lambda x, y: cos(pi*y/2) * (1 + 0.5 * sin(x + y)), lambda x, y: sin(pi*y) * (0.1 + 0.4 * cos(x + 0.5))]
        force = [lambda x, y: 0.3 * cos(x) + 0 * y, lambda x, y: 0.2 * (1 - y**2) * sin(x)]
        const = lambda c: lambda x, y: c
        times = lambda *fs: lambda x, y: np.prod(np.broadcast_arrays(*[f(x, y) for f in fs]), axis=0)
        plus = lambda *fs: lambda x, y: sum(f(x, y) for f in fs)
        minus = lambda f: times(const(-1), f)
        d = lambda f, k: lambda x, y: (f(x + h*(k==0), y + h*k) - f(x - h*(k==0), y - h*k)) / (2*h)
        mean = lambda f: lambda x, y: f(x, y).mean(0) + 0 * x
        favre = lambda f: lambda x, y: mean(times(rho, f))(x, y) / mean(rho)(x, y)
        prime = lambda f: plus(f, minus(mean(f)))
        each = lambda f: plus(f(0), f(1))
        w, p, div = [plus(u, minus(favre(u))) for u in v], times(rho, T), each(lambda k: d(v[k], k))
        tau = lambda i, j: times(const(0.05), T, plus(d(v[i], j), d(v[j], i), times(const(-2/3 * (i==j)), div)))
        K = times(const(0.5), rho, each(lambda i: times(w[i], w[i])))
        terms = {
            "production": minus(each(lambda i: times(rho, w[i], w[1], d(favre(v[i]), 1)))),
            "dissipation": minus(each(lambda i: each(lambda j: times(prime(tau(i, j)), d(prime(v[i]), j))))),
            "viscous_diffusion": d(each(lambda i: times(prime(tau(i, 1)), prime(v[i]))), 1),
            "turbulent_transport": minus(d(times(K, w[1]), 1)),
            "pressure_diffusion": minus(d(times(prime(p), prime(v[1])), 1)),
            "pressure_dilatation": times(prime(p), prime(div)),
            "mass_flux": plus(each(lambda i: times(w[i], d(mean(tau(i, 1)), 1))), minus(times(w[1], d(mean(p), 1)))),
            "convection": minus(d(times(favre(v[1]), K), 1)),
            "sources": each(lambda i: times(w[i], force[i])),
        }
        y = np.array(json.loads(sys.argv[1]))
        exact = {name: term(x, y).mean(0) for name, term in terms.items()}
        exact["residual"] = exact["rate"] = sum(exact.values())
        print(json.dumps({f"tke_{name}": values.tolist() for name, values in exact.items()}))
        """;

    /// <summary>
    /// The dissipation is the mean of two faces, so it and the viscous diffusion are of second order. Beside a wall,
    /// where the velocity's jump spans half a cell, they are of first.
    /// </summary>
    [Test]
    public void EveryTermConvergesToItsDefinition()
    {
        var (coarse, fine) = (Errors("[24,48]"), Errors("[48,96]"));
        Assert.That(fine, Has.Count.EqualTo(11));
        foreach (var (name, errors) in fine)
        {
            Assert.That(errors, Is.All.LessThan(0.01), name);
            Assert.That(errors[6..^6], Is.All.LessThan(Math.Max(coarse[name][3..^3].Max() / 3, 1e-7)), name);
        }
    }

    /// <summary>With v = (A sin z, 0, B cos x) in a uniform gas, the dissipation is μ (A² + B²)/2.</summary>
    [Test]
    public void AStirredBoxOnlyGainsAndDissipates()
    {
        using var flow = Sampled(
            "boundaries=null", """sources={"forcing": {"power": 0.1}}""",
            """grid={"cells": [32,4,32], "min": [0,0,0], "max": ["2*pi",1,"2*pi"]}""",
            """initial={"density": 2, "temperature": 1, "velocity": ["3 * sin(z)", 0, "4 * cos(x)"]}""");
        var budget = Columns(flow);
        Assert.That(budget["tke"].Single(), Is.EqualTo(25.0 / 4).Within(1e-13));
        foreach (var (name, values) in budget.Where(column => column.Key.StartsWith("tke_", StringComparison.Ordinal)))
        {
            double loss = name is "tke_dissipation" or "tke_residual" or "tke_rate" ? 0.05 * 25 / 2 : 0;
            double gain = name is "tke_sources" or "tke_residual" or "tke_rate" ? 2 * 0.1 : 0;
            Assert.That(values.Single(), Is.EqualTo(gain - loss).Within(1e-4 * loss + 1e-13), name);
        }
    }

    /// <summary>With ends on both axes, what fluctuates is the difference between two samples.</summary>
    [Test]
    public void TheTermsAddUpToTheSchemesRateWhereTheFlowDevelops()
    {
        using var flow = Sampled(
            "boundaries.x=slip", "grid.cells=[64,64]", "sources=null", "time={\"end\": 0.2, \"cfl\": 0.5}",
            "initial.density=1 + 0.2 * cos(pi*y) + 0.3 * cos(x)",
            """initial.velocity=["0.3 * sin(x) * cos(pi*y/2)", "0.2 * sin(pi*y) * cos(x)"]""");
        flow.Finish().Simulation.Statistics!.Sample(flow.Time, 1);
        var budget = Columns(flow);
        double scale = budget["tke_pressure_diffusion"].Max(Math.Abs);
        Assert.That(budget["tke_convection"].Max(Math.Abs), Is.GreaterThan(0.03 * scale));
        Assert.That(budget["tke_residual"], Is.EqualTo(budget["tke_rate"]).Within(0.01 * scale));
    }

    /// <summary>The model is so strong that neither of its terms could be missing or wrong unseen.</summary>
    [Test]
    public void WithAnEddyViscosityAndABulkForceTheTermsAddUpToo()
    {
        using var flow = Sampled("""les={"model": "vreman", "constant": 5}""", """sources={"bulk_mass_flux": 0.6}""");
        var budget = Columns(flow);
        string[] terms = ["tke_subgrid_dissipation", "tke_subgrid_diffusion", "tke_sources"];
        double least = terms.Min(name => budget[name].Max(Math.Abs));
        Assert.That(budget["tke_residual"][3..^3], Is.EqualTo(budget["tke_rate"][3..^3]).Within(0.02 * least));

        double[] faces = flow.Grid[1].Faces();
        double moved = budget["tke_subgrid_diffusion"].Select((value, j) => value * (faces[j + 1] - faces[j])).Sum();
        Assert.That(moved, Is.Zero.Within(1e-3 * least));
    }

    private static Dictionary<string, double[]> Errors(string cells)
    {
        using var flow = Sampled($"grid.cells={cells}");
        var found = Columns(flow);
        return Python.Json(Definitions, JsonSerializer.Serialize(flow.Grid[1].Centres()))
            .Deserialize<Dictionary<string, double[]>>()!
            .ToDictionary(
                term => term.Key,
                term => term.Value.Zip(found[term.Key], (a, b) => Math.Abs(a - b) / term.Value.Max(Math.Abs))
                    .ToArray());
    }

    private static Flow Sampled(params string[] overrides)
    {
        var flow = new Flow(CaseFile.Parse(Wavy, "wavy.json", overrides));
        flow.Simulation.Statistics!.Sample(0, 1);
        return flow;
    }

    private static Dictionary<string, double[]> Columns(Flow flow) =>
        flow.Simulation.Statistics!.Profiles().Columns.ToDictionary(column => column.Name, column => column.Values);
}
