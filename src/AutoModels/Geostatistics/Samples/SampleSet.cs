using AutoModels.Covariance.Factors;
using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Samples;

/// <summary>
/// The rows of a table that have a response and every covariate, with their places and their trend's terms.
/// </summary>
internal sealed record SampleSet : IHasWarnings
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
        Terms = Basis.Columns;
    }

    public Design Design { get; }

    public SpatialData Data => Design.Data;

    /// <summary>Each sample's row of the table.</summary>
    public int[] Rows { get; private init; }

    public int Count => Rows.Length;

    public Locations Sites { get; private init; }

    /// <summary>The response less any offset and known mean.</summary>
    public double[] Response { get; init; }

    public OrthogonalBasis Basis { get; }

    /// <summary>The columns of the trend that is to be estimated, in that basis.</summary>
    public double[][] Terms { get; private init; }

    public string[] Warnings =>
        Count == Data.SiteCount
            ? []
            :
            [
                $"{Phrase.Count(Data.SiteCount - Count, "row lacks", "rows lack")} the response or a covariate, "
                    + $"which leaves {Phrase.Count(Count, "sample")}. "
                    + $"The first is {Data.Where(Enumerable.Range(0, Data.SiteCount).Except(Rows).First())}.",
            ];

    /// <summary>Some of the samples, in the same basis.</summary>
    public SampleSet Take(int[] samples) =>
        this with
        {
            Rows = Array.ConvertAll(samples, sample => Rows[sample]),
            Sites = Sites.Take(samples),
            Response = Vectors.Gather(Response, samples),
            Terms = Array.ConvertAll(Terms, column => Vectors.Gather(column, samples)),
        };

    /// <summary>The samples less a known trend, with none left to estimate.</summary>
    public SampleSet Less(double[] trend)
    {
        double[] residuals = Vectors.Copy(Response);
        LinearCombination.Add(residuals, -1, Terms, trend);
        return this with { Response = residuals, Terms = [] };
    }

    /// <summary>Each sample's neighbours in Vecchia's approximation, or null for none.</summary>
    public EarlierNeighbours? Earlier(int? neighbours, Work work) =>
        neighbours is int most ? new(Sites, most, work, tieBreak: Response) : null;

    /// <summary>Room for the samples' factor: a sparse one on those neighbours, or else the exact one.</summary>
    public IFieldFactor Factor(EarlierNeighbours? earlier) =>
        earlier is null ? new DenseFactor(Sites) : new SparseFactor(earlier);

    public IFieldFactor Factor(int? neighbours, Work work) => Factor(Earlier(neighbours, work));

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
