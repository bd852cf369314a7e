using System.Runtime.CompilerServices;

namespace ClusterFlow.Decomposition;

/// <summary>A cell position, an offset between cells or a count of cells.</summary>
internal readonly record struct Index3(int X, int Y, int Z)
{
    public int this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public long Volume => (long)X * Y * Z;

    public static Index3 Along(int axis, int distance) => default(Index3).With(axis, distance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Index3 Min(Index3 a, Index3 b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Index3 Max(Index3 a, Index3 b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Index3 operator +(Index3 a, Index3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Index3 operator -(Index3 a, Index3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Index3 operator -(Index3 a) => new(-a.X, -a.Y, -a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Index3 With(int axis, int value) => new(axis == 0 ? value : X, axis == 1 ? value : Y, axis == 2 ? value : Z);

    public override string ToString() => $"({X}, {Y}, {Z})";
}
