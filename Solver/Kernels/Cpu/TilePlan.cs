namespace ClusterFlow.Solver.Kernels.Cpu;

/// <summary>
/// A pipeline arranged for the cache. A tile is a short stretch of x and some rows of y, and marches along z. Its
/// passes take turns row by row, each lagging just enough behind those that it reads, so that what they hand on lives
/// in rings of rows and never reaches main memory.
/// </summary>
internal sealed class TilePlan
{
    /// <summary>The same for every run, because sums are rounded within a tile's row.</summary>
    public const int Width = 128;

    /// <summary>
    /// The faces of all axes share loads, but in more operations than this they would not fit the registers.
    /// </summary>
    private const int LargestPass = 560;

    private readonly Dictionary<Expr, (Ring Ring, int Field)> homes = [];

    public TilePlan(Pipeline pipeline, FieldLayout layout, VectorTarget target)
    {
        (Pipeline, Layout) = (pipeline, layout);
        var passes = PassPlanner.Plan(
            PassPlanner.Lower(pipeline, layout.Halo, new Lowering(target.HasScaleB)), LargestPass);
        int width = Math.Min(Width, layout.Cells.X);

        // A margin costs a whole vector of every operation, so a row that closes on itself copies its ends instead.
        bool wraps = layout.IsPeriodicInX && layout.Cells.X <= Width && width >= 2 * Math.Max(layout.Halo.X, 4);
        WrapLength = wraps ? (int)FieldLayout.RoundUp(layout.Halo.X, RowWrap.Chunk) : 0;
        passes = wraps ? [.. passes.Select(pass => pass with { Margin = pass.Margin.With(0, 0, 0) })] : passes;
        Pitch = (int)FieldLayout.RoundUp(width + passes.Max(pass => pass.Margin.Size.X), FieldLayout.Line)
            + 2 * WrapLength;
        var lags = PlaceValues(passes);
        Reductions = new Ring(pipeline.Sums.Count + pipeline.Maxima.Count, default, default);
        Rings = [.. homes.Values.Select(home => home.Ring).Distinct(), Reductions];
        Passes = [.. passes.Select(pass => Compile(pass, passes, lags, target))];

        long bytesPerRow = Rings.Sum(ring => (long)ring.Span.Z * ring.Fields) * Pitch * sizeof(double);
        int rim = passes.Max(pass => pass.Margin.Size.Y);
        MostRows = (int)Math.Min(layout.Cells.Y, TileHeight.Of(bytesPerRow, rim, TileHeight.CacheShare));
        ScratchLength = (int)FieldLayout.RoundUp(Passes.Max(pass => pass.Kernel.ScratchLength), FieldLayout.Line);
        WorkspaceLength = ScratchLength + FieldLayout.ReadSlack * 2
            + Rings.Sum(ring => (long)ring.RowCount(MostRows) * ring.Fields * Pitch);
    }

    public Pipeline Pipeline { get; }

    public FieldLayout Layout { get; }

    public RowPass[] Passes { get; }

    public Ring[] Rings { get; }

    /// <summary>One row for each sum and then each maximum.</summary>
    public Ring Reductions { get; }

    /// <summary>The doubles from one value's row to the next value's in a ring.</summary>
    public int Pitch { get; }

    /// <summary>How many cells are copied beyond either end of a row, or 0 if they are computed.</summary>
    public int WrapLength { get; }

    public int MostRows { get; }

    public int ScratchLength { get; }

    public long WorkspaceLength { get; }

    /// <summary>Gives each pass its lag, and each value a place in a ring that is just long enough.</summary>
    private Dictionary<Pass, Index3> PlaceValues(IReadOnlyList<Pass> passes)
    {
        var makers = passes.SkipLast(1).SelectMany(pass => pass.Values.Select(value => (value, pass))).ToDictionary();
        var lags = new Dictionary<Pass, Index3>();

        // The parts of a split pass keep in step, so that a row comes from the outer cache once for all of them.
        foreach (var parts in passes.GroupBy(pass => pass.Depth))
        {
            var lag = parts.SelectMany(pass => pass.Reads)
                .Select(read => lags[makers[read.Value]] + read.Offset.With(0, 0))
                .Aggregate(default(Index3), Index3.Max);
            parts.ToList().ForEach(pass => lags[pass] = lag);
        }

        var ages = passes.SelectMany(pass => pass.Reads.Select(
                read => (read.Value, Age: lags[pass] - lags[makers[read.Value]] - read.Offset)))
            .GroupBy(read => read.Value, read => read.Age)
            .ToDictionary(reads => reads.Key, reads => reads.Aggregate(Index3.Max));
        foreach (var values in makers.Keys.GroupBy(value => (Maker: makers[value], Planes: ages[value].Z)))
        {
            var ring = new Ring(
                values.Count(), values.Key.Maker.Margin, values.Select(value => ages[value]).Aggregate(Index3.Max));
            foreach (var (field, value) in values.Index())
            {
                homes[value] = (ring, field);
            }
        }

        return lags;
    }

    /// <summary>
    /// The rows of arrays that the passes come to next, as a pass with this lag sees them. A tile's rows are too short
    /// for the hardware to see them coming.
    /// </summary>
    private IEnumerable<Source> NextRows(IReadOnlyList<Pass> passes, Dictionary<Pass, Index3> lags, Index3 lag) =>
        passes.SelectMany(pass => Graph.Nodes(pass.Values, Stencil.IsNeighbour).Select(node => node.Payload)
                .OfType<Source>().Concat(pass == passes[^1] ? Pipeline.Stores.Select(store => store.Target) : [])
                .Select(source => source.Shifted(lag - lags[pass] + new Index3(0, 1, 0))))
            .Where(source => source.Kind is not (SourceKind.Table or SourceKind.Parameter) && Layout.Cells.Y > 1)
            .Distinct();

    private RowPass Compile(Pass pass, IReadOnlyList<Pass> passes, Dictionary<Pass, Index3> lags, VectorTarget target)
    {
        var (isLast, lag) = (pass == passes[^1], lags[pass]);
        var pointers = new List<RowPointer>();
        int PointerTo(RowPointer row)
        {
            if (!pointers.Contains(row))
            {
                pointers.Add(row);
            }

            return pointers.IndexOf(row);
        }

        Location InRing((Ring Ring, int Field) home, Index3 offset) => new(
            PointerTo(new RowPointer(home.Ring, null, offset.With(0, 0))),
            home.Field * Pitch + offset.X + pass.Margin.Start.X - home.Ring.Margin.Start.X);

        Location InMemory(Source source) => source switch
        {
            { Kind: SourceKind.Parameter } => new(
                PointerTo(new RowPointer(null, source with { Index = 0 }, default)), source.Index, Access.Uniform),
            { Kind: SourceKind.Table } => new(
                PointerTo(new RowPointer(null, source with { Offset = default }, default)),
                source.Offset[source.Axis],
                source.Axis == 0 ? Access.Doubles : Access.Uniform),
            _ => new(
                PointerTo(new RowPointer(null, source with { Offset = default }, source.Offset.With(0, 0))),
                source.Offset.X,
                source.Kind == SourceKind.SingleArray ? Access.Singles : Access.Doubles),
        };

        var targets = isLast
            ? Pipeline.Stores.Select(store => InMemory(store.Target))
                .Concat(Enumerable.Range(0, Reductions.Fields).Select(field => InRing((Reductions, field), default)))
            : pass.Values.Select(value => InRing(homes[value], default));
        var leaves = Graph.Nodes(pass.Values, Stencil.IsNeighbour).Where(node => node.Op is Op.Load or Op.Neighbour)
            .ToDictionary(node => node, node => node.Payload is Neighbour neighbour
                ? InRing(homes[node.Operands[0]], neighbour.Offset)
                : InMemory((Source)node.Payload!));
        RowWrap[] Wraps(int side) =>
        [
            .. from value in isLast || WrapLength == 0 ? [] : pass.Values
               where passes.Any(reader => reader.Reads.Any(read => read.Value == value && read.Offset.X * side > 0))
               let row = InRing(homes[value], default)
               from chunk in Enumerable.Range(0, WrapLength / RowWrap.Chunk)
               let to = row.Displacement + chunk * RowWrap.Chunk + (side > 0 ? Layout.Cells.X : -WrapLength)
               select new RowWrap(row.Pointer, From: to - side * Layout.Cells.X, to),
        ];
        var program = new RowProgram([.. targets.Zip(pass.Values)], leaves, Pitch)
        {
            Prefetches = pass == passes[0] ? [.. NextRows(passes, lags, lag).Select(InMemory)] : [],
            Wraps = [.. Wraps(1), .. Wraps(-1)],
        };
        string name = $"{Pipeline.Name} pass {passes.ToList().IndexOf(pass)}";
        var kernel = RowKernel.Compile(name, program, target);
        return new RowPass(kernel, [.. pointers], pass.Margin, lag);
    }
}
