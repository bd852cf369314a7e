using ClusterFlow.Tests.Support;
using MathNet.Numerics.RootFinding;

namespace ClusterFlow.Tests.Terms;

/// <summary>Shocks and interfaces between pure species.</summary>
internal sealed class MixtureShockTests
{
    /// <summary>Sod's tube with helium on the right, against the exact solution (Toro 2009, chapter 4).</summary>
    [TestCase("shock", "conservative", 0.01, 1e-12)]
    [TestCase("shock", "pressure", 0.01, 1e-12)]
    [TestCase("lax-friedrichs", "conservative", 0.03, 0.02)]
    public void TwoGasesMeetTheExactSolution(string dissipation, string interfaces, double tolerance, double undershoot)
    {
        using var flow = MixtureCase.Start(
            """fluid={"species": ["N2", "He"], "eos": "ideal-gas"}""", "grid.cells=[200]", "boundaries.x=outflow",
            """initial={"density": "if(x < 0.5, 1, 0.125)", "pressure": "if(x < 0.5, 1e5, 1e4)"}""",
            """initial.mass_fractions={"N2": "x < 0.5"}""", "time.end=6e-4",
            $$"""scheme={"order": 6, "integrator": "ssp3", "dissipation": "{{dissipation}}"}""",
            $"scheme.interfaces={interfaces}").Finish();
        static double AfterFan(double p) => 5 * Math.Sqrt(1.4e5) * (1 - Math.Pow(p / 1e5, 1.0 / 7));
        static double AfterShock(double p) => (p - 1e4) * Math.Sqrt(0.75 / 0.125 / (p + 0.25 * 1e4));
        double pressure = Brent.FindRoot(p => AfterFan(p) - AfterShock(p), 1e4, 1e5);
        int contact = (int)(200 * (0.5 + 6e-4 * AfterFan(pressure)));
        var around = (contact - 20)..(contact + 20);

        Assert.That(flow["pressure"][around], Is.All.EqualTo(pressure).Within(100 * tolerance).Percent);
        Assert.That(flow["velocity_x"][around], Is.All.EqualTo(AfterFan(pressure)).Within(100 * tolerance).Percent);
        Assert.That(flow["mass_fraction_N2"].Count(Y => Y > 0.5), Is.EqualTo(contact).Within(200 * tolerance));
        Assert.That(flow["mass_fraction_N2"], Is.All.InRange(-undershoot, 1 + undershoot));
    }

    /// <summary>
    /// A slab of liquid-like oxygen in warm methane and hydrogen moves a quarter of the way round. A conservative
    /// scheme doubles its pressure. KEEP-DG's mean densities answer to ripples in the traces, which makes weak sound.
    /// </summary>
    [TestCase("peng-robinson", "keep-q", 0.01)]
    [TestCase("peng-robinson", "keep-dg", 0.1)]
    [TestCase("kunz-wagner", "keep-dg", 0.1, Category = "Long")]
    public void ATranscriticalInterfaceKeepsItsPressure(string equation, string flux, double percent)
    {
        using var flow = MixtureCase.Start(
            $$"""fluid={"species": ["O2", "H2", "CH4"], "eos": "{{equation}}"}""", "grid.cells=[48]", "time.end=2.5e-3",
            """define={"slab": "abs(x - 0.5) < 0.25"}""",
            """initial={"pressure": 1.5e7, "temperature": "if(slab, 120, 300)", "velocity": [100]}""",
            """initial.mass_fractions={"O2": "slab", "H2": "0.1 * (1 - slab)"}""",
            """scheme={"order": 4, "integrator": "ssp3", "dissipation": "shock", "interfaces": "pressure"}""",
            $"scheme.flux={flux}");
        var first = flow.Measure();
        var last = flow.Finish().Measure();

        Assert.That(flow["pressure"], Is.All.EqualTo(1.5e7).Within(percent).Percent);
        foreach (string name in (string[])["O2", "H2", "CH4"])
        {
            Assert.That(last[$"mass_{name}"], Is.EqualTo(first[$"mass_{name}"]).Within(1e-12).Percent);
            Assert.That(flow[$"mass_fraction_{name}"], Is.All.InRange(-1e-12, 1 + 1e-12));
        }
    }

    /// <summary>The front is not resolved, so the pressure is carried there, and must rise as by the energy.</summary>
    [Test]
    public void DiffusionRaisesTheCarriedPressureAsItDoesTheEnergys()
    {
        double[] Rise(string interfaces)
        {
            using var flow = MixtureCase.Start(
                "initial.mass_fractions.CO2=if(abs(x - 0.5) < 0.25, 0.9, 0.2)", "fluid.diffusivity=1",
                "scheme.dissipation=shock", $"scheme.interfaces={interfaces}", """time={"end": 1e-7, "steps": 1}""");
            return [.. flow.Finish()["pressure"].Select(p => p - 1.5e7)];
        }

        double[] expected = Rise("conservative");
        Assert.That(expected.Max(), Is.GreaterThan(100));
        Assert.That(Rise("pressure"), Is.EqualTo(expected).Within(1e-3 * expected.Max()));
    }
}
