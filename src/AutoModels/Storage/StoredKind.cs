using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Fitting;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glm;
using AutoModels.Lattice;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;
using AutoModels.Survey;

namespace AutoModels.Storage;

/// <summary>
/// A kind of object that can be stored. A file chooses among these by name, and can never name a type.
/// </summary>
internal sealed record StoredKind(
    string Name,
    Type Type,
    Type StateType,
    Func<object, object> StateOf,
    Func<FitResult?, object, object> Rebuild
)
{
    public static IReadOnlyList<StoredKind> All { get; } =
    [
        Fit<GlmFit, GlmState>("GlmFit", fit => fit.State, (result, state) => new(result, state)),
        Fit<AutoLogisticFit, AutoLogisticState>(
            "AutoLogisticFit",
            fit => fit.State,
            (result, state) => new(result, state)
        ),
        Fit<AutoBinomialFit, AutoBinomialState>(
            "AutoBinomialFit",
            fit => fit.State,
            (result, state) => new(result, state)
        ),
        Fit<AutoPoissonFit, AutoPoissonState>(
            "AutoPoissonFit",
            fit => fit.State,
            (result, state) => new(result, state)
        ),
        Fit<AutoNormalFit, AutoNormalState>("AutoNormalFit", fit => fit.State, (result, state) => new(result, state)),
        Fit<SurveyFit, SurveyState>("SurveyFit", fit => fit.State, (result, state) => new(result, state)),
        Fit<OccupancyFit, OccupancyState>("OccupancyFit", fit => fit.State, (result, state) => new(result, state)),
        Fit<GeostatisticalFit, GeostatisticalState>(
            "GeostatisticalFit",
            fit => fit.State,
            (result, state) => new(result, state)
        ),
        Fit<SpatialGlmmFit, SpatialGlmmState>(
            "SpatialGlmmFit",
            fit => fit.State,
            (result, state) => new(result, state)
        ),
        Fit<PointProcessFit, PointProcessState>(
            "PointProcessFit",
            fit => fit.State,
            (result, state) => new(result, state)
        ),
        Fit<CaptureRecaptureFit, CaptureRecaptureState>(
            "CaptureRecaptureFit",
            fit => fit.State,
            (result, state) => new(result, state)
        ),
        Other<AutoLogisticModel, AutoModelState>("AutoLogisticModel", item => item.State, state => new(state)),
        Other<AutoCountModel, AutoModelState>("AutoCountModel", item => item.State, state => new(state)),
        Other<AutoNormalModel, AutoModelState>("AutoNormalModel", item => item.State, state => new(state)),
        Other<OccupancyModel, OccupancyModelState>("OccupancyModel", item => item.State, state => new(state)),
        Other<VariogramModel, VariogramState>("VariogramModel", item => item.State, state => new(state)),
        Other<DensityModel, DensityModelState>("DensityModel", item => item.State, state => new(state)),
        Other<CaptureHistory, CaptureHistoryState>("CaptureHistory", item => item.State, state => new(state)),
        Other<SpatialData, SpatialData>("SpatialData", table => table, table => table),
        Other<NeighbourhoodWeight, NeighbourhoodWeight>("NeighbourhoodWeight", weights => weights, weights => weights),
        Other<NeighbourhoodTemplate, TemplateShape>(
            "NeighbourhoodTemplate",
            template => template.Shape,
            shape => new(shape)
        ),
    ];

    public static InvalidDataException Unknown(string? name) =>
        new($"it holds a '{name}', which this version of the module does not know");

    private static StoredKind Fit<TFit, TState>(
        string name,
        Func<TFit, TState> stateOf,
        Func<FitResult, TState, TFit> rebuild
    )
        where TFit : SpatialFit
        where TState : notnull =>
        new(
            name,
            typeof(TFit),
            typeof(TState),
            fit => stateOf((TFit)fit),
            (result, state) => rebuild(result ?? throw new InvalidDataException("a fit has no result"), (TState)state)
        );

    private static StoredKind Other<TObject, TState>(
        string name,
        Func<TObject, TState> stateOf,
        Func<TState, TObject> rebuild
    )
        where TObject : notnull
        where TState : notnull =>
        new(
            name,
            typeof(TObject),
            typeof(TState),
            item => stateOf((TObject)item),
            (_, state) => rebuild((TState)state)
        );
}
