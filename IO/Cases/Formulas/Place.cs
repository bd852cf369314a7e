using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.IO.Cases.Formulas;

/// <summary>The variables that have a meaning at some place in a case.</summary>
internal sealed record Place(IReadOnlyList<Expr> Variables)
{
    public static Place Constant { get; } = new([]);

    public static Place Property { get; } = new([Symbols.Density, Symbols.Temperature]);

    public static Place Stretching { get; } = new([Symbols.GridFraction]);

    public static Place Spectrum { get; } = new([Symbols.Wavenumber]);

    public static IReadOnlyList<Expr> AllVariables { get; } =
    [
        .. Symbols.Position, Symbols.Time, .. Property.Variables, .. Symbols.Velocity, Symbols.GridFraction,
        Symbols.Wavenumber, .. FormulaMapping.Variables,
    ];

    /// <summary>Further variables that are 0 here, so that one name in <c>define</c> can serve many places.</summary>
    public IReadOnlyList<Expr> Zeros { get; private init; } = [];

    public bool TakesRandom { get; private init; }

    public static Place Initial(int dimensions) => new([.. Symbols.Position.Take(dimensions)])
    {
        Zeros = [.. Symbols.Position.Skip(dimensions), Symbols.Time],
        TakesRandom = true,
    };

    public static Place SpaceTime(int dimensions) => new([.. Symbols.Position.Take(dimensions), Symbols.Time])
    {
        Zeros = [.. Symbols.Position.Skip(dimensions)],
    };

    public static Place Noisy(int dimensions) => SpaceTime(dimensions) with { TakesRandom = true };

    public static Place Source(int dimensions) =>
        new([.. SpaceTime(dimensions).Variables, .. Property.Variables, .. Symbols.Velocity.Take(dimensions)])
        {
            Zeros = [.. Symbols.Position.Skip(dimensions), .. Symbols.Velocity.Skip(dimensions)],
        };

    public bool Allows(Expr variable) => Variables.Contains(variable) || Zeros.Contains(variable)
        || (TakesRandom && Symbols.SeedOf(variable) is not null);
}
