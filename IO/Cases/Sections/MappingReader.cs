using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>grid.mapping</c>. A last axis that is straight and apart is made a plain one.</summary>
internal static class MappingReader
{
    public static Grid Read(Entry entry, int[] cells, Scope scope)
    {
        Expr[] s = [.. FormulaMapping.Variables.Take(cells.Length)];
        Expr[] formulas = [.. entry.PerAxis(cells.Length).Select(item => scope.Formula(item, new Place(s)))];
        var last = cells.Length != 2 && !formulas[..^1].Any(formula => formula.DependsOn(s[^1]))
            && !formulas[^1].DependsOn(s[..^1])
            ? Straight(formulas[^1].Substitute([s[^1]], [Symbols.GridFraction]), cells[^1])
            : null;
        if (cells.Length == 1)
        {
            return new([last ?? throw entry.Fault("The formula must be finite and rise as s1 goes from 0 to 1.")]);
        }

        Axis[] axes = [.. cells.Select(count => new Axis(count, 0, 1) { IsCurved = true })];
        return last is null
            ? new(axes) { Mapping = new FormulaMapping(formulas) }
            : new([.. axes[..^1], last]) { Mapping = new FormulaMapping(formulas[..^1]) };
    }

    /// <summary>The axis whose positions are a formula in s, or null if that does not rise.</summary>
    private static Axis? Straight(Expr formula, int cells)
    {
        double At(double s) => formula.Evaluate([Symbols.GridFraction], [s]);
        bool isEven = formula.Derivative(Symbols.GridFraction).Value is not null;
        var axis = new Axis(cells, At(0), At(1)) { Stretching = isEven ? null : formula };
        bool Rises() => axis.Faces() is var faces && faces.Zip(faces.Skip(1)).All(pair => pair.First < pair.Second);
        return axis.Length > 0 && double.IsFinite(axis.Length) && (isEven || Rises()) ? axis : null;
    }
}
