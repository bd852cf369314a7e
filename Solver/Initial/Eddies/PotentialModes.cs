using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Solver.Initial.Eddies;

/// <summary>
/// The modes of a vector potential whose curl has a given spectrum. The modes of a shell share its energy equally, and
/// only phases and directions are random, as in Rogallo, NASA TM 81315 (1981). The potential is the real part of the
/// series, so one mode of each pair ±k will do. In two dimensions it has only its z component.
/// </summary>
internal sealed class PotentialModes
{
    private readonly Shells shells;
    private readonly int seed;
    private readonly double[][] squares;
    private readonly double[][] seen;
    private readonly double[] amplitudes;

    /// <summary>Collective.</summary>
    public PotentialModes(InitialTurbulence turbulence, Grid grid, int order, ICommunicator ranks)
    {
        (shells, seed) = (new Shells(grid), turbulence.Seed);
        Components = grid.Dimensions == 3 ? 3 : 1;
        Highest = new(shells.HighestMode(0), shells.HighestMode(1), shells.HighestMode(2));
        double[][] ByMode(Func<Axis, double, double> value) => [.. Enumerable.Range(0, 3).Select(axis => Enumerable
            .Range(0, Highest[axis] + 1)
            .Select(mode => value(grid[axis], 2 * Math.PI * mode / grid[axis].Length)).ToArray())];
        squares = ByMode((_, k) => k * k);
        seen = ByMode((axis, k) => IsHomogeneous(axis) ? AsDifferenced(k, axis.Length / axis.Cells, order) : k);

        long[] counts = CountModes(ranks);
        double[] energies = [.. shells.Energies(turbulence.Spectrum).Zip(counts, (e, count) => count > 0 ? e : 0)];
        double total = energies.Sum();
        double[] shares = [.. energies.Select(energy => energy > 0 ? energy / total : 0)];
        double wanted = turbulence.RmsVelocity is { } rms ? grid.Dimensions * rms * rms / 2 : total;

        // The real part of a mode of amplitude a has the mean energy a²/4.
        amplitudes = [.. shares.Zip(counts, (share, count) => share > 0 ? Math.Sqrt(4 * wanted * share / count) : 0)];
        EddySize = Math.Sqrt(shares.Skip(1).Select((share, n) => share / (n + 1.0) / (n + 1)).Sum()) / shells.Spacing;
    }

    public int Components { get; }

    /// <summary>The highest mode along each axis.</summary>
    public Index3 Highest { get; }

    /// <summary>The rms of the potential over that of the velocity, in m.</summary>
    public double EddySize { get; }

    /// <summary>Whether Fourier modes are those of the scheme's differences too.</summary>
    public static bool IsHomogeneous(Axis axis) => axis is { IsPeriodic: true, Stretching: null };

    /// <summary>Fills in all modes along z, component after component. False if they are all zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Line(int x, int y, Span<Complex> modes)
    {
        modes.Clear();
        bool hasAny = false;
        int length = 2 * Highest.Z + 1;
        var ofLine = new SplitMix(seed, x).Branch(y);
        for (int z = FirstOfPairs(x, y); z <= Highest.Z; z++)
        {
            if (ShellOf(x, y, z) is var shell && shell <= shells.Last && amplitudes[shell] > 0)
            {
                hasAny = true;
                Draw(ofLine.Branch(z).Branch(0), new(x, y, z), amplitudes[shell], modes[(z + Highest.Z)..], length);
            }
        }

        return hasAny;
    }

    private static double AsDifferenced(double k, double width, int order) =>
        Differences.Weights(order).Select((a, r) => 2 * a * Math.Sin((r + 1) * k * width)).Sum() / width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Complex Point, double Squared) InUnitDisc(ref SplitMix random)
    {
        while (true)
        {
            var (re, im) = (random.Next(), random.Next());
            if (re * re + im * im is > 0 and < 1 and var squared)
            {
                return (new(re, im), squared);
            }
        }
    }

    /// <summary>The lowest z that is kept: a mode counts if its first nonzero number is positive.</summary>
    private int FirstOfPairs(int x, int y) => x > 0 || y > 0 ? -Highest.Z : y == 0 ? 1 : Highest.Z + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ShellOf(int x, int y, int z) =>
        shells.Of(squares[0][x] + squares[2][Math.Abs(z)] + squares[1][Math.Abs(y)]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long[] CountModes(ICommunicator ranks)
    {
        var counts = new long[shells.Last + 2];
        for (int x = ranks.Rank; x <= Highest.X; x += ranks.Size)
        {
            for (int y = -Highest.Y; y <= Highest.Y; y++)
            {
                for (int z = FirstOfPairs(x, y); z <= Highest.Z; z++)
                {
                    counts[Math.Min(ShellOf(x, y, z), shells.Last + 1)]++;
                }
            }
        }

        ranks.Sum(counts);
        return counts;
    }

    /// <summary>A potential across the wavenumber that the differences see, which all goes into the curl.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(SplitMix random, Index3 mode, double amplitude, Span<Complex> components, int stride)
    {
        double kx = seen[0][mode.X];
        double ky = Math.CopySign(seen[1][Math.Abs(mode.Y)], mode.Y);
        double kz = Math.CopySign(seen[2][Math.Abs(mode.Z)], mode.Z);
        var (level, k) = (Math.Sqrt(kx * kx + ky * ky), Math.Sqrt(kx * kx + ky * ky + kz * kz));
        var (a, squared) = InUnitDisc(ref random);
        if (Components == 1)
        {
            components[0] = amplitude / k / Math.Sqrt(squared) * a;
            return;
        }

        // Marsaglia's uniform point on |a|² + |b|² = 1, in a basis across k.
        var (b, squaredB) = InUnitDisc(ref random);
        (a, b) = (amplitude / k * a, amplitude / k * Math.Sqrt((1 - squared) / squaredB) * b);
        var (cos, sin) = level > 0 ? (kx / level, ky / level) : (1, 0);
        components[0] = sin * a + cos * kz / k * b;
        components[stride] = sin * kz / k * b - cos * a;
        components[2 * stride] = -level / k * b;
    }
}
