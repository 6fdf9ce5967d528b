using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Formulas;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>
/// The sites to predict or draw at. Those that lack a coordinate or a covariate are left without a value.
/// </summary>
internal sealed class TargetSet
{
    /// <param name="newData">Null for the samples' own table, rows without a response included.</param>
    public TargetSet(SampleSet samples, SpatialData? newData)
    {
        Design = newData is null ? samples.Design : samples.Design.On(newData.LocatedLike(samples.Data));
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
    public int[] Rows { get; }

    public Locations Sites { get; }

    /// <summary>The offset and known mean.</summary>
    public double[] Known { get; }

    /// <summary>The trend's columns, in the samples' basis.</summary>
    public double[][] Terms { get; }

    /// <summary>A warning if any rows cannot be given a value.</summary>
    /// <param name="what">What they go without: "prediction".</param>
    public IEnumerable<string> Gaps(string what) =>
        Rows.Length == Table.SiteCount
            ? []
            :
            [
                $"{Phrase.Count(Table.SiteCount - Rows.Length, "site has", "sites have")} no {what}, "
                    + "because a covariate or coordinate is missing. "
                    + "The first is on "
                    + $"{Table.Where(Enumerable.Range(0, Table.SiteCount).First(row => Array.BinarySearch(Rows, row) < 0))}.",
            ];

    /// <inheritdoc cref="Distances.Remoteness"/>
    public string[] Remoteness(SampleSet samples) =>
        Distances.Remoteness(samples.Data, samples.Sites, Table, Sites, Rows);

    public void CopyTerms(int row, Span<double> terms)
    {
        for (int term = 0; term < Terms.Length; term++)
        {
            terms[term] = Terms[term][row];
        }
    }
}
