namespace ClusterFlow.Solver.Geometry;

/// <summary>One direction of the grid.</summary>
internal sealed record Axis(int Cells, double Min, double Max)
{
    /// <summary>The two ends, or null if the axis is periodic.</summary>
    public (End Min, End Max)? Ends { get; init; }

    /// <summary>
    /// A rising function of <see cref="Symbols.GridFraction"/>, whose values are scaled to run from
    /// <see cref="Min"/> to <see cref="Max"/>; or null for equal cells.
    /// </summary>
    public Expr? Stretching { get; init; }

    /// <summary>Whether it is an axis of a <see cref="Mapping"/>. It then runs from 0 to 1, unstretched.</summary>
    public bool IsCurved { get; init; }

    public bool IsPeriodic => Ends is null;

    /// <summary>Whether statistics average along it. The cells of a curved axis differ, periodic or not.</summary>
    public bool IsAveraged => IsPeriodic && !IsCurved;

    public double Length => Max - Min;

    /// <summary>False if the axis is so short that every central difference along it is zero.</summary>
    public bool CarriesWaves => Cells > (IsPeriodic ? 2 : 1);

    public double[] Centres() => Positions(Cells, 0.5);

    /// <summary>The positions of the faces, one more than there are cells.</summary>
    public double[] Faces() => Positions(Cells + 1, 0);

    private double[] Positions(int count, double offset)
    {
        var map = new Interpreter([Symbols.GridFraction], [Stretching ?? Symbols.GridFraction]);
        double first = map.Evaluate(0)[0];
        double span = map.Evaluate(1)[0] - first;
        var fractions = Enumerable.Range(0, count).Select(i => (map.Evaluate((i + offset) / Cells)[0] - first) / span);
        return [.. fractions.Select(fraction => Min + Length * fraction)];
    }
}
