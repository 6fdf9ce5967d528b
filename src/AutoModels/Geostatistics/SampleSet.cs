using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics;

/// <summary>
/// The rows of a table that have a response and every covariate, with their places and their trend's terms.
/// </summary>
internal sealed class SampleSet : IHasWarnings
{
    private readonly double? mean;

    /// <param name="spare">How many samples the method needs beyond one for each term.</param>
    /// <param name="mean">A mean that is known, in place of the intercept.</param>
    public SampleSet(Design design, int spare, Work work, double? mean = null)
    {
        if (mean is not null && design.Formula.Terms.Count > 0)
        {
            throw Errors.Conflict(
                $"-Mean gives a constant mean, but '{design.Formula}' has a trend. Leave out -Mean, "
                    + "or use '~ 1' with a known trend in offset()."
            );
        }

        (Design, this.mean) = (design, mean);
        Locations all = Locations.Of(Data);
        double[] response = [.. design.Response()];
        Vectors.AddScaled(response, -1, KnownPart(design));
        Rows =
        [
            .. Enumerable.Range(0, Data.SiteCount).Where(row => !double.IsNaN(response[row]) && design.IsComplete(row)),
        ];
        IReadOnlyList<string> terms = mean is null ? design.Names : [];
        if (Count < Math.Max(1, terms.Count + spare))
        {
            throw Errors.BadData(
                "TooFewSites",
                $"{Data.Name} has {Phrase.Count(Count, "row")} with every value that '{design.Formula}' needs, "
                    + $"and at least {Math.Max(1, terms.Count + spare)} are required. Add samples or remove terms."
            );
        }

        Sites = all.Take(Rows);
        Response = Vectors.Gather(response, Rows);
        Basis = new(terms, design.Columns, Rows, work);
    }

    public Design Design { get; }

    public SpatialData Data => Design.Data;

    /// <summary>Each sample's row of the table.</summary>
    public int[] Rows { get; }

    public int Count => Rows.Length;

    public Locations Sites { get; }

    /// <summary>The response less any offset and known mean.</summary>
    public double[] Response { get; }

    public OrthogonalBasis Basis { get; }

    public string[] Warnings =>
        Count == Data.SiteCount
            ? []
            :
            [
                $"{Phrase.Count(Data.SiteCount - Count, "row lacks", "rows lack")} the response or a covariate, "
                    + $"which leaves {Phrase.Count(Count, "sample")}. "
                    + $"The first is {Data.Where(Enumerable.Range(0, Data.SiteCount).Except(Rows).First())}.",
            ];

    /// <summary>The part of each row's mean that is not estimated.</summary>
    public double[] KnownPart(Design design)
    {
        double[] known = Vectors.Filled(design.Data.SiteCount, mean ?? 0);
        if (design.Offset is { } offset)
        {
            Vectors.AddScaled(known, 1, offset);
        }

        return known;
    }

    /// <summary>The response less its least-squares trend.</summary>
    public double[] Residuals()
    {
        double[] residuals = [.. Response];
        foreach (double[] column in Basis.Columns)
        {
            Vectors.AddScaled(residuals, -Vectors.Dot(residuals, column) / Count, column);
        }

        return residuals;
    }

    /// <summary>"line 3 of a.csv and line 9 of a.csv", for two samples.</summary>
    public string Name(int sample, int other) =>
        $"{Data.Where(Rows[Math.Min(sample, other)])} and {Data.Where(Rows[Math.Max(sample, other)])}";
}
