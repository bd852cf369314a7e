namespace ClusterFlow.Solver.Geometry;

/// <summary>A function of a <see cref="Site"/> that keeps its values: in an array for the cells of a box.</summary>
internal sealed class Memo<T>(Box box, Func<Site, T> compute)
    where T : struct
{
    private readonly Dictionary<Site, T> others = [];
    private T?[]? inBox;

    public T this[Site site]
    {
        get
        {
            var (at, size) = (site.Cell - box.Start, box.Size);
            if (!site.IsCell || (uint)at.X >= size.X || (uint)at.Y >= size.Y || (uint)at.Z >= size.Z)
            {
                return others.TryGetValue(site, out var known) ? known : others[site] = compute(site);
            }

            inBox ??= new T?[size.Volume];
            return inBox[at.X + size.X * (at.Y + (long)size.Y * at.Z)] ??= compute(site);
        }
    }
}

/// <summary>A cell's centre, or a point of an end's face, counted in half cells from the grid's first corner.</summary>
internal readonly record struct Site(Index3 Halves)
{
    public bool IsCell => (Halves.X & Halves.Y & Halves.Z & 1) == 1;

    public Index3 Cell => new(Halves.X >> 1, Halves.Y >> 1, Halves.Z >> 1);

    public static implicit operator Site(Index3 cell) => new(cell + cell + new Index3(1, 1, 1));

    /// <summary>The site of the same grid line at the centre of another cell.</summary>
    public Site InCell(int axis, int cell) => new(Halves.With(axis, 2 * cell + 1));

    /// <summary>The site of the same grid line on the face before a cell.</summary>
    public Site Before(int axis, int cell) => new(Halves.With(axis, 2 * cell));
}
