using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.IO.Cases.Formulas;

/// <summary>Reads numbers, any of which may be a formula, and checks their ranges.</summary>
internal static class Numbers
{
    /// <summary>Whole numbers up to this are exact in double precision.</summary>
    public const long LargestCount = 1_000_000_000_000_000;

    public static double Number(this Scope scope, Entry entry) => scope.Formula(entry, Place.Constant).Value!.Value;

    public static double Positive(this Scope scope, Entry entry) => scope.Above(entry, 0);

    public static double Above(this Scope scope, Entry entry, double limit) =>
        Checked(entry, scope.Number(entry), number => number > limit, $"above {limit}");

    public static double NotNegative(this Scope scope, Entry entry) =>
        Checked(entry, scope.Number(entry), number => number >= 0, "0 or more");

    /// <summary>A whole number of at least 1. A formula may miss it by round-off, as 0.3 / 0.1 does.</summary>
    public static long Count(this Scope scope, Entry entry, long most = LargestCount)
    {
        double number = scope.Number(entry);
        double whole = Math.Round(number);
        Checked(entry, number, _ => whole >= 1 && Math.Abs(number - whole) <= 1e-14 * whole, "a whole number above 0");
        return (long)Checked(entry, whole, _ => whole <= most, $"at most {most}");
    }

    /// <summary>A formula that, if it is a plain number, is above 0.</summary>
    public static Expr PositiveFormula(this Scope scope, Entry entry, Place place)
    {
        var formula = scope.Formula(entry, place);
        return formula.Value is { } number ? Checked(entry, number, _ => number > 0, "above 0") : formula;
    }

    /// <summary>One formula for each axis of the grid, or none if the entry is absent.</summary>
    public static Expr[] Vector(this Scope scope, Entry entry, int dimensions, Place place) =>
        entry.IsPresent ? [.. entry.PerAxis(dimensions).Select(item => scope.Formula(item, place))] : [];

    public static double Checked(Entry entry, double number, Func<double, bool> isValid, string what) =>
        isValid(number) ? number : throw entry.Fault($"This must be {what}, but is {number}.");
}
