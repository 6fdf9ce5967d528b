using AutoModels.Numerics;

namespace AutoModels.Charts.Findings;

/// <summary>How the known values of a column are distributed.</summary>
internal sealed class Spread
{
    private const int MostSorted = 100_000;
    private const int FewestForSkew = 12;

    public Spread(double[] values)
    {
        double[] known = Array.FindAll(values, double.IsFinite);
        Least = known.Length == 0 ? double.NaN : known.Min();
        Most = known.Length == 0 ? double.NaN : known.Max();
        AreWhole = Array.TrueForAll(known, double.IsInteger);
        Sorted =
            known.Length <= MostSorted
                ? known
                : [.. Sample.EvenlySpaced(known.Length, MostSorted).Select(site => known[site])];
        Array.Sort(Sorted);
    }

    /// <summary>The values, or an even sample of them where there are very many.</summary>
    public double[] Sorted { get; }

    public double Least { get; }

    public double Most { get; }

    public bool AreWhole { get; }

    /// <summary>Whether the values differ by no more than rounding does, or there are none.</summary>
    public bool IsConstant => !(Most - Least > 1e-12 * Math.Abs(Most));

    /// <summary>A value that some site has.</summary>
    public double Quantile(double share) => Sorted[(int)Math.Round(share * (Sorted.Length - 1))];

    /// <summary>Whether a scale would give most of the sites nearly the same colour.</summary>
    /// <param name="share">Where a value lies along the scale, from 0 to 1.</param>
    public bool Crowds(Func<double, double> share) =>
        Sorted.Length >= FewestForSkew
        && (share(Quantile(0.5)) is < 0.15 or > 0.88 || share(Quantile(0.9)) - share(Quantile(0.1)) < 0.15);
}
