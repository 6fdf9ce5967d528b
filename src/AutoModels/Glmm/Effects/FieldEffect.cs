using AutoModels.Covariance;
using AutoModels.Data.Search;

namespace AutoModels.Glmm.Effects;

/// <summary>A Gaussian field at points.</summary>
internal abstract class FieldEffect(Locations sites, Correlation correlation) : SpatialEffect(sites.Count)
{
    public const int MostDenseSites = 3000;

    public Correlation Correlation => correlation;

    /// <summary>
    /// About the greatest distance between sites: twice that of the farthest from their centre, which no rotation
    /// changes.
    /// </summary>
    public double Extent
    {
        get
        {
            var centre = new Locations([.. sites.Axes.Select(axis => new[] { axis.Average() })]);
            return 2 * Math.Sqrt(Enumerable.Range(0, Size).Max(site => sites.SquaredDistance(site, centre, 0)));
        }
    }

    protected Locations Sites => sites;

    /// <param name="neighbours">For Vecchia's approximation. Null is exact, unless there are too many sites.</param>
    public static FieldEffect On(Locations sites, Correlation correlation, int? neighbours, Work work) =>
        neighbours is null && sites.Count <= MostDenseSites
            ? new DenseField(sites, correlation, work)
            : new SparseField(sites, correlation, neighbours ?? SparseField.UsualNeighbours(correlation), work);

    protected AutoModelsException Singular(double range) =>
        Errors.NoResult(
            "SingularCovariance",
            $"The field's covariance ({Correlation}) is singular at a range of {Phrase.Number(range)}. "
                + "Use -Model Exponential."
        );
}
