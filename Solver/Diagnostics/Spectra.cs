using System.Numerics;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Stepping;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>The one-sided spectra along one periodic axis at each place, summed over time.</summary>
internal sealed class Spectra : IDisposable
{
    /// <summary>Beside the velocities' modes: a field's cells, its lines, the messages between, and products.</summary>
    private const int FieldsAtWork = 5;

    private readonly Subdomain subdomain;
    private readonly ModeProducts products;
    private readonly DeviceArray totals;
    private readonly (Spectrum Spectrum, RunningSums Sums)[] spectra;

    /// <summary>The modes of the present sample that a later factor has yet to be multiplied with.</summary>
    private readonly Dictionary<string, Complex[]> waiting = [];

    public Spectra(Problem problem, Mesh mesh, Subdomain subdomain, int axis)
    {
        (this.subdomain, products) = (subdomain, new ModeProducts(subdomain, mesh, axis));
        var (all, kept) = (Of(problem), products.Kept);
        totals = subdomain.Backend.Allocate(Math.Max(1, (long)all.Count * kept.Count));
        spectra = [.. all.Select((one, k) => (one, new RunningSums(
            $"statistics_spectrum_{"xyz"[axis]}_{one.A}_{one.B}", Bins.Size, kept, totals, (long)k * kept.Count)))];
    }

    public int Axis => products.Axis;

    /// <summary>The places, with the modes along the axis.</summary>
    public Box Bins => products.AllBins;

    public IEnumerable<ILocalField> State => spectra.Select(one => one.Sums);

    /// <summary>Those that each sample must add, in this order.</summary>
    public IEnumerable<string> Factors => spectra.Select(one => one.Spectrum.B).Distinct();

    public static IReadOnlyList<Spectrum> Of(Problem problem) =>
    [
        .. from i in Enumerable.Range(0, problem.Grid.Dimensions)
           from j in Enumerable.Range(i, problem.Grid.Dimensions - i)
           select new Spectrum($"velocity_{"xyz"[i]}{"xyz"[j]}", $"{"uvw"[i]}", $"{"uvw"[j]}"),
        new("density", "rho", "rho"), new("pressure", "p", "p"), new("temperature", "T", "T"),
        .. Constituent.Of(problem).Select(carried => new Spectrum(carried.Name, carried.Factor, carried.Factor)),
    ];

    /// <summary>About the doubles that a rank with these cells needs, for all the axes of a problem.</summary>
    public static long Length(Problem problem, Index3 cells)
    {
        var (grid, axes) = (problem.Grid, problem.Statistics!.SpectrumAxes);
        bool isOneRanks = grid.Axes.Count(axis => axis is { IsAveraged: true, Cells: > 1 }) > 1;
        long Kept(int axis) =>
            ModeProducts.BinsOf(grid, axis).Size.Volume / (isOneRanks ? 1 : grid.Cells.Volume / cells.Volume);
        return axes.Sum(axis => Of(problem).Count * Kept(axis) + grid.Dimensions * cells.Volume)
            + (axes.Count > 0 ? FieldsAtWork * cells.Volume : 0);
    }

    /// <summary>Adds a factor's values in this rank's cells, x fastest. Collective.</summary>
    public void Add(string factor, double[] cells, double weight)
    {
        waiting[factor] = products.Transform(cells);
        foreach (var (spectrum, sums) in spectra.Where(one => one.Spectrum.B == factor))
        {
            sums.Add(weight, products.Mean(waiting[spectrum.A], waiting[factor]));
        }

        if (!spectra.Any(one => one.Spectrum.A == factor && one.Spectrum.B != factor))
        {
            waiting.Clear();
        }
    }

    /// <summary>
    /// For each line of bins in a box, the wavenumbers and the spectral densities of the fluctuations. Collective.
    /// </summary>
    /// <param name="box">Whole along the axis, or empty.</param>
    /// <param name="weight">That of all samples.</param>
    /// <param name="profiles">The means of the same samples.</param>
    public IReadOnlyList<(string Name, double[] Values)> ColumnsIn(Box box, double weight, Profiles profiles)
    {
        var exchange = new BoxExchange(subdomain.Ranks, products.Kept, box);
        var means = profiles.MeansIn(box.With(Axis, 0, 1));
        Index3[] bins = [.. box.Lines(Axis).SelectMany(line => line)];
        double spacing = 2 * Math.PI / subdomain.Grid[Axis].Length;
        double[] Densities(Spectrum spectrum, RunningSums sums)
        {
            var (power, ofMeans) = (exchange.Run(sums.In), (means[spectrum.A] * means[spectrum.B]).Values);
            return Array.ConvertAll(bins, bin =>
            {
                double own = power[box.OffsetOf(bin)] / weight;
                double share = bin[Axis] == 0 ? own - ofMeans[means.Box.OffsetOf(bin)]
                    : 2 * bin[Axis] == subdomain.Grid[Axis].Cells ? own
                    : 2 * own;
                return (spectrum.A == spectrum.B ? Math.Max(share, 0) : share) / spacing;
            });
        }

        return
        [
            ("wavenumber", Array.ConvertAll(bins, bin => bin[Axis] * spacing)),
            .. spectra.Select(one => (one.Spectrum.Name, Densities(one.Spectrum, one.Sums))),
        ];
    }

    public void Dispose() => totals.Dispose();
}

/// <summary>The spectrum of ⟨a′b′⟩.</summary>
/// <param name="Name">That of its column.</param>
/// <param name="A">A factor of <see cref="Sampled"/>.</param>
/// <param name="B">The same factor, or a later one.</param>
internal sealed record Spectrum(string Name, string A, string B);
