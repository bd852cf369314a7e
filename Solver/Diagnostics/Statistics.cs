using ClusterFlow.Solver.Equations;
using ClusterFlow.Solver.Kernels;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Stepping;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// Sums of moments over time and the averaged axes, kept on the device. They do not depend on the decomposition. Of
/// the ranks that share a place, the first keeps its sums.
/// </summary>
internal sealed class Statistics : IDisposable
{
    private readonly Problem problem;
    private readonly Subdomain subdomain;
    private readonly FieldDeriver deriver;
    private readonly Action<double> setControls;
    private readonly Expr[] values;
    private readonly OrderedDictionary<string, Expr> transformed;
    private readonly DeviceArray totals;
    private readonly OrderedDictionary<string, RunningSums> sums;
    private readonly PeriodicSum? periodicSum;
    private readonly Box places;
    private readonly Box kept;

    /// <param name="model">Of a problem that asks for statistics.</param>
    /// <param name="subdomain">Whose state is sampled.</param>
    /// <param name="deriver">That of the subdomain.</param>
    /// <param name="setControls">Sets the parameters of the model's rate for the present state, at a time.</param>
    public Statistics(Model model, Subdomain subdomain, FieldDeriver deriver, Action<double> setControls)
    {
        (problem, this.subdomain, this.deriver, this.setControls) = (model.Problem, subdomain, deriver, setControls);
        var grid = subdomain.Grid;
        var share = model.Flow.Mesh.Axes.Where(axis => axis.Axis.IsAveraged)
            .Aggregate((Expr)1, (product, axis) => product * axis.Width / axis.Axis.Length);
        var moments = MomentSet.Of(problem).SelectMany(set => set.Moments).ToList();
        values = [.. moments.Select(moment => share * moment.Value(model))];
        places = PeriodicSum.PlacesOf(grid, subdomain.Part);
        kept = places.Start == subdomain.Part.Start ? places : default;
        totals = subdomain.Backend.Allocate(moments.Count * places.Size.Volume);
        periodicSum = PeriodicSum.JoinsLines(grid) ? new PeriodicSum(subdomain) : null;
        var allPlaces = PeriodicSum.PlacesOf(grid, new Box(default, grid.Cells)).Size;
        sums = new(moments.Select((moment, k) => KeyValuePair.Create(moment.Name, new RunningSums(
            $"statistics_{moment.Name.Replace(' ', '_')}", allPlaces, kept, totals, k * places.Size.Volume))));

        var axes = problem.Statistics!.SpectrumAxes;
        Spectra = [.. axes.Select(axis => new Spectra(problem, model.Flow.Mesh, subdomain, axis))];
        transformed = new(Spectra.SelectMany(spectra => spectra.Factors).Distinct()
            .Select(factor => KeyValuePair.Create(factor, Sampled.Factor(factor, model))));
    }

    /// <summary>What a checkpoint must keep, with <see cref="Weight"/> and <see cref="Window"/>.</summary>
    public IReadOnlyList<ILocalField> State => [.. sums.Values, .. Spectra.SelectMany(spectra => spectra.State)];

    /// <summary>Along each axis that the problem asks for.</summary>
    public IReadOnlyList<Spectra> Spectra { get; }

    /// <summary>The sum of the samples' weights.</summary>
    public double Weight { get; set; }

    /// <summary>The times that the samples stand for. The last sample may reach beyond the present.</summary>
    public (double From, double Until) Window { get; set; }

    /// <summary>The doubles that a rank with these cells keeps.</summary>
    public static long Length(Problem problem, Index3 cells)
    {
        var grid = problem.Grid;
        int moments = MomentSet.Of(problem).Sum(set => set.Moments.Count());
        return moments * PeriodicSum.PlacesOf(grid, new Box(default, cells)).Size.Volume
            + (PeriodicSum.JoinsLines(grid) ? PeriodicSum.Length(grid, cells) : 0)
            + Diagnostics.Spectra.Length(problem, cells);
    }

    /// <summary>Adds the present state, weighted by the time that it stands for. Collective.</summary>
    public void Sample(double time, double weight)
    {
        if (problem.Statistics!.HasBudget)
        {
            setControls(time);
        }

        Weight += weight;
        deriver.Run(values, time, (k, field) => Accumulate(field, weight, k * places.Size.Volume));
        deriver.Run(transformed.Values, time, (k, field) => Transform(transformed.GetAt(k).Key, field, weight));
    }

    /// <summary>The means so far. There must have been a sample.</summary>
    public Profiles Profiles() => new(problem, kept, MeansIn);

    public void Dispose()
    {
        totals.Dispose();
        periodicSum?.Dispose();
        Spectra.ToList().ForEach(spectra => spectra.Dispose());
    }

    private void Accumulate(DeviceArray field, double weight, long start)
    {
        if (periodicSum is null)
        {
            subdomain.Backend.Accumulate(field, subdomain.Layout, weight, totals, start, places.Size.X);
            return;
        }

        var soFar = new double[places.Size.Volume];
        totals.Read(start, soFar);
        periodicSum.Accumulate(field, weight, soFar);
        totals.Write(start, soFar);
    }

    private void Transform(string factor, DeviceArray array, double weight)
    {
        var (field, size) = (subdomain.AsField(factor, () => array), subdomain.Part.Size);
        var cells = new double[size.Volume];
        for (int z = 0; z < size.Z; z++)
        {
            field.Read(z, cells.AsSpan(z * size.X * size.Y));
        }

        Spectra.ToList().ForEach(spectra => spectra.Add(factor, cells, weight));
    }

    private Means MeansIn(Box box)
    {
        var exchange = new BoxExchange(subdomain.Ranks, kept, box);
        return new(box, moment => Array.ConvertAll(exchange.Run(sums[moment].In), sum => sum / Weight));
    }
}
