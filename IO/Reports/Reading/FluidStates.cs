using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Terms;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>Works out what a file or a case leaves out of states, which are arrays by a snapshot's names.</summary>
internal sealed class FluidStates(Fluid fluid)
{
    private readonly Dictionary<Expr, CompiledFunction> compiled = [];

    private readonly string[] fractions =
    [
        .. from species in fluid.Properties.Mixture?.Species.SkipLast(1) ?? []
           select SpeciesCensus.FractionName(species.Name),
    ];

    public Inversions Inversions => field ??= new(fluid.Properties);

    /// <summary>The fields that make up a state.</summary>
    public IEnumerable<string> Names => ["density", "pressure", "temperature", .. fractions];

    /// <summary>Adds the third of density, pressure and temperature. False if too little is given for that.</summary>
    public bool Complete(OrderedDictionary<string, double[]> states)
    {
        switch (Names.Except(states.Keys).ToList())
        {
            case []:
                return true;
            case ["pressure"]:
                states["pressure"] = Evaluate(fluid.Properties.Pressure, states);
                return true;
            case [("density" or "temperature") and var missing]:
                states[missing] = Invert(states, missing);
                return true;
            default:
                return false;
        }
    }

    /// <summary>A property of complete states.</summary>
    public double[] Evaluate(Expr property, OrderedDictionary<string, double[]> states)
    {
        if (!compiled.TryGetValue(property, out var function))
        {
            compiled[property] = function = new(
                [Symbols.Density, Symbols.Temperature, .. fluid.Properties.Fractions], [property]);
        }

        var values = new double[states["density"].Length];
        function.Evaluate(
            [states["density"], states["temperature"], .. fractions.Select(name => states[name])],
            [values],
            values.Length);
        return values;
    }

    /// <summary>The states and velocities that formulas give at some points and a time.</summary>
    public OrderedDictionary<string, double[]> Of(FlowFormulas flow, IReadOnlyList<Point> points, double time)
    {
        (string Name, Expr? Formula)[] all =
        [
            ("density", flow.Density), ("pressure", flow.Pressure), ("temperature", flow.Temperature),
            .. flow.Velocity.Select((v, axis) => ($"velocity_{"xyz"[axis]}", v)),
            .. fractions.Zip(flow.Composition.Fractions),
        ];
        var given = all.Where(one => one.Formula is not null).ToList();
        var formulas = new Interpreter([.. Symbols.Position, Symbols.Time], [.. given.Select(one => one.Formula!)]);
        double[][] rows = [.. points.Select(double[] (at) => [.. formulas.Evaluate(at.X, at.Y, at.Z, time)])];
        var states = new OrderedDictionary<string, double[]>(
            given.Select((one, k) => KeyValuePair.Create(one.Name, Array.ConvertAll(rows, row => row[k]))));
        Complete(states);
        return states;
    }

    private double[] Invert(OrderedDictionary<string, double[]> states, string missing)
    {
        double[] p = states["pressure"];
        var found = new double[p.Length];
        for (int start = 0; start < p.Length; start += RootSearch.Batch)
        {
            var batch = start..Math.Min(p.Length, start + RootSearch.Batch);
            Inversions.Compose([.. fractions.Select(name => states[name][batch])], batch.End.Value - start);
            if (missing == "density")
            {
                Inversions.Density(p.AsSpan(batch), states["temperature"].AsSpan(batch), found.AsSpan(batch));
            }
            else
            {
                Inversions.Temperature(p.AsSpan(batch), states["density"].AsSpan(batch), found.AsSpan(batch));
            }
        }

        return found;
    }
}
