using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Lattice.Logistic.Seasons;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice.Simulation;

/// <summary>What New-AutoModel was asked for.</summary>
/// <param name="Coefficients">The values by name, as the user typed them.</param>
internal sealed record AutoModelRecipe(
    Family Family,
    Parameterisation Parameterisation,
    IReadOnlyDictionary<string, double> Coefficients
)
{
    public string? Trials { get; init; }

    public double? Variance { get; init; }

    public string? VarianceColumn { get; init; }

    public string? Replicate { get; init; }

    public string? Time { get; init; }

    public AutoModel Make(Formula formula, SpatialData data, Neighbourhood neighbourhood, Work work)
    {
        RefuseConflicts();
        SeasonPanel? panel = null;
        if (Time is not null)
        {
            SeasonPanel.RequireStart(formula, data, Time);
            panel = new(formula, data, new(Time, Replicate), Parameterisation);
        }

        NeighbourhoodWeight weights = panel is null
            ? neighbourhood.WeightsFor(data, Replicate, work)
            : SeasonalFitter.Weights(panel, neighbourhood, work);
        var design = Design.OfGivenModel(formula, weights.Sites);
        RequireRoomForResponse(design);

        // The lags of later seasons are not known until those before them are drawn.
        design.RequireComplete("A model to simulate from", panel is null ? null : []);
        var state = new AutoModelState(
            design.Formula.Text,
            Family,
            Parameterisation,
            weights,
            CoefficientValues.InOrder(new LatticeTerms(design, weights.Set).Names, Coefficients)
        )
        {
            Trials = Trials,
            Variance = Family == Family.Normal ? Variance ?? 1 : null,
            VarianceColumn = VarianceColumn,
            Seasons = panel?.Columns,
        };
        AutoModel model = Family switch
        {
            Family.Logistic => new AutoLogisticModel(state, design),
            Family.Binomial or Family.Poisson => new AutoCountModel(state, design),
            Family.Normal => new AutoNormalModel(state, design),
            _ => throw Errors.Unsupported(
                "UnsupportedFamily",
                $"-Family {Family} has no auto-model. Use Logistic, Binomial, Poisson or Normal."
            ),
        };
        model.CheckValidity(work);
        return model;
    }

    private void RefuseConflicts()
    {
        string? conflict =
            Family.IsQuasi() ? null
            : Time is not null && Family != Family.Logistic ? "-Time is for presence data. Leave out -Family."
            : (Family == Family.Binomial) != (Trials is not null)
                ? "-Family Binomial and -Trials go together. Give both or neither."
            : Family != Family.Normal && (Variance is not null || VarianceColumn is not null)
                ? "-Variance and -VarianceColumn need -Family Normal."
            : Family != Family.Logistic
            && Parameterisation != Parameterisation.Traditional
            && (Family, Parameterisation) != (Family.Normal, Parameterisation.Centred)
                ? $"-Family {Family} has no {Parameterisation} form. Leave out -Parameterisation."
            : null;
        if (conflict is not null)
        {
            throw Errors.Conflict(conflict);
        }
    }

    private void RequireRoomForResponse(Design design)
    {
        SpatialData data = design.Data;
        string name = design.Formula.RequireResponse().Label();
        string?[] taken = [.. data.Roles.Names(), Trials, VarianceColumn, Time, .. design.Formula.Covariates];
        if (
            data.FindColumn(name) is { } column
            && taken.OfType<string>().Any(other => data.FindColumn(other)?.Name == column.Name)
        )
        {
            throw Errors.BadArgument(
                "ResponseInUse",
                $"The draws would replace '{column.Name}', which locates, names or explains the sites. "
                    + "Give the response another name, such as 'obs'."
            );
        }
    }
}
