using OxyPlot;

namespace ClusterFlow.IO.Reports.Drawing;

/// <summary>A line of a chart. A value that is not finite leaves a gap.</summary>
internal sealed record Curve(Label? Label, double[] X, double[] Y)
{
    private const int MostPoints = 3000;

    /// <summary>Which of the chart's colours, so that a run keeps its own; by default the curve's place.</summary>
    public int? Colour { get; init; }

    /// <summary>Whether it is black and dashed, as data and laws to compare with are.</summary>
    public bool IsReference { get; init; }

    /// <summary>Whether its points stand alone, with no line through them.</summary>
    public bool IsDotted { get; init; }

    /// <summary>The points; of a long curve the lowest and highest in each stretch, so that no peak is lost.</summary>
    public IEnumerable<DataPoint> Points()
    {
        var indices = Enumerable.Range(0, X.Length);
        if (X.Length > MostPoints && !IsDotted)
        {
            indices = indices.Chunk(2 * X.Length / MostPoints + 1)
                .SelectMany(stretch => (int[])[stretch.MinBy(i => Y[i]), stretch.MaxBy(i => Y[i])])
                .Union([0, X.Length - 1])
                .Order();
        }

        return indices.Select(i => new DataPoint(X[i], Y[i]));
    }
}
