using ClusterFlow.Decomposition;

namespace ClusterFlow.Tests.Boundaries;

/// <summary>What the reader says of ends that are wrong or fragile.</summary>
internal sealed class EndInputTests
{
    private const string Inflow = """boundaries.x.min={"type": "inflow", "velocity": [0.3, 0], "temperature": 1}""";
    private const string Eddies = """boundaries.x.min.turbulence={"intensity": 0.1, "length": 0.3}""";

    [TestCase("needs one of velocity and mass_flux", "boundaries.x.min=inflow")]
    [TestCase("needs one of velocity and mass_flux", Inflow, "boundaries.x.min.mass_flux=1")]
    [TestCase("needs a temperature or a density", Inflow, "boundaries.x.min.temperature=null")]
    [TestCase("takes no velocity", Inflow, "boundaries.x.min.total_pressure=1")]
    [TestCase("go together", """boundaries.x.min={"type": "inflow", "total_pressure": 1}""")]
    [TestCase("not only pressure", "boundaries.x.max.type=far-field")]
    [TestCase("Only an inflow takes mass_flux", "boundaries.x.max.mass_flux=1")]
    [TestCase("cannot be negative", "boundaries.x.max.relaxation=-1")]
    [TestCase("at least one patch", "boundaries.x.min=[]")]
    [TestCase("only the last patch needs none", """boundaries.x.min=["wall", "slip"]""")]
    [TestCase("No patch applies at x = 0, y = 0.5625", """boundaries.x.min=[{"type": "slip", "where": "y < 0.5"}]""")]
    [TestCase("Give one of stresses", Inflow, """boundaries.x.min.turbulence={"length": 1}""")]
    [TestCase("whole number", Inflow, Eddies, "boundaries.x.min.turbulence.seed=0.5")]
    [TestCase("speed at which the eddies enter", Inflow, Eddies, """boundaries.x.min.velocity=["t", 0]""")]
    [TestCase("no z axis", Inflow, """boundaries.x.min.turbulence={"stresses": {"zz": 1}, "length": 1}""")]
    [TestCase("No flow has", Inflow, """boundaries.x.min.turbulence={"stresses": {"xx": 1, "xy": 1}, "length": 1}""")]
    public void AMistakeIsRefused(string message, params string[] overrides) => Assert.That(
        () => Tube.With([Tube.Square(8, 8), .. overrides]),
        Throws.TypeOf<SetupException>().With.Message.Contains(message));

    [TestCase("Use an inflow or a far-field", "initial.velocity=[0.3, 0]")]
    [TestCase("only friction", """boundaries.x.min={"type": "outflow", "pressure": 1}""")]
    [TestCase("No outflow holds a pressure", Inflow, "boundaries.x.max=outflow")]
    [TestCase("cannot leave", Inflow, "boundaries.x.max=slip")]
    [TestCase("supersonic, at Mach 2", Inflow, "boundaries.x.min.velocity=[2, 0]")]
    [TestCase("subsonic, at Mach 0.3", Inflow, "boundaries.x.min.pressure=P")]
    [TestCase("points out of the domain", Inflow, "boundaries.x.min.velocity=[-0.3, 0]")]
    [TestCase("cannot carry eddies", Inflow, Eddies, "boundaries.x.min.turbulence.length=0.1")]
    [TestCase("has no cell", """boundaries.x.min=[{"type": "slip", "where": "y < 0.01"}, "outflow"]""")]
    [TestCase("no pressure to relax to", """boundaries.x.min={"type": "outflow", "relaxation": 1}""")]
    public void AFragileChoiceDrawsOneWarning(string message, params string[] overrides) =>
        Assert.That(Tube.With([Tube.Square(8, 8), .. overrides]).Warnings.Single(), Does.Contain(message));

    [TestCase(Inflow, Eddies)]
    [TestCase(Inflow, "boundaries.x.min.velocity=[2, 0]", "boundaries.x.min.pressure=P", "boundaries.x.max=outflow")]
    [TestCase("boundaries.x=outflow", "initial.velocity=[2, 0]")]
    [TestCase("boundaries.x=outflow", "boundaries.y=outflow")]
    public void ASoundChoiceDrawsNone(params string[] overrides) =>
        Assert.That(Tube.With([Tube.Square(8, 8), .. overrides]).Warnings, Is.Empty);
}
