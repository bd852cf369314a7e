using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Fluids;

/// <summary>A fluid's properties at a list of states, computed with the solver's own arithmetic.</summary>
internal sealed class PropertyTable
{
    private static readonly Expr[] State = [Symbols.Density, Symbols.Temperature];

    private readonly Fluid fluid;
    private readonly Inversions inversions;
    private readonly OrderedDictionary<string, double[]> columns;

    /// <summary>Takes two of the three lists, which are equally long.</summary>
    /// <exception cref="SetupException">The fluid has no such state.</exception>
    public PropertyTable(Fluid fluid, double[]? density, double[]? temperature, double[]? pressure)
    {
        this.fluid = fluid;
        inversions = new(fluid.Properties);
        density ??= Invert(pressure!, temperature!, "K", (p, T, rho) => inversions.Density(p, T, rho));
        temperature ??= Invert(pressure!, density, "kg/m3", (p, rho, T) => inversions.Temperature(p, rho, T));
        var properties = PropertiesOf(fluid);
        columns = new(properties.Keys.Zip(Evaluate([.. properties.Values], density, temperature), KeyValuePair.Create));
        columns["pressure"] = pressure ?? columns["pressure"];
        if (FirstRow(row => !double.IsFinite(this["pressure"][row] + this["entropy"][row])) is { } outside)
        {
            throw new SetupException($"{fluid.Properties.Equation.Name} has no value at {outside}.");
        }
    }

    private delegate void Inversion(ReadOnlySpan<double> p, ReadOnlySpan<double> given, Span<double> found);

    public IEnumerable<string> Names => columns.Keys;

    public int Count => this["density"].Length;

    public double[] this[string name] => columns[name];

    /// <summary>The states at which cp peaks on each isobar.</summary>
    public static PropertyTable AtPseudoCriticalPoints(Fluid fluid, double[] pressure)
    {
        var inversions = new Inversions(fluid.Properties);
        double Peak(double p) => PseudoCritical.Temperature(inversions, p) ?? throw new SetupException(
            $"With {fluid.Properties.Equation.Name}, cp has no peak on the isobar at {p} Pa. A real fluid has one " +
            $"from its critical pressure, {fluid.Properties.Substance.CriticalPressure} Pa, to a few times that.");
        return new(fluid, null, Array.ConvertAll(pressure, Peak), pressure);
    }

    /// <summary>Reasons to doubt some rows, each with the first such state.</summary>
    public IEnumerable<string> Warnings()
    {
        var (rho, T, p) = (this["density"], this["temperature"], this["pressure"]);
        double[] pressureByDensity = Evaluate([fluid.Properties.PressureByDensity], rho, T)[0];
        var phases = new Phase[Count];
        foreach (var batch in Batches(Count))
        {
            inversions.Classify(rho.AsSpan(batch), T.AsSpan(batch), p.AsSpan(batch), phases.AsSpan(batch));
        }

        if (FirstRow(row => phases[row] != Phase.Stable || p[row] <= 0 || pressureByDensity[row] < 0) is { } wet)
        {
            yield return $"The state at {wet} is inside the two-phase dome. Its row is that of a single phase.";
        }

        if (T.Select(fluid.Properties.Substance.FrozenWarning).OfType<string>().FirstOrDefault() is { } frozen)
        {
            yield return frozen;
        }

        foreach (var (model, coldest, hottest, highest) in fluid.Ranges)
        {
            if (FirstRow(row => T[row] < coldest || T[row] > hottest || p[row] > highest) is { } state)
            {
                yield return $"The state at {state} is outside the range of {model}: " +
                    $"{coldest} to {hottest} K, up to {highest / 1e6} MPa.";
            }
        }
    }

    /// <summary>A warning if the mixture that the table is for would split at one of its states.</summary>
    public IEnumerable<string> Splits(Properties mixture, double[] composition)
    {
        // The test takes a thousand times as long as a row.
        const int MostRows = 1000;
        var states = Enumerable.Range(0, Count)
            .Where(row => row % (1 + Count / MostRows) == 0)
            .Select(double[] (row) => [this["density"][row], this["temperature"][row], .. composition]);
        if (composition.Length > 0 && new PhaseSplit(mixture).Among(states).FirstOrDefault() is [var rho, var T, ..])
        {
            yield return $"The state at {rho} kg/m3 and {T} K would split into two phases. Its row is that of one.";
        }
    }

    public void WriteCsv(TextWriter writer)
    {
        writer.WriteLine(string.Join(',', Names));
        for (int row = 0; row < Count; row++)
        {
            writer.WriteLine(string.Join(',', columns.Values.Select(column => column[row])));
        }
    }

    private static OrderedDictionary<string, Expr> PropertiesOf(Fluid fluid)
    {
        var thermodynamics = fluid.Properties;
        KeyValuePair<string, Expr>[] all =
        [
            new("density", Symbols.Density),
            new("temperature", Symbols.Temperature),
            new("pressure", thermodynamics.Pressure),
            new("internal_energy", thermodynamics.InternalEnergy),
            new("entropy", thermodynamics.Entropy),
            new("cv", thermodynamics.Cv),
            new("cp", thermodynamics.Cp),
            new("sound_speed", thermodynamics.SoundSpeed),
        ];
        KeyValuePair<string, Expr>[] transport =
            [new("viscosity", fluid.Viscosity), new("conductivity", fluid.Conductivity)];
        return new(all.Concat(transport.Where(coefficient => coefficient.Value.Value != 0)));
    }

    private static double[][] Evaluate(Expr[] properties, double[] density, double[] temperature)
    {
        double[][] results = Array.ConvertAll(properties, _ => new double[density.Length]);
        new CompiledFunction(State, properties).Evaluate([density, temperature], results, density.Length);
        return results;
    }

    private static IEnumerable<Range> Batches(int count) => Enumerable.Range(0, 1 + (count - 1) / RootSearch.Batch)
        .Select(batch => (batch * RootSearch.Batch)..Math.Min(count, (batch + 1) * RootSearch.Batch));

    private double[] Invert(double[] pressure, double[] given, string unit, Inversion inversion)
    {
        double[] found = new double[pressure.Length];
        foreach (var batch in Batches(found.Length))
        {
            inversion(pressure.AsSpan(batch), given.AsSpan(batch), found.AsSpan(batch));
        }

        int row = Array.FindIndex(found, double.IsNaN);
        return row < 0 ? found : throw new SetupException(
            $"{fluid.Properties.Equation.Name} has no single phase at {pressure[row]} Pa and {given[row]} {unit}.");
    }

    private string? FirstRow(Func<int, bool> isMatch) => Enumerable.Range(0, Count)
        .Where(isMatch)
        .Select(row => $"{this["density"][row]} kg/m3 and {this["temperature"][row]} K")
        .FirstOrDefault();
}
