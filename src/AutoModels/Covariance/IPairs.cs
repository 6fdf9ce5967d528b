using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Covariance;

/// <summary>A run of pairs of locations, which is all that a covariance needs to know of them.</summary>
internal interface IPairs
{
    /// <summary>For each separation h, the root of |h|² + (stretch · h)².</summary>
    void Distances(Point stretch, Span<double> distances);
}

/// <summary>Pairs that can also give what the derivatives by direction need.</summary>
internal interface IDirectedPairs : IPairs
{
    /// <summary>For each separation h, direction · h.</summary>
    void Project(Point direction, Span<double> lengths);
}

/// <summary>One point with each of the sites first, first + 1, and so on.</summary>
internal readonly struct RowPairs(Point point, Locations sites, int first = 0) : IDirectedPairs
{
    [MethodImpl(Vectors.Hot)]
    public void Distances(Point stretch, Span<double> distances)
    {
        bool globe = sites.Axes.Length > 2;
        ReadOnlySpan<double> xs = sites.Axes[0].AsSpan(first, distances.Length);
        ReadOnlySpan<double> ys = sites.Axes[1].AsSpan(first, distances.Length);
        ReadOnlySpan<double> zs = sites.Axes[^1].AsSpan(first, distances.Length);
        Vector<double> x = new(point.X),
            y = new(point.Y),
            z = new(point.Z);
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= distances.Length - Vectors.Width; i += Vectors.Width)
        {
            Vector<double> east = Vectors.Load(xs, i) - x,
                north = Vectors.Load(ys, i) - y,
                up = globe ? Vectors.Load(zs, i) - z : Vector<double>.Zero,
                extra = (east * stretch.X) + (north * stretch.Y) + (up * stretch.Z);
            Vector<double> squared = (east * east) + (north * north) + (up * up) + (extra * extra);
            Vectors.Store(Vector.SquareRoot(squared), distances, i);
        }

        for (; i < distances.Length; i++)
        {
            Point apart = new Point(xs[i], ys[i], globe ? zs[i] : point.Z) - point;
            double extra = apart.Dot(stretch);
            distances[i] = Math.Sqrt(apart.SquaredLength + (extra * extra));
        }
    }

    [MethodImpl(Vectors.Hot)]
    public void Project(Point direction, Span<double> lengths)
    {
        for (int i = 0; i < lengths.Length; i++)
        {
            lengths[i] = (Point.Of(sites, first + i) - point).Dot(direction);
        }
    }
}

/// <summary>Each site with each earlier one, row after row.</summary>
internal readonly struct TrianglePairs(Locations sites) : IPairs
{
    [MethodImpl(Vectors.Hot)]
    public void Distances(Point stretch, Span<double> distances)
    {
        for (int site = 1; site < sites.Count; site++)
        {
            new RowPairs(Point.Of(sites, site), sites).Distances(stretch, distances.Slice(site * (site - 1) / 2, site));
        }
    }
}
