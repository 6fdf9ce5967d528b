using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Survey.Occupancy;
using AutoModels.Survey.Occupancy.Simulation;
using AutoModels.Survey.Occupancy.Tables;

namespace AutoModels.Survey;

/// <param name="Source">The user's table of visits. The fit's own table has one row a site.</param>
/// <param name="Weights">Null if the sites are independent.</param>
internal sealed record OccupancyState(
    SpatialData Source,
    string DetectionFormula,
    VisitLayout Layout,
    NeighbourhoodWeight? Weights,
    Parameterisation Parameterisation
)
{
    public required SamplerChoice Sampler { get; init; }

    /// <summary>Each site's chance of being occupied, given all the visits.</summary>
    public required double[] Probabilities { get; init; }

    public SquareMatrix? DetectionCovariance { get; init; }
}

/// <summary>A model of where a species is, fitted to repeat visits that may miss it.</summary>
public sealed class OccupancyFit
    : SpatialFit,
        IPredictor,
        ISimulator,
        ISimulatedResiduals,
        ICrossValidator,
        IFitCheck,
        IHasVisits,
        IHiddenMap,
        ICentresNeighbours
{
    private OccupancyStudy? study;
    private OccupancyProcess? process;
    private OccupancyCheck? check;

    internal OccupancyFit(FitResult result, OccupancyState state)
        : base(result) => State = state;

    public override string DetectionFormula => State.DetectionFormula;

    /// <summary>Null if the sites are independent.</summary>
    public NeighbourhoodWeight? Neighbourhood => State.Weights;

    public Parameterisation Parameterisation => State.Parameterisation;

    /// <summary>Whether the estimates or their bootstrap rest on Gibbs draws in place of perfect ones.</summary>
    public bool IsApproximate =>
        State.Sampler.GibbsSweeps is not null || Result.Bootstrap?.Request.Sampler == Sampler.Gibbs;

    PredictionOptions IPredictor.Understands =>
        Neighbourhood is null ? PredictionOptions.NewData : AutoModel.Understands;

    string IPredictor.PredictionMeaning => "Probability of occupancy, given the visits";

    int IBootstrapper.DefaultReplicates => Neighbourhood is null ? 2000 : HiddenRefits.DefaultReplicates;

    bool ICrossValidator.LeavesOneOut => false;

    IReadOnlyList<Discrepancy> IFitCheck.Discrepancies => Check(new()).Discrepancies;

    Design IHasVisits.DetectionDesign => Study.Detection.On(Study.Table.Rows.Take(Process.Rows));

    SquareMatrix? IHasVisits.DetectionCovariance => State.DetectionCovariance;

    double[] IHasVisits.Seen => [.. Study.Known().Zip(Design.Response(), (known, fitted) => known == 1 ? 1 : fitted)];

    double? ICentresNeighbours.NeighbourCentre => Parameterisation.FixedCentre();

    internal OccupancyState State { get; }

    internal OccupancyStudy Study =>
        study ??= OccupancyStudy.ToFit(
            State.Source,
            Design.Formula,
            Formulas.Formula.Parse(DetectionFormula),
            State.Layout
        ) with
        {
            Occupancy = Design,
        };

    /// <summary>The model at the estimates. That of a Bayesian fit draws its coefficients from the posterior.</summary>
    internal OccupancyProcess Process =>
        process ??= new(Study, State.Layout, Neighbourhood, Parameterisation, Estimates[..^Parameters.Count])
        {
            Posterior = Result.Draws,
        };

    internal override bool ModelsPresence => true;

    internal override NeighbourhoodWeight? Weights => Neighbourhood;

    internal override SpatialData[] Inputs => [State.Source];

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        if (request.NewData is { } sites)
        {
            OccupancyProcess moved = ToDrawFrom().On(sites, needsVisits: false, work);
            SpatialData table = OccupancyPredictions.Of(moved, null, OccupancyPredictions.Draws(request), work);
            IEnumerable<string> doubts = moved.Study.HasRecords
                ? Study.Detection.Extrapolations(moved.Study.Table.Rows)
                : [];
            return table.With(warnings: [.. table.Warnings, .. doubts], seed: table.Seed);
        }

        if (request.Options != PredictionOptions.None)
        {
            throw AutoModel.NeedsNewData();
        }

        var own = new PredictionRequest
        {
            Seed = PredictionSeed,
            Sampler = State.Sampler.GibbsSweeps is null ? null : Sampler.Gibbs,
            Sweeps = State.Sampler.GibbsSweeps,
        };
        return OccupancyPredictions.Of(Process, State.Probabilities, OccupancyPredictions.Draws(own), work);
    }

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        SimulatedVisits.Tables(ToDrawFrom(), request, work);

    string IBootstrapper.DescribeDraws(DrawRequest request) =>
        Neighbourhood is null
            ? "visits drawn from the fitted model"
            : $"visits to {SamplerChoice.Of(request).Describe()} from the fitted model";

    bool IBootstrapper.KeepsLimits(string term) => Neighbourhood?.Set.Names.Contains(term) == true;

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work) =>
        OccupancyRefits.Replicates(this, request, work);

    double[] ISimulatedResiduals.Residuals(Work work) => Check(work).SiteResiduals(Check(work).Problem.Evidence, work);

    IReadOnlyList<double[]?> ISimulatedResiduals.ReplicateResiduals(
        DrawRequest request,
        Func<double[], double[]> statistics,
        Work work
    ) => OnDraws(request, evidence => statistics(Check(work).SiteResiduals(evidence, work.Inner())), work);

    HeldOutPredictions ICrossValidator.CrossValidate(CrossValidationRequest request, Work work) =>
        OccupancyRefits.CrossValidate(this, request, work);

    double[] IFitCheck.Observe(Work work) => Check(work).Measure(Check(work).Problem.Evidence, work);

    IReadOnlyList<double[]?> IFitCheck.Rehearse(DrawRequest request, Work work) =>
        OnDraws(request, evidence => Check(work).Measure(evidence, work.Inner()), work);

    HiddenMap? IHiddenMap.HiddenMap(Work work)
    {
        OccupancyProcess fitted = ToDrawFrom();
        OccupancyProblem problem = Problem(work);
        double[] working = problem.Basis.ToWorking(Estimates);
        SquareMatrix? Covariance() =>
            problem.Terms is null
                ? problem.Independent.Covariance(working)
                : HiddenMaps.CovarianceGivenDependence(
                    problem.Surface(problem.Evidence, State.Sampler, PredictionSeed, work),
                    working
                );
        return HiddenMaps.Of(
            this,
            problem.Basis,
            Covariance,
            fitted.MapsGivenVisits,
            fitted.Plan,
            State.Probabilities,
            work
        );
    }

    internal OccupancyProblem Problem(Work work) => new(Study, Neighbourhood, Parameterisation, work);

    // Short chains have had their warning, but estimates that ran off to infinity describe nothing.
    internal OccupancyProcess ToDrawFrom()
    {
        if (Result.Draws is null)
        {
            RequireConverged();
        }

        return Process;
    }

    // Site by site, so that the same visits agree whether they came as rows or as columns.
    internal override double[] Observations()
    {
        int[] rows = [.. Study.Table.RowsOfSites().SelectMany(own => own).Intersect(Process.Rows)];
        return Vectors.Gather(Study.Recorded, rows);
    }

    private double[]?[] OnDraws(DrawRequest request, Func<Evidence, double[]> measure, Work work) =>
        OccupancyRefits.OnDraws(this, Check(work).Problem, request, (_, _, evidence) => measure(evidence), work);

    private OccupancyCheck Check(Work work) =>
        check ??= new(
            Problem(work),
            (Neighbourhood ?? Touching(work)) is { LinkCount: > 0 } links ? links.Matrix : null
        );

    // Independent sites may share a cell, as plots in one square do, and a template cannot be laid on those.
    private NeighbourhoodWeight? Touching(Work work)
    {
        try
        {
            return Data.Grid is null
                ? null
                : NeighbourhoodTemplate.FirstOrder().WeightsFor(Data, State.Layout.ReplicateColumn, work);
        }
        catch (AutoModelsException error) when (error.Id == "DuplicateLocation")
        {
            return null;
        }
    }
}
