namespace ClusterFlow.Solver.Kernels.Gpu.Planning;

/// <summary>
/// Where a pipeline keeps values between its passes: as a field, but with each row holding that row of all the values
/// in turn. One address register then serves a whole plane of a stencil.
/// </summary>
internal sealed record WorkLayout(FieldLayout Fields, int Values)
{
    public long RowPitch => Fields.RowPitch * Values;

    public long PlanePitch => Fields.PlanePitch * Values;

    /// <summary>The axis across which a box is cut into slabs, if the values of all of it would not fit.</summary>
    public int SlabAxis => Fields.Halo.Z > 0 || Fields.Cells.Z > 1 ? 2 : 1;

    /// <summary>The doubles for one cell's thickness of a slab.</summary>
    private long Layer => SlabAxis == 2 ? PlanePitch : RowPitch;

    /// <summary>A value of the work array, among the <see cref="Source"/>s of a pass.</summary>
    public static Source Slot(int value) => new(SourceKind.Array, ~value);

    public static bool Holds(Source source) => source.Index < 0;

    /// <summary>The doubles that a slab needs, with its halo.</summary>
    public long LengthOf(int thickness) => Fields.RowPitch + (thickness + 2 * Fields.Halo[SlabAxis]) * Layer;

    /// <summary>The thickest slab that fits so many doubles, but at least one cell.</summary>
    public int ThicknessWithin(long length) =>
        (int)Math.Clamp(Layer == 0 ? long.MaxValue : (length - LengthOf(0)) / Layer, 1, Fields.Cells[SlabAxis]);

    /// <summary>Where the first value of a cell lies while a slab is being worked on.</summary>
    public long IndexOf(Index3 cell, Box slab) =>
        Fields.RowPitch + Distance(cell + Fields.Halo.With(0, 0) - Index3.Along(SlabAxis, slab.Start[SlabAxis]));

    /// <summary>From the first value of a cell to a slot of it or of a neighbour.</summary>
    public long Distance(Source slot) => ~slot.Index * Fields.RowPitch + Distance(slot.Offset);

    private long Distance(Index3 offset) => offset.X + offset.Y * RowPitch + offset.Z * PlanePitch;
}
