namespace ClusterFlow.Solver.Diagnostics;

/// <summary>A value for each place of a box, x fastest. Arithmetic goes place by place.</summary>
internal sealed class MeanField(double[] values)
{
    public double[] Values => values;

    public static MeanField operator +(MeanField a, MeanField b) => a.Zip(b, (x, y) => x + y);

    public static MeanField operator -(MeanField a, MeanField b) => a.Zip(b, (x, y) => x - y);

    public static MeanField operator *(MeanField a, MeanField b) => a.Zip(b, (x, y) => x * y);

    public static MeanField operator /(MeanField a, MeanField b) => a.Zip(b, (x, y) => x / y);

    public static MeanField operator *(double factor, MeanField a) => a.Map(x => factor * x);

    public static MeanField operator -(MeanField a) => a.Map(x => 0 - x);

    /// <summary>The root of a variance, which round-off can leave just below zero.</summary>
    public MeanField Root() => Map(variance => Math.Sqrt(Math.Max(0, variance)));

    private MeanField Map(Func<double, double> change) => new([.. values.Select(change)]);

    private MeanField Zip(MeanField other, Func<double, double, double> combine)
    {
        var result = new double[values.Length];
        for (int place = 0; place < result.Length; place++)
        {
            result[place] = combine(values[place], other.Values[place]);
        }

        return new(result);
    }
}
