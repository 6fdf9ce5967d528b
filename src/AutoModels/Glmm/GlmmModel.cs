using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Fitting;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glm;
using AutoModels.Glmm.Effects;
using AutoModels.Neighbourhoods;

namespace AutoModels.Glmm;

/// <summary>The values of the parameters that say which GLMM to fit.</summary>
internal sealed record GlmmChoices(
    Family? Family,
    GlmmEffect[] Effects,
    string? Trials = null,
    string? Exposure = null,
    CorrelationModel? Model = null,
    double? Smoothness = null,
    Neighbourhood? Neighbourhood = null,
    int? MaxNeighbours = null,
    IReadOnlyDictionary<string, double>? Fixed = null
);

/// <summary>A GLM and its random effects. At most one of the field and the weights is there.</summary>
/// <param name="Weights">The neighbours of an intrinsic autoregression.</param>
internal sealed record GlmmModel(
    GlmState Response,
    bool Independent,
    CorrelationModel? Field,
    double? Smoothness,
    NeighbourhoodWeight? Weights
)
{
    /// <summary>For a field under Vecchia's approximation: how many sites each is conditioned on.</summary>
    public int? MaxNeighbours { get; init; }

    /// <summary>The quantities that are not estimated, with their values.</summary>
    public Dictionary<GlmmQuantity, double> Held { get; init; } = [];

    public bool IsSpatial => Field is not null || Weights is not null;

    public static GlmmModel Choose(Design design, GlmmChoices choices, Work work)
    {
        GlmmEffect[] effects =
            choices.Effects.Length > 0
                ? [.. choices.Effects.Distinct()]
                : [choices.Neighbourhood is null ? GlmmEffect.Field : GlmmEffect.Bym];
        bool field = effects.Contains(GlmmEffect.Field),
            bym = effects.Contains(GlmmEffect.Bym);
        Family family = choices.Family
            ?? (
                choices.Trials is not null ? Family.Binomial
                : choices.Exposure is null && design.Offset is null && Presences.AreAll(design.Response())
                    ? Family.Logistic
                : Family.Poisson
            );
        string? conflict =
            bym && effects.Length > 1
                ? "-Effect Bym has its own independent effects, and combines with nothing. Give it alone."
            : !bym && choices.Neighbourhood is not null
                ? "-Neighbourhood belongs to -Effect Bym. Leave it out, or change the effect."
            : !field && (choices.Model, choices.Smoothness, choices.MaxNeighbours) is not (null, null, null)
                ? "-Model, -Smoothness and -MaxNeighbours belong to -Effect Field. "
                    + "Leave them out, or change the effect."
            : null;
        if (conflict is not null)
        {
            throw Errors.Conflict(conflict);
        }

        if (family is Family.Normal or Family.NegativeBinomial || family.IsQuasi())
        {
            string instead =
                family == Family.Normal
                    ? "For a normal response use Invoke-GeostatisticalFit."
                    : "For overdispersed counts use -Effect Independent, or Invoke-GlmFit.";
            throw Errors.Unsupported(
                "UnsupportedFamily",
                $"A spatial GLMM takes -Family Poisson, Binomial or Logistic, not {family}. {instead}"
            );
        }

        var response = GlmState.Choose(design, family, null, choices.Trials, choices.Exposure);
        bool binary = family.IsBinomial() && response.TrialsOf(design.Data)?.Any(trials => trials > 1) != true;
        if (binary && effects.Contains(GlmmEffect.Independent))
        {
            throw Errors.BadArgument(
                "UnidentifiableEffect",
                "With one trial a row, independent effects cannot be told from chance. "
                    + "Leave Independent out of -Effect, "
                    + "or add up the rows of each site and give -Trials."
            );
        }

        Correlation? correlation = field
            ? new(choices.Model ?? CorrelationModel.Exponential, choices.Smoothness)
            : null;
        NeighbourhoodWeight? weights = bym ? CheckedWeights(design.Data, choices.Neighbourhood, work) : null;
        var model = new GlmmModel(
            response,
            bym ? !binary : effects.Contains(GlmmEffect.Independent),
            correlation?.Model,
            correlation?.Smoothness,
            weights
        );
        return model with
        {
            MaxNeighbours = choices.MaxNeighbours,
            Held = choices.Fixed is null ? [] : HeldQuantities.Read(choices.Fixed, model),
        };
    }

    /// <summary>What the model has besides the formula's coefficients.</summary>
    public GlmmQuantity[] Quantities()
    {
        bool Has(GlmmQuantity quantity) =>
            quantity switch
            {
                GlmmQuantity.LogRisk => Response.Exposure is not null,
                GlmmQuantity.SpatialSd => IsSpatial,
                GlmmQuantity.Range => Field is not null,
                _ => Independent,
            };
        return Array.FindAll(Enum.GetValues<GlmmQuantity>(), Has);
    }

    /// <summary>Those of its quantities that are not held.</summary>
    public GlmmQuantity[] Estimated() => Array.FindAll(Quantities(), quantity => !Holds(quantity));

    public bool Holds(GlmmQuantity quantity) => Held.ContainsKey(quantity);

    public GlmmPoint WithHeld(GlmmPoint point) =>
        Held.Count == 0 ? point : Held.Aggregate(point, (sum, entry) => sum.With(entry.Key, entry.Value));

    /// <summary>The spatial effect at some of a table's rows, or at all of them if it is an autoregression.</summary>
    public SpatialEffect SpatialEffectOn(SpatialData data, int[] rows, Work work) =>
        Weights is not null ? new IntrinsicEffect(new(CheckedWeights(data, Weights, work).Matrix), work)
        : Field is { } field
            ? FieldEffect.On(Locations.Of(data).Take(rows), new(field, Smoothness), MaxNeighbours, work)
        : new NoSpatialEffect(rows.Length);

    private static NeighbourhoodWeight CheckedWeights(SpatialData data, Neighbourhood? neighbourhood, Work work)
    {
        if (neighbourhood is null && !data.IsLattice)
        {
            throw Errors.BadArgument(
                "NoNeighbours",
                $"-Effect Bym needs -Neighbourhood, since {data.Name} is not a lattice. "
                    + "Make weights with New-NeighbourhoodWeight -AdjacencyColumn or "
                    + "-Distance, or Import-NeighbourhoodWeight."
            );
        }

        NeighbourhoodWeight weights = (neighbourhood ?? NeighbourhoodTemplate.FirstOrder()).WeightsFor(
            data,
            null,
            work
        );
        weights.RequireSingle("A spatial GLMM");
        weights.RequireLinks();
        WeightSymmetry.Of(weights, work).Require();
        int negative = Array.FindIndex(weights.Matrix.Weights, weight => weight < 0);
        return negative < 0
            ? weights
            : throw Errors.BadData(
                "NegativeWeights",
                "-Effect Bym needs positive weights, "
                    + $"but the site on {data.Where(weights.Matrix.Neighbours[negative])} has one of "
                    + $"{Phrase.Number(weights.Matrix.Weights[negative])}. Use other weights."
            );
    }
}
