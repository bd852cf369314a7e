using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.Terms;

[Parallelizable(ParallelScope.All)]
internal sealed class ShockTests
{
    private static readonly Dictionary<string, (RiemannProblem Problem, double End)> Tubes = new()
    {
        ["Sod"] = (new((1, 0, 1), (0.125, 0, 0.1)), 0.2),
        ["Lax"] = (new((0.445, 0.698, 3.528), (0.5, 0, 0.571)), 0.13),
        ["blast"] = (new((1, 0, 1000), (1, 0, 0.01)), 0.012),
    };

    [Test]
    public void TheExactSolverHasTorosStarPressures()
    {
        Assert.That(Tubes["Sod"].Problem.StarPressure, Is.EqualTo(0.30313).Within(5e-6));
        Assert.That(Tubes["blast"].Problem.StarPressure, Is.EqualTo(460.894).Within(5e-4));
    }

    // A captured contact converges in the mean at order 1/2 at the least.
    [Test]
    public void AShockTubeConvergesToItsExactSolution(
        [Values("Sod", "Lax", "blast")] string name, [Values(2, 4, 6, 8)] int order)
    {
        var (problem, end) = Tubes[name];
        var exact = problem.Density();
        double Error(int cells)
        {
            using var flow = Flow.Of(
                "jobs/sod.json", $"grid.cells=[{cells}]", $"scheme.order={order}", $"time.end={end}",
                $"define.rho_L={problem.Left.Rho}", $"define.u_L={problem.Left.U}", $"define.p_L={problem.Left.P}",
                $"define.rho_R={problem.Right.Rho}", $"define.u_R={problem.Right.U}", $"define.p_R={problem.Right.P}");
            double[] expected = [.. flow.Grid[0].Centres().Select(x => exact((x - 0.5) / end))];
            return flow.Finish()["density"].Zip(expected, (a, b) => Math.Abs(a - b)).Sum() / expected.Sum();
        }

        var (coarse, middle, fine) = (Error(125), Error(500), Error(2000));
        TestContext.Out.WriteLine($"{name}, order {order}: {coarse:E2} {middle:E2} {fine:E2}");
        Assert.That(middle, Is.LessThan(coarse / 2));
        Assert.That(fine, Is.LessThan(middle / 2).And.LessThan(0.02));
    }

    [Test]
    public void AShockInDenseCarbonDioxideMeetsTheRankineHugoniotConditions([Values(2, 6)] int order)
    {
        using var flow = Flow.Of(
            "jobs/sod.json", "fluid.eos=kunz-wagner", "grid.cells=[1600]", $"scheme.order={order}", "time.end=8e-4",
            "define.rho_L=750", "define.p_L=6e7", "define.rho_R=250", "define.p_R=9e6");
        flow.Finish();
        var (rho, u, p, e) = (flow["density"], flow["velocity_x"], flow["pressure"], flow["internal_energy"]);
        int shock = Array.FindLastIndex(u, speed => speed > u.Max() / 2);
        var (behind, ahead) = (shock - 80, shock + 80);
        double speed = (flow.Grid[0].Faces()[shock + 1] - 0.5) / flow.Time;
        double[] Fluxes(int i) =>
        [
            rho[i] * (speed - u[i]),
            p[i] + rho[i] * Math.Pow(speed - u[i], 2),
            e[i] - e[ahead] + p[i] / rho[i] + Math.Pow(speed - u[i], 2) / 2,
        ];
        Assert.That(p[behind] / p[ahead], Is.GreaterThan(1.5));
        Assert.That(Fluxes(behind), Is.EqualTo(Fluxes(ahead)).Within(0.5).Percent);
    }

    [Test]
    public void LaxFriedrichsMakesTheEntropyThatItReportsAndNeverLess(
        [Values("ideal-gas", "van-der-waals", "peng-robinson", "kunz-wagner")] string eos, [Values(2, 8)] int order)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            double size = Math.Pow(0.6, seed);
            using var flow = Flow.Of(
                "Tests/Reference/runs/lopsided-2d-ideal-gas.json",
                $"fluid={{\"substance\": \"CO2\", \"eos\": \"{eos}\"}}",
                "scheme.dissipation=lax-friedrichs", $"scheme.order={order}",
                $"initial.density=rho_c * (0.8 + {size} * 0.7 * random({seed}))",
                $"initial.temperature=T_c * (1.6 + {size} * 0.55 * random({seed + 100}))",
                $"initial.velocity=[\"{size} * 300 * random({seed + 200})\", \"{size} * 300 * random({seed + 300})\"]");
            var row = flow.Measure();
            Assert.That(row["shock_entropy_production"], Is.Positive);
            Assert.That(row["entropy_rate"], Is.EqualTo(row["shock_entropy_production"]).Within(1e-6).Percent);
        }
    }

    [Test]
    public void AnAdaptiveStepRespectsTheDissipation()
    {
        using var flow = new Flow(Flow.Lopsided(
            "fluid={\"substance\": \"CO2\", \"eos\": \"ideal-gas\"}", "initial.density=400 + 200 * random(1)",
            "scheme={\"dissipation\": \"shock\", \"integrator\": \"rk4\"}", "time={\"end\": 2e-9, \"cfl\": 1.6}"));
        Assert.That(flow.Finish()["density"], Is.All.InRange(200, 600));
    }

    [Test]
    public void ASmoothWaveIsLeftAlone()
    {
        string[] shorter = ["time.end=0.002", "time.steps=200", "scheme.order=6"];
        using var plain = Flow.Of("jobs/density-wave.json", shorter).Finish();
        using var guarded = Flow.Of("jobs/density-wave.json", [.. shorter, "scheme.dissipation=shock"]).Finish();
        Assert.That(guarded.Measure()["shock_entropy_production"], Is.Zero);
        Assert.That(guarded["density"], Is.EqualTo(plain["density"]).Within(1e-9).Percent);
    }

    // Behind Sod's shock u = 0.92745 (Toro, table 4.3). Extrapolation is not exactly transparent to a subsonic outflow.
    [Test]
    public void AShockLeavesThroughAnOutflow([Values(2, 6)] int order)
    {
        using var flow = Flow.Of("jobs/sod.json", "time.end=0.4", $"scheme.order={order}").Finish();
        Assert.That(flow["velocity_x"][240..], Is.All.EqualTo(0.92745).Within(5).Percent);
    }
}
