using ClusterFlow.Solver.Kernels.Cpu;

namespace ClusterFlow.Solver.Geometry;

/// <summary>
/// The shape of a curved block: where each point s of the unit square or cube lies, in m. A grid of three axes with a
/// mapping of two is extruded, and its z axis is a straight one.
/// </summary>
/// <param name="Dimensions">2 or 3. With 2, s₃ is ignored and z is 0.</param>
internal abstract record Mapping(int Dimensions)
{
    /// <summary>Of a side of the unit cube. Differences over it are good to about 1e-9.</summary>
    private const double Nudge = 1e-6;

    /// <summary>Along each axis. Several points vote on the handedness, so that a fold is found where it is.</summary>
    private const int Voters = 7;

    /// <summary>Of a position's size: the rounding of single precision, or of six digits.</summary>
    private const double Rounding = 1e-5;

    private int? handedness;

    /// <summary>1 if the axes are right-handed, and else −1.</summary>
    public int Handedness => handedness ??= new Box(default, new(Voters, Voters, Dimensions == 3 ? Voters : 1)).Cells
        .Select(index => Point.Of(axis => (index[axis] + 0.5) / Voters))
        .Sum(s => Tangent(0, s).Cross(Tangent(1, s)).Dot(Tangent(2, s)) < 0 ? -1 : 1) < 0 ? -1 : 1;

    public abstract Point At(Point s);

    /// <summary>Many points at once. They may differ from single ones in their last bits.</summary>
    public virtual Point[] At(ReadOnlySpan<Point> s) => Array.ConvertAll(s.ToArray(), At);

    /// <summary>
    /// Whether s maps to a position, as nearly as a rounded mesh of so many straight-sided cells would. A chord misses
    /// its arc by an eighth of their second difference, and a kink by a quarter.
    /// </summary>
    public bool Passes(Point s, Point position, Index3 cells)
    {
        double Bend(int axis, double shift)
        {
            double step = 1.0 / Math.Max(cells[axis], 2);
            double middle = Math.Clamp(s[axis] + shift * step, step, 1 - step);
            Point Beside(int side) => At(s.With(axis, Math.Clamp(middle + side * step, 0, 1)));
            return (Beside(-1) + Beside(1) - 2 * Beside(0)).Length;
        }

        double chords = Enumerable.Range(0, Dimensions).Sum(axis => Math.Max(Bend(axis, -0.5), Bend(axis, 0.5))) / 3;
        double size = position.Length + Enumerable.Range(0, Dimensions).Min(k => Tangent(k, s).Length / cells[k]);
        return (At(s) - position).Length <= chords + Rounding * size;
    }

    /// <summary>From one end of an axis to the other. Along a periodic axis it is the same all over the face.</summary>
    public Point Span(int axis, Point s) => At(s.With(axis, 1)) - At(s.With(axis, 0));

    /// <summary>The derivative by one part of s.</summary>
    public Point Tangent(int axis, Point s)
    {
        var (from, to) = (Math.Max(s[axis] - Nudge, 0), Math.Min(s[axis] + Nudge, 1));
        return axis < Dimensions ? 1 / (to - from) * (At(s.With(axis, to)) - At(s.With(axis, from))) : Point.Along(2);
    }

    /// <summary>The unit normal of the surface on which one part of s is constant, towards where that grows.</summary>
    public Point Normal(int axis, Point s) =>
        Handedness * Tangent((axis + 1) % 3, s).Cross(Tangent((axis + 2) % 3, s)).Unit;
}

/// <summary>A mapping by one formula in <see cref="Variables"/> for each coordinate.</summary>
internal sealed record FormulaMapping(IReadOnlyList<Expr> Formulas) : Mapping(Formulas.Count)
{
    private readonly Interpreter interpreter = new(Variables, Formulas);
    private CompiledFunction? compiled;

    public static IReadOnlyList<Expr> Variables { get; } =
        [Expr.Variable("s1"), Expr.Variable("s2"), Expr.Variable("s3")];

    public override Point At(Point s)
    {
        lock (interpreter)
        {
            double[] x = interpreter.Evaluate(s.X, s.Y, s.Z);
            return new(x[0], x[1], x.ElementAtOrDefault(2));
        }
    }

    public override Point[] At(ReadOnlySpan<Point> s)
    {
        var points = s.ToArray();
        double[][] inputs = [.. Enumerable.Range(0, 3).Select(axis => Array.ConvertAll(points, point => point[axis]))];
        double[][] x = [.. inputs.Select(_ => new double[points.Length])];
        lock (interpreter)
        {
            (compiled ??= new(Variables, Formulas)).Evaluate(inputs, x, points.Length);
        }

        for (int k = 0; k < points.Length; k++)
        {
            points[k] = new(x[0][k], x[1][k], x[2][k]);
        }

        return points;
    }
}

/// <summary>A mapping that is linear along each axis between the corners that a mesh file gives.</summary>
/// <param name="Counts">Of the corners along each axis; 1 along z in a plane.</param>
/// <param name="Nodes">x fastest.</param>
internal sealed record NodeMapping(Index3 Counts, Point[] Nodes) : Mapping(Counts.Z > 1 ? 3 : 2)
{
    public override Point At(Point s) => Between(s, Dimensions - 1, 0);

    private Point Between(Point s, int axis, long earlier)
    {
        if (axis < 0)
        {
            return Nodes[earlier];
        }

        double place = s[axis] * (Counts[axis] - 1);
        int low = Math.Clamp((int)place, 0, Counts[axis] - 2);
        var first = Between(s, axis - 1, earlier * Counts[axis] + low);
        return first + (place - low) * (Between(s, axis - 1, earlier * Counts[axis] + low + 1) - first);
    }
}
