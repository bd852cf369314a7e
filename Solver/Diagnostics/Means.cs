using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>
/// The means of moments in a box of places, and what follows from them. A product's name lists its factors. Each is
/// fetched from the ranks on first use, so every rank must ask for the same ones, each in a box of its own.
/// </summary>
internal sealed class Means(Box box, Func<string, double[]> fetch)
{
    private readonly Dictionary<string, MeanField> known = [];
    private CellShape[]? shapes;

    /// <summary>In no place, which still shows what statistics there are.</summary>
    public static Means Nowhere => new(default, _ => []);

    public Box Box => box;

    public MeanField this[string moment] =>
        known.TryGetValue(moment, out var mean) ? mean : known[moment] = new(fetch(moment));

    public MeanField Favre(string a) => this[$"rho {a}"] / this["rho"];

    /// <summary>⟨a′b′⟩.</summary>
    public MeanField Covariance(string a, string b) => this[$"{a} {b}"] - this[a] * this[b];

    /// <summary>⟨ρa″b″⟩.</summary>
    public MeanField FavreFlux(string a, string b) => this[$"rho {a} {b}"] - this["rho"] * Favre(a) * Favre(b);

    public MeanField Rms(string a) => Covariance(a, a).Root();

    public MeanField FavreRms(string a) => (FavreFlux(a, a) / this["rho"]).Root();

    /// <summary>The mean of a moment's values on a cell's two faces.</summary>
    public MeanField Between(string a) => 0.5 * (this[Sampled.FaceName(a, -1)] + this[Sampled.FaceName(a, 0)]);

    /// <summary>A measure of each place's cell.</summary>
    public MeanField OfShapes(Grid grid, Func<CellShape, double> measure) =>
        new([.. (shapes ??= new GridPoints(grid).Shapes(box)).Select(measure)]);

    public MeanField Total<T>(IEnumerable<T> items, Func<T, MeanField> term) =>
        items.Aggregate(new MeanField(new double[box.Count]), (sum, item) => sum + term(item));
}
