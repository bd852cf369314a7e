using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Geometry;

/// <summary>
/// An axis of a curved block. Differences along it are taken per cell, and fluxes through whole faces; tables of
/// <see cref="BlockMetrics"/> carry them into space.
/// </summary>
internal sealed class CurvedAxis(Axis axis, int number, int order, Mesh mesh)
    : MeshAxis(axis with { Max = axis.Cells }, number, order, mesh)
{
    public override bool IsCurved => true;

    public override Expr Position => Scalar("position", (block, cell) => block.Position(cell)[Number]);

    public override Expr ImagePosition => Position;

    public override Expr Width => Scalar("width", (block, cell) => 1 / block.Gradient(Number, cell).Length);

    public override Expr InverseWidth => Scalar("inverse width", (block, cell) => block.Gradient(Number, cell).Length);

    public override Expr PerVolume => Mesh.BlockTable("per volume", (block, cell) => 1 / block.Volume(cell));

    public override Expr Section => Scalar("section", (block, cell) => block.Area(Number, block.Image(cell)).Length);

    /// <summary>Skewed axes add their cross terms, and thin faces their own.</summary>
    public override Expr InverseSpacingSquared => Scalar("inverse spacing squared", (block, cell) =>
    {
        double OnFace(Index3 face) =>
            block.Axes.Sum(m => Math.Abs(block.Faces.Area(Number, face).Dot(block.Faces.Gradient(Number, m, face))));
        return (OnFace(cell) + OnFace(cell - Index3.Along(Number, 1))) / (2 * block.Volume(cell));
    });

    public override IReadOnlyList<Expr> Normal => Vector("normal", (block, cell) => block.Gradient(Number, cell).Unit);

    public override IReadOnlyList<Expr> Area => Vector("area", (block, cell) => block.Area(Number, block.Image(cell)));

    public override IReadOnlyList<Expr> Widening => Vector("widening", (block, cell) => block.Widening(Number, cell));

    public override IReadOnlyList<Expr> EndNormal =>
        Vector("end normal", (block, cell) => block.EndArea(Number, cell).Unit);

    public override Expr EndSection => Scalar("end section", (block, cell) => block.EndArea(Number, cell).Length);

    public override IReadOnlyList<Expr> FaceArea =>
        Vector("face area", (block, cell) => block.Faces.Area(Number, cell));

    public override IReadOnlyList<Expr> GatheredNormal =>
        Vector("gathered normal", (block, cell) => block.GatheredArea(Number, cell).Unit);

    public override Expr GatheredSection =>
        Scalar("gathered section", (block, cell) => block.GatheredArea(Number, cell).Length);

    private bool HasMirror => Metrics.IsMirrored(-1) || Metrics.IsMirrored(Axis.Cells);

    /// <summary>The wall's unit normal in the mirror image behind it, and else 0.</summary>
    private Expr[] Mirror => Vector(
        "mirror", (block, cell) => Metrics.IsMirrored(cell[Number]) ? block.EndArea(Number, cell).Unit : default);

    public override IReadOnlyList<Expr> Gradient(MeshAxis? onFaceOf = null) =>
        onFaceOf is { IsCurved: true, Number: var n }
            ? Vector($"gradient on face {n}", (block, cell) => block.Faces.Gradient(n, Number, cell))
            : Vector("gradient", (block, cell) => block.Gradient(Number, cell));

    public override IReadOnlyList<Expr> Separation(int distance)
    {
        var step = Vector("step", (block, cell) => block.Step(Number, cell));
        return [.. step.Select(part => Sum(Enumerable.Range(0, distance).Select(cells => part.At(Number, cells))))];
    }

    public override IReadOnlyList<Expr> Mirrored(IReadOnlyList<Expr> vector) =>
        HasMirror ? Vectors.Reflected(vector, Mirror) : vector;

    public override Expr[] Scaled(IReadOnlyList<Expr> vector, Expr factor)
    {
        var slope = Dot(vector, Vector("tangent", (block, cell) => block.Tangent(Number, cell)));
        return [.. vector.Zip(Gradient(), (part, along) => part + (factor - 1) * slope * along)];
    }

    public override Expr DistanceToImage(Face face) => Scalar($"distance to image {face.Name}", (block, cell) =>
        1 / block.Faces.Gradient(Number, Number, cell.With(Number, face.IsMin ? -1 : Axis.Cells - 1)).Length);

    /// <summary>
    /// A pair takes the mean of its cells' areas. Across a curved wall, cell i paired with the image of j and cell j
    /// paired with the image of i then differ in the part of their areas along the wall's normal. Taking the image's
    /// velocity through that part unreflected makes what one loses the other's gain: no mass or entropy passes.
    /// </summary>
    public override Crossing Between(IReadOnlyList<Expr> velocity, int distance)
    {
        var half = Vector("half area", (block, cell) => 0.5 * block.Area(Number, cell));
        Expr[] area = [.. half.Select(part => part + part.At(Number, distance))];
        var growth = Scalar("growth", (block, cell) =>
            (block.Area(Number, cell) - block.EndArea(Number, cell)).Dot(block.EndArea(Number, cell).Unit));
        var mismatch = HasMirror && distance > 1 ? growth + growth.At(Number, distance) : 0;
        Expr Through(int cells) =>
            Dot(velocity.Select(v => v.At(Number, cells)), area) - mismatch * Dot(velocity, Mirror).At(Number, cells);
        return new Crossing(area, Through(0), Through(distance));
    }

    private Expr Scalar(string name, Func<BlockMetrics, Index3, double> value) =>
        Mesh.BlockTable($"{name} {Number}", value);

    private Expr[] Vector(string name, Func<BlockMetrics, Index3, Point> value) =>
        Mesh.BlockVector($"{name} {Number}", value);
}
