using ClusterFlow.Tests.Support;

namespace ClusterFlow.Tests.IO.Cases;

/// <summary>Each check of the reader names its key and its cause.</summary>
internal sealed class RefusalTests
{
    [TestCase("grid.cells", "PATH=VALUE")]
    [TestCase("grid..cells=1", "PATH=VALUE")]
    [TestCase("grid.cells[2]=4", "grid.cells is a list of 2")]
    [TestCase("grid.cell=[4,4]", "--set grid.cell=[4,4]: grid.cell: Unknown key. Did you mean \"cells\"?")]
    [TestCase("outptu.snapshots=null", "outptu: Unknown key")]
    [TestCase("time={\"end\": 1, \"END\": 2}", "time.end: Duplicate key")]
    [TestCase("initial.velocity=[V,0]", "need double quotes")]
    [TestCase("define.ma=0.3", "Did you mean \"Ma\"? Letter case matters")]
    [TestCase("define.2x=1", "does not start with a digit")]
    [TestCase("define.a=[1]", "define.a: Expected a number or a formula, but found a list of 1")]
    [TestCase("title=[]", "title: Expected text")]
    [TestCase("fluid=null", "fluid: Missing")]
    [TestCase("fluid.substance=null", "fluid.substance: Missing")]
    [TestCase("fluid.substance=nitrogn", "Did you mean \"nitrogen\"?")]
    [TestCase("fluid.eos=peng-robison", "Did you mean \"peng-robinson\"?")]
    [TestCase("fluid.eos={}", "exactly one of")]
    [TestCase("fluid.eos.helmholtz=R * T", "both rho and T")]
    [TestCase("fluid.eos.coolprop=absent.json", "fluid.eos.coolprop: ")]
    [TestCase("fluid.gamma=1", "fluid.gamma: This must be above 1")]
    [TestCase("fluid.viscosity=-1e-5", "0 or more")]
    [TestCase("fluid.viscosity=huber", "The names here are: laesecke-muzny")]
    [TestCase("fluid.viscosity=rho_00", "Did you mean \"rho_0\"?")]
    [TestCase("fluid.conductivity=coolprop", "fluid.conductivity: coolprop transport needs a fluid file")]
    [TestCase("grid.cells=[]", "1, 2 or 3")]
    [TestCase("grid.cells=64", "1, 2 or 3")]
    [TestCase("grid.cells=[3e9,1]", "at most 100000000")]
    [TestCase("grid.max=[4,-1]", "grid.max[1]: This must be above grid.min[1], -1")]
    [TestCase("grid.max=[1e-300,2]", "double precision")]
    [TestCase("grid.stretching.y=sin(3*s)", "rise as s goes from 0 to 1")]
    [TestCase("grid.stretching.y=log(s)", "must be finite")]
    [TestCase("grid.stretching.z=s", "no z axis")]
    [TestCase("boundaries.y.min=wall", "boundaries.y.max: Missing")]
    [TestCase("""boundaries.y={"min": "slip", "max": {"type": "slip", "temperature": 300}}""", "Only a wall")]
    [TestCase("""boundaries.y={"min": "slip", "max": {"type": "wall", "temperature": 0}}""", "above 0")]
    [TestCase("""boundaries.y.min={"type": "wall", "temperature": 1, "heat_flux": 1}""", "not both")]
    [TestCase("initial.pressure=1e6", "not all three")]
    [TestCase("initial.density=null", "not only temperature")]
    [TestCase("initial.velocity=[1,2,3]", "a list of 2")]
    [TestCase("sources.bulk_mass_flux=[1,0]", "one axis with its number")]
    [TestCase("scheme.flux=ranocha", "scheme.flux: The flux ranocha is for ideal-gas only")]
    [TestCase("scheme.order=3", "one of 2, 4, 6, 8")]
    [TestCase("scheme=rk4", "scheme: Expected a section")]
    [TestCase("time.steps=null", "Give steps")]
    [TestCase("time.cfl=0.5", "--set time.steps=null")]
    [TestCase("time.dt=1e-5", "--set time.steps=null")]
    [TestCase("time={\"end\": 1, \"dt\": 1e-300}", "time.dt: This must be at least 1E-15")]
    [TestCase("time.end=0", "above 0")]
    [TestCase("scales.length=-1", "above 0")]
    [TestCase("output.diagnostics.every_minutes=1", "Unknown key")]
    [TestCase("output.checkpoints.keep=0", "whole number above 0")]
    [TestCase("output.snapshots.fields=[]", "Name a field")]
    [TestCase("output.snapshots.fields=[\"presure\"]", "Did you mean \"pressure\"?")]
    [TestCase("output.snapshots.volume=false", "would be empty")]
    [TestCase("output.snapshots.slices=[{}]", "one axis with a coordinate")]
    [TestCase("output.probes=[[5,0]]", "output.probes[0][0]: This must be inside the grid, from 0 to 4")]
    [TestCase("""output.probes=[{"name": "../a,b", "position": [0, 0]}]""", "ASCII letters")]
    [TestCase("""output.probes=[[0, 0], {"name": "probe_0", "position": [0, 0]}]""", "Another probe")]
    public void IsRefused(string assignment, string phrase) =>
        Assert.That(SampleCase.Refusal(assignment), Does.StartWith("sample.json").And.Contain(phrase));

    [Test]
    public void BulkMassFluxNeedsAPeriodicAxis() => Assert.That(
        SampleCase.Refusal("boundaries.y=slip", "sources.bulk_mass_flux.y=1"), Does.Contain("needs a periodic axis"));

    [Test]
    public void MessagesHoldNoControlCharacters() =>
        Assert.That(SampleCase.Refusal("fluid.eos=\u001b[2J"), Does.Not.Contain("\u001b"));
}
