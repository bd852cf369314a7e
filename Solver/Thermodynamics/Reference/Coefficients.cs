namespace ClusterFlow.Solver.Thermodynamics.Reference;

/// <summary>One block of a fluid file: a form's name and its numbers. What is missing is a refusal.</summary>
/// <param name="Place">Where it stands, for messages.</param>
/// <param name="Form">Which formula the numbers belong in, or "" for a block that only holds others.</param>
/// <param name="Numbers">Columns by name; a single number is a column of one.</param>
/// <param name="Parts">The blocks inside this one.</param>
internal sealed record Coefficients(
    string Place,
    string Form,
    IReadOnlyDictionary<string, double[]> Numbers,
    IReadOnlyDictionary<string, Coefficients> Parts)
{
    /// <summary>The numbers of one term, by column.</summary>
    public delegate double Row(string name);

    /// <summary>The block after this one in a list of models, of which the first is preferred.</summary>
    public Coefficients? Next { get; init; }

    /// <summary>The other fluid that the block names. Its file is read only for a case that needs it.</summary>
    public Lazy<ReferenceEquation>? ReferenceFluid { get; init; }

    public double this[string name] => Column(name, 1)[0];

    public double Or(string name, double fallback) => Numbers.ContainsKey(name) ? this[name] : fallback;

    public double Positive(string name) => this[name] > 0 ? this[name] : throw Refusal($"\"{name}\" must be positive.");

    public Coefficients Part(string name) => Parts.GetValueOrDefault(name) ?? throw Refusal($"\"{name}\" is missing.");

    public double[] Column(string name, int length) => Column(name).Length == length
        ? Column(name)
        : throw Refusal($"\"{name}\" has {Column(name).Length} numbers where {length} are needed.");

    /// <summary>The sum of a term for each entry of the leading column.</summary>
    public Expr Sum(string leading, Func<Row, Expr> term)
    {
        int length = Column(leading).Length;
        return Functions.Sum(Enumerable.Range(0, length).Select(row => term(name => Column(name, length)[row])));
    }

    /// <summary>Σ cᵢ x^eᵢ.</summary>
    public Expr Powers(string factors, Expr x, string exponents) =>
        Sum(factors, k => k(factors) * Pow(x, k(exponents)));

    /// <summary>The same, for the columns in which some files list more exponents than coefficients.</summary>
    public Expr Series(string factors, Expr x, string exponents)
    {
        double[] n = Column(exponents, Math.Max(Column(factors).Length, Column(exponents).Length));
        return Functions.Sum(Column(factors).Zip(n, (factor, exponent) => factor * Pow(x, exponent)));
    }

    public SetupException Refusal(string reason) => new($"{Place}: {reason}");

    public double[] Column(string name) =>
        Numbers.GetValueOrDefault(name) ?? throw Refusal($"\"{name}\" is missing, or holds other than numbers.");
}
