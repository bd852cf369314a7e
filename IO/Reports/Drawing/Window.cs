namespace ClusterFlow.IO.Reports.Drawing;

/// <summary>The rectangle that a map shows.</summary>
internal readonly record struct Window(double Left, double Bottom, double Right, double Top)
{
    public double Width => Right - Left;

    public double Height => Top - Bottom;

    public double LongestSide => Math.Max(Width, Height);

    public static Window Around(IEnumerable<(double X, double Y)> points) => points.Aggregate(
        new Window(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue),
        (box, point) => new(
            Math.Min(box.Left, point.X), Math.Min(box.Bottom, point.Y),
            Math.Max(box.Right, point.X), Math.Max(box.Top, point.Y)));

    /// <summary>Widened about its middle until neither side is less than a share of the other.</summary>
    public Window AtLeast(double share)
    {
        double Margin(double side, double longest) => Math.Max(0, share * longest - side) / 2;
        var (x, y) = (Margin(Width, LongestSide), Margin(Height, LongestSide));
        return new(Left - x, Bottom - y, Right + x, Top + y);
    }
}
