using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Initial.Eddies;

/// <summary>
/// Sums a Fourier series at the cells of one axis and of its halo. Towards an end the sum fades out, and behind a wall
/// it changes sign, as the velocity across that wall does.
/// </summary>
internal sealed class WaveAxis : IDisposable
{
    /// <summary>In the shortest wave, for a stretched axis. Cubics then miss that wave by less than 1%.</summary>
    private const int PointsPerWave = 8;

    private readonly Resampling? stretching;
    private readonly Complex[] shifts;
    private readonly (int Cell, double Factor)[] images;
    private readonly ThreadLocal<(Fft Transform, Complex[] Line)> work;

    /// <param name="axis">With its ends.</param>
    /// <param name="highestMode">The series runs from minus this mode to this one.</param>
    /// <param name="halo">The cells to add on either side.</param>
    /// <param name="fading">The distance from an end over which the sum comes to its full size, in m.</param>
    public WaveAxis(Axis axis, int highestMode, int halo, double fading)
    {
        double[] centres = axis.Centres();
        int points = axis.Stretching is null
            ? axis.Cells
            : (int)BitOperations.RoundUpToPowerOf2((uint)(PointsPerWave * Math.Max(highestMode, 1)));
        stretching = axis.Stretching is null
            ? null
            : Resampling.Cubic((axis with { Cells = points, Stretching = null }).Centres(), centres, axis.Length);

        // Phases count from the axis's start and not from the first centre, so that they suit any number of cells.
        shifts = [.. Enumerable.Range(-highestMode, 2 * highestMode + 1)
            .Select(mode => Complex.FromPolarCoordinates(1, Math.PI * mode / points))];
        work = new(() => (new Fft(points), new Complex[points]));

        // With a potential that grows as d², the velocity along a wall grows as d, and that across it as d².
        double Fade(double distance) => axis.IsPeriodic ? 1 : 1 - Math.Exp(-Math.Pow(distance / fading, 2));
        var metrics = new AxisMetrics(axis, order: 2);
        images =
        [
            .. from index in Enumerable.Range(-halo, axis.Cells + 2 * halo)
               let cell = metrics.Image(index)
               let sign = metrics.IsMirrored(index) ? -1 : 1
               select (cell, sign * Fade(centres[cell] - axis.Min) * Fade(axis.Max - centres[cell])),
        ];
    }

    public int Modes => shifts.Length;

    /// <summary>The cells with their halo.</summary>
    public int Length => images.Length;

    /// <summary>Takes the highest modes; any before them are zero. Threads may share it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ReadOnlySpan<Complex> modes, Span<Complex> values, int stride = 1)
    {
        var (transform, line) = work.Value;
        Array.Clear(line);
        for (int index = 0, mode = Modes / 2 + 1 - modes.Length; index < modes.Length; index++, mode++)
        {
            // The forward transform has the other sign in its exponent.
            line[mode > 0 ? line.Length - mode : -mode] = modes[index] * shifts[mode + Modes / 2];
        }

        transform.Forward(line);
        for (int index = 0; index < images.Length; index++)
        {
            var (cell, factor) = images[index];
            values[index * stride] = factor * (stretching is null ? line[cell] : Between(line, stretching, cell));
        }
    }

    public void Dispose() => work.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex Between(Complex[] line, Resampling resampling, int cell)
    {
        var sum = Complex.Zero;
        for (int k = 0; k < resampling.Sources[cell].Length; k++)
        {
            sum += resampling.Weights[cell][k] * line[resampling.Sources[cell][k]];
        }

        return sum;
    }
}
