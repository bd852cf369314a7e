using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Initial;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using static ClusterFlow.Solver.Symbolic.Functions;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Initial;

internal sealed class FlowSamplerTests
{
    private const double R = Substance.MolarGasConstant / 0.0440098;

    private static readonly Expr X = Symbols.Position[0];
    private static readonly Expr Y = Symbols.Position[1];
    private static readonly Expr Z = Symbols.Position[2];

    // A plane holds more than one batch, and no whole number of them.
    private static readonly Grid Lopsided = new([new(37, 0, 37), new(19, 0, 38), new(3, -3, 0)]);
    private static readonly Grid Line = new([new(10, 0, 1)]);

    [Test]
    public void AnyTwoOfThreeGiveTheSameState([Range(0, 2)] int absent)
    {
        var (rho, T) = (1 + X + 0.1 * Y, 300 + Z * X + Symbols.Time);
        Expr?[] given = [rho, rho * R * T, T];
        given[absent] = null;
        var flow = new FlowFormulas([Y, 2, Z], given[0], given[1], given[2]);
        var state = Fill(Sampler("ideal-gas", Lopsided, flow), Whole(Lopsided), time: 5);

        // Cell (30, 17, 1) is at (30.5, 35, −1.5).
        double[] expected = [35, 35 * 35, 70, -52.5, 35 * (2.5 * R * 259.25 + 0.5 * (1225 + 4 + 2.25)), 259.25];
        Assert.That(state.Select(field => field[new(30, 17, 1)]), Is.EqualTo(expected).Within(1e-12).Percent);
    }

    [Test]
    public void ACellDoesNotDependOnTheBox()
    {
        var flow = new FlowFormulas([Symbols.Random(1), Symbols.Random(2), 0], null, 6e6 + 1e5 * X, 280 + Y);
        var sampler = Sampler("kunz-wagner", Lopsided, flow);
        var part = new Box(new(0, 5, 1), new(37, 12, 3));
        var (whole, piece) = (Fill(sampler, Whole(Lopsided)), Fill(sampler, part));
        foreach (var (all, some) in whole.Zip(piece))
        {
            Assert.That(Cells(part).Select(cell => some[cell]), Is.EqualTo(Cells(part).Select(cell => all[cell])));
        }

        Assert.That(sampler.Survey(part with { End = part.Start }).WaveRate, Is.Zero);
    }

    [Test]
    public void RandomNumbersAreUniformAndIndependent()
    {
        var flow = new FlowFormulas([Symbols.Random(0), Symbols.Random(1), Symbols.Random(0)], 1, null, 300);
        var state = Fill(Sampler("ideal-gas", Lopsided, flow), Whole(Lopsided));
        var (a, b) = (state[1].Values, state[2].Values);
        double fourSigma = 4 / Math.Sqrt(3.0 * a.Length);
        Assert.That(a, Is.EqualTo(state[3].Values).And.Unique.And.All.InRange(-1, 1));
        Assert.That(a.Average(), Is.Zero.Within(fourSigma));
        Assert.That(a.Average(value => value * value), Is.EqualTo(1.0 / 3).Within(fourSigma / 2));
        Assert.That(a.Zip(b, (u, v) => u * v).Average(), Is.Zero.Within(fourSigma / Math.Sqrt(3)));
        Assert.That(a.Zip(a.Skip(1), (u, v) => u * v).Average(), Is.Zero.Within(fourSigma / Math.Sqrt(3)));
    }

    [Test]
    public void TheWaveRateTakesEachCellsWidth()
    {
        var grid = new Grid([new(4, 0, 8), new(10, 0, 1) { Stretching = Square(Symbols.GridFraction) }]);
        var survey = Sampler("ideal-gas", grid, new([1000, -50], 1, null, 300)).Survey(Whole(grid));
        AssertClose(survey.WaveRate, (50 + Math.Sqrt(1.4 * R * 300)) / 0.01, 1e-13);
        Assert.That(survey.DomeWarning, Is.Null);
    }

    [Test]
    public void ErrorsAreRelativeMaximumNorms()
    {
        var sampler = Sampler("ideal-gas", Lopsided, new([3, 4, 0], 2 + Symbols.Time, null, 300));
        var state = Fill(sampler, Whole(Lopsided));
        using var alone = new SingleProcess();
        Assert.That(sampler.Errors(state, 0, alone), Is.EqualTo((0.0, 0.0, 0.0)));
        Assert.That(sampler.Errors(state, 2, alone), Is.EqualTo((0.5, 0.5, 0.5)));
        (state[3].Values[^1], state[4].Values[700]) = (2, double.NaN);
        Assert.That(sampler.Errors(state, 0, alone), Is.EqualTo((0.0, 0.25, double.NaN)));
    }

    [TestCase("van-der-waals", 420.84, null, 243.3, "mechanically unstable")]
    [TestCase("van-der-waals", 1100, null, 400, "outside the equation of state")]
    [TestCase("van-der-waals", 700, null, 200, "pressure that is not positive")]
    [TestCase("van-der-waals", 340, 1e6, null, "no mechanically stable single-phase state")]
    [TestCase("kunz-wagner", 467, null, 290, "two-phase dome")]
    [TestCase("ideal-gas", -1, null, 300, "density that is not positive")]
    [TestCase("ideal-gas", null, 0, 300, "pressure that is not positive")]
    [TestCase("ideal-gas", 1, null, double.NaN, "temperature that is not positive")]
    [TestCase("ideal-gas", double.PositiveInfinity, 1e5, null, "density that is not positive and finite")]
    public void ABadStateIsRefusedWithItsPlace(string name, double? rho, double? p, double? T, string phrase)
    {
        static Expr? Beyond(double good, double? bad) => bad is null ? null : If(X > 0.7, bad.Value, good);
        var sampler = Sampler(name, Line, new([0], Beyond(100, rho), Beyond(8e6, p), Beyond(400, T)));
        var error = Assert.Throws<SetupException>(() => sampler.Survey(Whole(Line)));
        Assert.That(error.Message, Does.Contain(phrase).And.Contain("x = 0.75 (density").And.Contain("temperature"));
    }

    [Test]
    public void BadVelocityAndTransportAreRefused()
    {
        var gas = new Fluid(Named("ideal-gas"));
        void Survey(Fluid fluid, Expr v) => new FlowSampler(fluid, Line, new([v], 1, null, 300)).Survey(Whole(Line));
        Assert.That(
            () => Survey(gas, Sqrt(0.5 - X)), Throws.TypeOf<SetupException>().With.Message.Contains("velocity"));
        Assert.That(
            () => Survey(gas with { Conductivity = 200 - Symbols.Temperature }, 0),
            Throws.TypeOf<SetupException>().With.Message.Contains("conductivity"));
    }

    // Span and Wagner (1996) have saturated vapour at 121.74 kg/m³ for 280 K.
    [TestCase(115, false)]
    [TestCase(130, true)]
    public void AMetastableStateIsReported(double rho, bool reported)
    {
        var survey = Sampler("kunz-wagner", Line, new([0], rho, null, 280)).Survey(Whole(Line));
        Assert.That(survey.DomeWarning, reported ? Does.Contain("two-phase dome").And.Contain("spans 121.") : Is.Null);
    }

    private static FlowSampler Sampler(string name, Grid grid, FlowFormulas flow) => new(new(Named(name)), grid, flow);

    private static Box Whole(Grid grid) => new(default, grid.Cells);

    private static IEnumerable<Index3> Cells(Box box) =>
        from z in Enumerable.Range(box.Start.Z, box.Size.Z)
        from y in Enumerable.Range(box.Start.Y, box.Size.Y)
        from x in Enumerable.Range(box.Start.X, box.Size.X)
        select new Index3(x, y, z);

    private static Field[] Fill(FlowSampler sampler, Box part, double time = 0)
    {
        string[] names = ["density", "momentum_x", "momentum_y", "momentum_z", "total_energy", "temperature"];
        Field[] state = [.. names.Select(name => new Field(name, part))];
        sampler.Fill(state, time);
        return state;
    }

    private sealed record Field(string Name, Box Part) : ILocalField
    {
        public double[] Values { get; } = new double[Part.Size.Volume];

        public Index3 GlobalSize => Lopsided.Cells;

        public double this[Index3 cell] =>
            Plane(cell.Z - Part.Start.Z)[cell.X - Part.Start.X + Part.Size.X * (cell.Y - Part.Start.Y)];

        public void Read(int plane, Span<double> values) => Plane(plane).CopyTo(values);

        public void Write(int plane, ReadOnlySpan<double> values) => values.CopyTo(Plane(plane));

        private Span<double> Plane(int plane) =>
            Values.AsSpan(plane * Part.Size.X * Part.Size.Y, Part.Size.X * Part.Size.Y);
    }
}
