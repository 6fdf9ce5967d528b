using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Resampling;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Lattice.Logistic.Seasons;
using AutoModels.Lattice.Problems;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;

namespace AutoModels.Lattice;

/// <param name="Weights">The weights, whose table is the model's.</param>
/// <param name="Coefficients">One for each of the formula's terms, and then one for each neighbourhood.</param>
internal sealed record AutoModelState(
    string Formula,
    Family Family,
    Parameterisation Parameterisation,
    NeighbourhoodWeight Weights,
    double[] Coefficients
)
{
    /// <summary>For the model of a Bayesian fit: each map takes its coefficients from one of these draws.</summary>
    public DrawTable? Posterior { get; init; }

    /// <summary>For a binomial model: the column of totals, or one number for all sites.</summary>
    public string? Trials { get; init; }

    /// <summary>For a normal model: σ².</summary>
    public double? Variance { get; init; }

    /// <summary>For a normal model: the column of factors by which each site's variance is multiplied.</summary>
    public string? VarianceColumn { get; init; }

    /// <summary>For a logistic model of a map that changes. The table then has the formula's lags as columns.</summary>
    public SeasonColumns? Seasons { get; init; }
}

/// <summary>
/// A valid auto-model with known coefficients: something to draw data from. A family adds its samplers.
/// </summary>
public abstract class AutoModel : ISimulator, IHasWarnings
{
    /// <summary>The options that <see cref="Predict"/> understands.</summary>
    internal const PredictionOptions Understands =
        PredictionOptions.NewData | PredictionOptions.Count | PredictionOptions.Sampler | PredictionOptions.Sweeps;

    private Design? design;
    private LatticeTerms? layout;

    /// <param name="design">
    /// The formula on the weights' table, if it is at hand or takes its levels and scales from another table.
    /// </param>
    private protected AutoModel(AutoModelState state, Design? design) => (State, this.design) = (state, design);

    public string Formula => State.Formula;

    public Family Family => State.Family;

    public Parameterisation Parameterisation => State.Parameterisation;

    public NeighbourhoodWeight Neighbourhood => State.Weights;

    public SpatialData Data => Neighbourhood.Sites;

    public int SiteCount => Data.SiteCount;

    public CoefficientTable Coefficients =>
        new([.. Layout.Names.Zip(State.Coefficients, (term, value) => new Coefficient(term, value))]);

    public string[] Warnings => Neighbourhood.Warnings;

    internal AutoModelState State { get; }

    internal Design Design => design ??= Design.OfGivenModel(Formulas.Formula.Parse(Formula), Data);

    internal LatticeTerms Layout => layout ??= new(Design, Neighbourhood.Set);

    /// <summary>Each neighbourhood's η.</summary>
    internal double[] Dependence => State.Coefficients[Layout.Dependence];

    /// <summary>Every site's binomial total, in a model that has them.</summary>
    internal virtual double[]? Trials => null;

    /// <summary>The model in a few words: "Autologistic model (centred)".</summary>
    private protected abstract string Title { get; }

    /// <summary>Further lines for the summary, such as a variance.</summary>
    private protected virtual IEnumerable<Detail> Details => [];

    /// <summary>The text that typing the model prints.</summary>
    public string ToSummary() =>
        new Summary(Title + ", with given coefficients")
            .Add([
                new("Formula", Formula),
                new("Data", Data.ToString()),
                new(Detail.Neighbourhood, Neighbourhood.Description),
                .. Details,
            ])
            .Add(FitSummary.Table("Term", Coefficients))
            .ToString();

    public override string ToString() => $"{Title}: {Formula}";

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) => Simulate(request, work);

    internal static AutoModelsException NeedsNewData() =>
        Errors.Conflict("-Count, -Sampler and -Sweeps are for predictions made by simulation, which need -NewData.");

    /// <summary>Each site's mean given its neighbours in the map, under other coefficients.</summary>
    internal abstract double[] ConditionalMeans(double[] map, double[] coefficients);

    /// <summary>
    /// Checks the request, does the work that all draws share, and returns a maker of one sampler a thread.
    /// </summary>
    /// <param name="held">
    /// The value at which each site is held, with NaN for those that are drawn. Null draws them all.
    /// </param>
    internal abstract Func<IMapSampler> Samplers(DrawRequest request, double[]? held, Work work);

    /// <summary>A warning if the request's draws are approximate, or else none.</summary>
    internal abstract IReadOnlyList<string> Approximations(DrawRequest request);

    /// <summary>Warnings if draws cannot be wholly conditional on what is held.</summary>
    internal virtual IEnumerable<string> DoubtsGiven(double[]? held) => [];

    /// <summary>Where a draw goes.</summary>
    internal virtual DrawnResponse Destination() => DrawnResponse.Of(Design, Family);

    /// <summary>One table a draw, with the response filled in.</summary>
    internal IEnumerable<SpatialData> Simulate(SimulationRequest request, Work work)
    {
        AutoModel model = request.NewData is null ? this : On(request.NewData, work);
        double[]? held = !request.Conditional ? null : DrawnResponse.Held(model.KnownResponses(), model.Data);
        string[] doubts = [.. request.NewData is null ? [] : model.Warnings, .. model.DoubtsGiven(held)];
        return DrawnTables.Of(model, request.Draws, held, doubts, work);
    }

    /// <summary>
    /// A fitted model's marginal means by simulation at the request's new sites, conditional on any responses that they
    /// hold.
    /// </summary>
    internal SpatialData Predict(PredictionRequest request, Work work) =>
        SimulatedMeans.Of(
            On(request.NewData ?? throw NeedsNewData(), work),
            request,
            work,
            Resemblance.Doubts(this, request.Sampler, request.Sweeps, "predictions", work)
        );

    /// <summary>
    /// The same model at other sites. A template is laid on them afresh; other weights must be for the same sites.
    /// </summary>
    internal AutoModel On(SpatialData sites, Work work)
    {
        NeighbourhoodWeight weights = WeightsOn(sites, work);
        AutoModel moved = With(State with { Weights = weights }, Design.On(weights.Sites));
        moved.CheckValidity(work);
        return moved;
    }

    /// <summary>An error unless the model has a joint distribution. A family adds its own conditions.</summary>
    internal virtual void CheckValidity(Work work) => WeightSymmetry.Of(Neighbourhood, work).Require();

    /// <summary>The table's responses with NaN for missing, or null if it has none.</summary>
    internal double[]? KnownResponses()
    {
        double[]? response = Design.KnownResponse();
        Family.CheckResponse(Design, response ?? [], Trials);
        return response;
    }

    private protected virtual NeighbourhoodWeight WeightsOn(SpatialData sites, Work work) =>
        MovedWeights.To(Neighbourhood, sites, work);

    /// <summary>A model of the same family.</summary>
    private protected abstract AutoModel With(AutoModelState state, Design design);
}
