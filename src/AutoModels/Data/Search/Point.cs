using System.Runtime.CompilerServices;

namespace AutoModels.Data.Search;

/// <summary>A place or a direction among <see cref="Locations"/>. On a plane, Z is 0.</summary>
internal readonly record struct Point(double X, double Y, double Z)
{
    public double SquaredLength => Dot(this);

    public double this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    public static Point operator +(Point left, Point right) =>
        new(left.X + right.X, left.Y + right.Y, left.Z + right.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator -(Point left, Point right) =>
        new(left.X - right.X, left.Y - right.Y, left.Z - right.Z);

    public static Point operator *(double factor, Point point) =>
        new(factor * point.X, factor * point.Y, factor * point.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point Of(Locations sites, int site)
    {
        double[][] axes = sites.Axes;
        return new(axes[0][site], axes[1][site], axes.Length > 2 ? axes[2][site] : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Point other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
}
