using ClusterFlow.Solver.Fields;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Terms;

namespace ClusterFlow.Solver.Stepping;

/// <summary>
/// Applies a <see cref="RandomForcing"/> after each step. The velocity gains b (g − ḡ), where g is the pattern and ḡ
/// its mean over the mass, so that momentum is kept. The kinetic energy that this adds is quadratic in b, which is
/// chosen to make it the power times the step (Mac Low 1999). So a fluid at rest gets its share too.
/// </summary>
internal sealed class Stirring
{
    private readonly RandomForcing term;
    private readonly DiscreteFlow flow;
    private readonly Subdomain subdomain;
    private readonly Lazy<(Sweep Sweep, Sums Sums)[]> patterns;
    private readonly Lazy<Sweep> push;

    public Stirring(RandomForcing term, DiscreteFlow flow, Subdomain subdomain)
    {
        (this.term, this.flow, this.subdomain) = (term, flow, subdomain);
        patterns = new(() => [.. term.Pattern.Waves.Chunk(WavesPerSweep).Select(PatternSweep)]);
        push = new(() => subdomain.Compile(Push()));
    }

    private int Dimensions => flow.Grid.Dimensions;

    private int WavesPerSweep => Slots.FreeCount / (2 * Dimensions);

    private IEnumerable<Field> Momenta => Field.Momentum.Take(Dimensions);

    private Expr Density => flow.Slots.State(Field.Density).Value;

    private Expr[] Momentum => [.. Momenta.Select(entry => flow.Slots.State(entry).Value)];

    /// <summary>Register 1 is idle between steps, and holds g.</summary>
    private Source[] Pattern => [.. Momenta.Select(entry => flow.Slots.Register(1, entry))];

    /// <summary>Gives the state the work of a step that began at some time. Collective.</summary>
    public void Apply(double time, double dt)
    {
        var amplitudes = term.Pattern.AmplitudesAt(time + dt / 2).Chunk(2 * WavesPerSweep);
        foreach (var (pattern, vectors) in patterns.Value.Zip(amplitudes))
        {
            Run(pattern.Sweep, vectors.SelectMany(vector => vector));
        }

        var (results, sums) = patterns.Value[^1];
        double mass = results[sums.Mass];
        double[] mean = [.. sums.Pattern.Select(sum => results[sum] / mass)];
        double linear = results[sums.Alignment] - mean.Zip(sums.Momentum, (g, sum) => g * results[sum]).Sum();
        double quadratic = results[sums.Square] - mass * mean.Sum(g => g * g);

        // Of the two roots the smaller disturbs the flow less.
        double work = term.Power * mass * dt;
        double root = Math.CopySign(Math.Sqrt(linear * linear + 2 * quadratic * work), linear);
        Run(push.Value, [2 * work / (linear + root), .. mean]);
    }

    private void Run(Sweep sweep, IEnumerable<double> parameters)
    {
        foreach (var (index, value) in parameters.Index())
        {
            subdomain.Set(Slots.Free(index), value);
        }

        subdomain.RunWithoutHalo(sweep);
    }

    /// <summary>Adds some waves to g. The sweep with the last of them makes the sums.</summary>
    private (Sweep, Sums) PatternSweep(Index3[] waves, int number)
    {
        Expr[] shapes = [.. waves.Select(Phasor).SelectMany(phasor => (Expr[])[phasor.Cos, phasor.Sin])];
        Expr[] g = [.. Pattern.Select((earlier, axis) => (number > 0 ? earlier.Value : 0)
            + Sum(shapes.Select((shape, index) => Slots.Free(Dimensions * index + axis).Value * shape)))];
        var sums = new Sums(
            Reduction.Total(Density),
            [.. Momentum.Select(Reduction.Total)],
            [.. g.Select(part => Reduction.Total(Density * part))],
            Reduction.Total(Dot(g, Momentum)),
            Reduction.Total(Density * Dot(g, g)));
        bool isLast = waves[^1] == term.Pattern.Waves[^1];
        Reduction[] needs = isLast ? [sums.Mass, .. sums.Momentum, .. sums.Pattern, sums.Alignment, sums.Square] : [];
        return (subdomain.Compile(new Pipeline("forcing pattern", [.. Pattern.Zip(g)], needs)), sums);
    }

    /// <summary>The cosine and sine of k·x, from those along each axis by the addition theorems.</summary>
    private (Expr Cos, Expr Sin) Phasor(Index3 wave) =>
        flow.Mesh.ActiveAxes.Aggregate((Cos: (Expr)1, Sin: (Expr)0), (before, axis) =>
        {
            int periods = wave[axis.Number];
            double Angle(int cell) => 2 * Math.PI * Math.Abs(periods) * (cell + 0.5) / axis.Axis.Cells;
            var cos = axis.Table(cell => Math.Cos(Angle(cell)));
            var sin = Math.Sign(periods) * axis.Table(cell => Math.Sin(Angle(cell)));
            return (before.Cos * cos - before.Sin * sin, before.Sin * cos + before.Cos * sin);
        });

    /// <summary>The internal energy stays as it is, and with it the temperature.</summary>
    private Pipeline Push()
    {
        Expr[] gain = [.. Pattern.Select((g, axis) => Slots.Free(0).Value * (g.Value - Slots.Free(1 + axis).Value))];
        var change = Amounts.OfFlow(
            0, gain.Select(v => Density * v), Dot(gain, Momentum) + 0.5 * Density * Dot(gain, gain));
        var stores = Momenta.Append(Field.Energy)
            .Select(field => (flow.Slots.State(field), flow.Slots.State(field).Value + change[field]));
        return new Pipeline("forcing", [.. stores]);
    }

    /// <summary>Over the cells, which are all alike: ρ, ρv, ρg, ρv·g and ρg².</summary>
    private sealed record Sums(
        Reduction Mass, Reduction[] Momentum, Reduction[] Pattern, Reduction Alignment, Reduction Square);
}
