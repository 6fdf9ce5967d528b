using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Samples;

/// <summary>
/// The sites to predict or draw at. Those that lack a coordinate or a covariate are left without a value.
/// </summary>
internal sealed record TargetSet
{
    /// <param name="newData">Null for the samples' own table, rows without a response included.</param>
    public TargetSet(SampleSet samples, SpatialData? newData, Work work)
    {
        Design = newData is null ? samples.Design : samples.Design.On(newData.LocatedLike(samples.Data, work));
        Known = samples.KnownPart(Design);
        Terms = samples.Basis.Express(Design.Columns);
        Column[] axes = Table is { XColumn: { } x, YColumn: { } y }
            ? [Column.OfNumbers(x, Table.Numbers(x)), Column.OfNumbers(y, Table.Numbers(y))]
            : [];
        Rows =
        [
            .. Enumerable
                .Range(0, Table.SiteCount)
                .Where(row => Design.IsComplete(row) && Array.TrueForAll(axes, axis => !axis.IsMissing(row))),
        ];
        Sites = Locations.Of(
            Rows.Length == Table.SiteCount
                ? Table
                : Table.WithColumns(
                    axes.Select(axis =>
                        axis with
                        {
                            Numbers = Array.ConvertAll(axis.Numbers, value => double.IsNaN(value) ? 0 : value),
                        }
                    )
                )
        );
    }

    public Design Design { get; }

    public SpatialData Table => Design.Data;

    /// <summary>The rows that can be given a value. The other members have an entry for every row.</summary>
    public int[] Rows { get; private init; }

    public Locations Sites { get; private init; }

    /// <summary>The offset and known mean.</summary>
    public double[] Known { get; private init; }

    /// <summary>The trend's columns, in the samples' basis.</summary>
    public double[][] Terms { get; private init; }

    /// <summary>The areas whose means are wanted, or null for points.</summary>
    public TargetAreas? Areas { get; init; }

    /// <summary>Other points, each with the trend of one of the rows.</summary>
    public TargetSet At(Locations points, int[] rows) =>
        this with
        {
            Rows = [.. Enumerable.Range(0, rows.Length)],
            Sites = points,
            Known = Vectors.Gather(Known, rows),
            Terms = Array.ConvertAll(Terms, column => Vectors.Gather(column, rows)),
            Areas = null,
        };

    /// <summary>Fills the span with the covariances of the field at a target with that at each site.</summary>
    public void Covariances(int row, FieldCovariance covariance, Locations sites, Span<double> covariances)
    {
        if (Areas is null)
        {
            covariance.Between(new RowPairs(Point.Of(Sites, row), sites), covariances);
        }
        else
        {
            Areas.Covariances(row, covariance, sites, covariances);
        }
    }

    /// <summary>For each row, the variance of the field at its target before any sample is seen.</summary>
    public Func<int, double> Variances(FieldCovariance covariance)
    {
        double atPoint = covariance.PartialSill;
        return Areas is null ? _ => atPoint : Areas.Variances(covariance);
    }

    /// <summary>A warning if any rows cannot be given a value.</summary>
    /// <param name="what">What they go without: "prediction".</param>
    public IEnumerable<string> Gaps(string what) =>
        Rows.Length == Table.SiteCount
            ? []
            :
            [
                $"{Phrase.Count(Table.SiteCount - Rows.Length, "site has", "sites have")} no {what}, "
                    + "because a covariate or coordinate is missing. "
                    + $"The first is on {Table.Where(Enumerable.Range(0, Table.SiteCount).Except(Rows).First())}.",
            ];

    /// <inheritdoc cref="Distances.Remoteness"/>
    public string[] Remoteness(SampleSet samples) =>
        Distances.Remoteness(samples.Data, samples.Sites, Table, Sites, Rows);

    public void CopyTerms(int row, Span<double> terms)
    {
        for (int term = 0; term < terms.Length; term++)
        {
            terms[term] = Terms[term][row];
        }
    }
}
