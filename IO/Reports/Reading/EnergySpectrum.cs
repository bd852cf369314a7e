using System.Numerics;
using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Geometry;
using MathNet.Numerics.IntegralTransforms;

namespace ClusterFlow.IO.Reports.Reading;

/// <summary>
/// The spectrum of ½|v|² in a periodic box of equal cells, summed over shells. A large field is read several times,
/// each time for a band of x-wavenumbers, so that the memory is bounded whatever the grid.
/// </summary>
internal sealed class EnergySpectrum
{
    private const long DefaultBytes = 256 << 20;

    private readonly Grid grid;
    private readonly Index3 size;
    private readonly double spacing;
    private readonly int bandWidth;
    private readonly double[] shells;

    public EnergySpectrum(Grid grid, long mostBytes = DefaultBytes)
    {
        (this.grid, size) = (grid, grid.Cells);
        var axes = grid.Axes.Where(axis => axis.Cells > 1).ToList();
        spacing = 2 * Math.PI / axes.Max(axis => axis.Length);
        shells = new double[1 + (int)(axes.Min(axis => Math.PI * axis.Cells / axis.Length) / spacing + 1e-9)];
        bandWidth = (int)Math.Clamp(mostBytes / (2L * sizeof(double) * size.Y * size.Z), 1, size.X / 2 + 1);
    }

    /// <summary>In rad/m, from the longest wave to the shortest that every axis holds.</summary>
    public double[] Wavenumbers => [.. Enumerable.Range(1, shells.Length - 1).Select(shell => shell * spacing)];

    /// <summary>In m³/s²: the mean energy per unit mass in each shell, over the shell's width.</summary>
    public double[] Energies => [.. shells.Skip(1).Select(energy => energy / spacing)];

    public static bool Suits(Grid grid) =>
        grid.IsPeriodic && grid.Cells.Volume > 1 && grid.Axes.All(axis => axis.Stretching is null);

    /// <summary>Adds a component of the velocity, given as a reader of its z-planes.</summary>
    public void Add(Func<Box, double[]> read)
    {
        // A real field's modes with negative x-wavenumbers mirror these.
        var sheets = Enumerable.Range(0, bandWidth).Select(_ => new Complex[size.Y * size.Z]).ToArray();
        foreach (int[] band in Enumerable.Range(0, size.X / 2 + 1).Chunk(bandWidth))
        {
            for (int z = 0; z < size.Z; z++)
            {
                TransformAlongX(read(new Box(default, size).With(2, z, z + 1)), z, band, sheets);
            }

            Parallel.For(0, band.Length, k => TransformAlongYAndZ(sheets[k]));
            foreach (var (modeX, sheet) in band.Zip(sheets))
            {
                Gather(modeX, sheet);
            }
        }
    }

    private static void Transform(Complex[] values, int start, int stride, Complex[] line)
    {
        for (int i = 0; i < line.Length; i++)
        {
            line[i] = values[start + i * stride];
        }

        Fourier.Forward(line, FourierOptions.NoScaling);
        for (int i = 0; i < line.Length; i++)
        {
            values[start + i * stride] = line[i];
        }
    }

    private void TransformAlongX(double[] plane, int z, int[] band, Complex[][] sheets) => Parallel.For(
        0,
        size.Y,
        () => new Complex[size.X],
        (y, _, line) =>
        {
            for (int x = 0; x < size.X; x++)
            {
                line[x] = plane[y * size.X + x];
            }

            Fourier.Forward(line, FourierOptions.NoScaling);
            for (int k = 0; k < band.Length; k++)
            {
                sheets[k][z * size.Y + y] = line[band[k]];
            }

            return line;
        },
        _ => { });

    private void TransformAlongYAndZ(Complex[] sheet)
    {
        var (alongY, alongZ) = (new Complex[size.Y], new Complex[size.Z]);
        for (int z = 0; z < size.Z; z++)
        {
            Transform(sheet, z * size.Y, 1, alongY);
        }

        for (int y = 0; y < size.Y; y++)
        {
            Transform(sheet, y, size.Y, alongZ);
        }
    }

    private void Gather(int modeX, Complex[] sheet)
    {
        double Squared(int axis, int mode) =>
            Math.Pow(2 * Math.PI * Math.Min(mode, size[axis] - mode) / grid[axis].Length, 2);
        double[] squaredY = [.. Enumerable.Range(0, size.Y).Select(mode => Squared(1, mode))];
        int copies = modeX == 0 || 2 * modeX == size.X ? 1 : 2;
        double weight = copies / (2.0 * size.Volume * size.Volume);
        for (int z = 0; z < size.Z; z++)
        {
            double squaredXZ = Squared(0, modeX) + Squared(2, z);
            for (int y = 0; y < size.Y; y++)
            {
                double shell = Math.Round(Math.Sqrt(squaredXZ + squaredY[y]) / spacing);
                if (shell < shells.Length)
                {
                    var mode = sheet[z * size.Y + y];
                    shells[(int)shell] += weight * (mode.Real * mode.Real + mode.Imaginary * mode.Imaginary);
                }
            }
        }
    }
}
