using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using static ClusterFlow.Solver.Symbolic.Functions;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>boundaries</c>. Each kind of end reads its own keys.</summary>
internal sealed class BoundaryReader(Scope scope, Fluid fluid, Grid grid, FlowFormulas initial)
{
    private const string Periodic = "periodic";

    private readonly FirstFlow start = new(fluid.Properties, AsGiven(initial));
    private readonly List<(EndInput Input, Boundary End)> read = [];

    private static IReadOnlyList<BoundaryKind> Kinds => BoundaryCatalogue.Kinds;

    /// <summary>The grid with its ends.</summary>
    public Grid Read(Entry section)
    {
        var entries = GridReader.ByAxis(section, grid.Dimensions);
        var ends = grid.Axes.Select((_, axis) => EndsIn(entries[axis])).ToList();
        Grid With(Func<Entry, Face, End> end) => grid.WithEnds(
            k => ends[k] is var (min, max) ? (end(min, new(k, IsMin: true)), end(max, new(k, IsMin: false))) : null);

        var closed = With((_, _) => new Slip());
        foreach (var (axis, entry) in entries.Index())
        {
            CurvedEnds.CheckPeriodic(entry, closed, axis);
        }

        var whole = With((entry, face) => entry.IsList ? Patches(entry, face, closed) : End(entry, face, closed, 1));
        new EndAdvice(read).Give();
        return whole;
    }

    private static GivenState AsGiven(FlowFormulas flow)
    {
        static Formula? Part(Expr? value) => value is null ? null : new("initial", value);
        return new(Part(flow.Density), Part(flow.Pressure), Part(flow.Temperature))
        {
            Velocity = [.. flow.Velocity.Select(component => Part(component)!)],
            Composition = flow.Composition,
        };
    }

    private static (Entry Min, Entry Max)? EndsIn(Entry entry) =>
        entry.IsSection ? (entry.WithKeys("min", "max")["min"], entry["max"])
        : entry.IsPresent && entry.Choice([Periodic, .. Kinds.Select(kind => kind.Type)]) != Periodic ? (entry, entry)
        : null;

    /// <summary>Refuses any key that lies on none of some paths, such as <c>turbulence.length</c>.</summary>
    private static void CheckKeys(Entry section, IEnumerable<string> paths)
    {
        var byKey = paths.Select(path => path.Split('.', 2)).GroupBy(parts => parts[0], parts => parts[1..]).ToList();
        section.WithKeys([.. byKey.Select(key => key.Key)]);
        foreach (var key in byKey.Where(key => key.Any(rest => rest is [_])))
        {
            CheckKeys(section[key.Key], key.SelectMany(rest => rest));
        }
    }

    private Boundary Patches(Entry list, Face face, Grid closed)
    {
        var items = list.Items("a list of patches");
        var (patches, conditions) = (new List<Patch>(), new List<Formula>());
        Expr left = 1;
        foreach (var item in items.Count > 0 ? items : throw list.Expected("at least one patch"))
        {
            var where = At(item["where"]).Formula(Variables.SpaceTime);
            var holds = where is null ? 1 : If(Equal(where.Value, 0), 0, 1);
            var applies = left * holds;
            patches.Add(new(End(item, face, closed, item == items[^1] ? left : applies, "where"), applies));
            if (where is null && item != items[^1])
            {
                throw item["where"].Expected("a condition such as \"x < 0\": only the last patch needs none");
            }

            conditions.AddRange(where is null ? [] : [where]);
            left -= applies;
        }

        RefuseGaps(items[^1]["where"], left, face);
        patches[^1] = patches[^1] with { Applies = patches[^1].Applies + left };
        return patches is [var only] ? only.End : new Patched(patches, conditions)
        {
            Type = string.Join('/', patches.Select(patch => patch.End.Type).Distinct()),
        };
    }

    private void RefuseGaps(Entry lastCondition, Expr left, Face face)
    {
        var points = lastCondition.IsPresent ? grid.PointsBeside(face, int.MaxValue) : [];
        var onFace = grid.On(face, left);
        if (Array.IndexOf(FirstFlow.Values(onFace, points), 1) is >= 0 and var index)
        {
            string place = string.Join(", ", grid.Axes.Select((_, axis) =>
                $"{"xyz"[axis]} = {FirstFlow.Values(grid.On(face, Symbols.Position[axis]), [points[index]])[0]:G6}"));
            throw lastCondition.Fault($"No patch applies at {place} m. Without this key, this one takes the rest.");
        }
    }

    private Boundary End(Entry entry, Face face, Grid closed, Expr applies, params string[] furtherKeys)
    {
        entry.Required("a boundary such as {\"type\": \"wall\"}: an axis that is not periodic needs both ends");
        if (entry.IsSection)
        {
            CheckKeys(entry, ["type", .. furtherKeys, .. Kinds.SelectMany(kind => kind.Paths)]);
        }

        var chosen = (entry.IsSection ? entry["type"] : entry).Choice(Kinds, kind => kind.Type);
        var others = Kinds.SelectMany(kind => kind.Keys).Except(chosen.Keys);
        if (others.FirstOrDefault(key => entry[key].IsPresent) is { } extra)
        {
            var takers = Kinds.Where(kind => kind.Keys.Contains(extra)).Select(kind => kind.Type).ToList();
            throw entry[extra].Fault(
                $"Only {(takers[0][0] is 'i' or 'o' ? "an" : "a")} {string.Join(" or ", takers)} takes {extra}, " +
                $"and this boundary is {chosen.Type}.");
        }

        var onFace = grid.On(face, applies);
        var input = new EndInput(At(entry), face, fluid, closed, onFace, start);
        read.Add((input, chosen.Read(input) with { Type = chosen.Type, Carried = Scalars(entry) }));
        return read[^1].End;
    }

    private Dictionary<string, Formula> Scalars(Entry end)
    {
        var section = At(end[BoundaryCatalogue.Scalars]);
        if (section.Keys is [var name, ..] && !scope.ScalarNames.Any())
        {
            throw section[name].Fault("The case has no scalars. Name them in the section scalars at its top level.");
        }

        return section.WithKeys([.. scope.ScalarNames]).Keys
            .ToDictionary(key => key, key => section[key].Formula(Variables.SpaceTime)!);
    }

    private Setting At(Entry entry) => new(entry, scope, grid.Dimensions);
}
