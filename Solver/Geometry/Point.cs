namespace ClusterFlow.Solver.Geometry;

/// <summary>A position or a direction in space.</summary>
internal readonly record struct Point(double X, double Y, double Z)
{
    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public double Length => Math.Sqrt(Dot(this));

    public Point Unit => 1 / Length * this;

    public static Point Along(int axis) => Of(other => other == axis ? 1 : 0);

    public static Point Of(Func<int, double> component) => new(component(0), component(1), component(2));

    public static Point Sum(IEnumerable<Point> points) => points.Aggregate(default(Point), (a, b) => a + b);

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public double Dot(Point other) => X * other.X + Y * other.Y + Z * other.Z;

    public Point Cross(Point other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public Point With(int axis, double value) =>
        new(axis == 0 ? value : X, axis == 1 ? value : Y, axis == 2 ? value : Z);
}
