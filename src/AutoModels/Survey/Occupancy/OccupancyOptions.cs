using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Neighbourhoods;
using AutoModels.Survey.Occupancy.Tables;

namespace AutoModels.Survey.Occupancy;

/// <summary>What an occupancy model is, beside its formula of occupancy and its table.</summary>
internal sealed record OccupancyOptions(Formula Detection, VisitLayout Layout, Parameterisation Parameterisation)
{
    public bool Independent { get; init; }

    /// <summary>Null means the first order, unless the sites are independent.</summary>
    public Neighbourhood? Neighbourhood { get; init; }

    public static Formula ParseDetection(string text) =>
        Formula.Parse(text) is { Response: null } formula
            ? formula
            : throw Errors.BadArgument(
                "InvalidFormula",
                $"-DetectionFormula takes no response. Start '{text}' at the '~', as in '~ wind'."
            );

    public static string Title(NeighbourhoodWeight? weights, Parameterisation parameterisation) =>
        weights is null
            ? "Occupancy model (independent sites)"
            : $"Occupancy model (autologistic, {parameterisation.ToString().ToLowerInvariant()})";

    /// <summary>The weights between a study's sites, or null if they are independent.</summary>
    public NeighbourhoodWeight? WeightsFor(OccupancyStudy study, Work work)
    {
        SpatialData sites = study.Occupancy.Data;
        if (Independent || Neighbourhood is not null)
        {
            return Neighbourhood?.WeightsFor(sites, Layout.ReplicateColumn, work);
        }

        try
        {
            NeighbourhoodWeight weights = NeighbourhoodTemplate
                .FirstOrder()
                .WeightsFor(sites, Layout.ReplicateColumn, work);
            weights.RequireLinks();
            return weights;
        }
        catch (AutoModelsException error) when (sites.Grid is null || error.Id == "NoNeighbours")
        {
            throw OccupancyDoubts.NoNeighbours(error, study);
        }
    }
}
