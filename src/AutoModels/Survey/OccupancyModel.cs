using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Lattice;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;
using AutoModels.Survey.Occupancy;
using AutoModels.Survey.Occupancy.Simulation;
using AutoModels.Survey.Occupancy.Tables;

namespace AutoModels.Survey;

/// <param name="Source">The user's table of sites and visits.</param>
/// <param name="Weights">Null if the sites are independent.</param>
/// <param name="Coefficients">Those of occupancy, each neighbourhood's η, and then those of detection.</param>
internal sealed record OccupancyModelState(
    SpatialData Source,
    string Formula,
    string DetectionFormula,
    VisitLayout Layout,
    NeighbourhoodWeight? Weights,
    Parameterisation Parameterisation,
    double[] Coefficients
);

/// <summary>An occupancy model with known coefficients, on a planned survey: something to draw visits from.</summary>
public sealed class OccupancyModel : ISimulator, IHasWarnings
{
    private OccupancyProcess? process;

    internal OccupancyModel(OccupancyModelState state) => State = state;

    public string Formula => State.Formula;

    public string DetectionFormula => State.DetectionFormula;

    public Parameterisation Parameterisation => State.Parameterisation;

    /// <summary>Null if the sites are independent.</summary>
    public NeighbourhoodWeight? Neighbourhood => State.Weights;

    /// <summary>One row a site.</summary>
    public SpatialData Data => Process.Study.Occupancy.Data;

    public int SiteCount => Data.SiteCount;

    public CoefficientTable Coefficients => Named(MapNames(Process.Study, Neighbourhood), State.Coefficients);

    public CoefficientTable DetectionCoefficients =>
        Named(Process.Study.Detection.Names, State.Coefficients[^Process.Study.Detection.Names.Count..]);

    public string[] Warnings => Neighbourhood?.Warnings ?? [];

    internal OccupancyModelState State { get; }

    private string Title => OccupancyOptions.Title(Neighbourhood, Parameterisation);

    private OccupancyProcess Process =>
        process ??= new(
            OccupancyStudy.Planned(
                State.Source,
                Formulas.Formula.Parse(Formula),
                Formulas.Formula.Parse(DetectionFormula),
                State.Layout
            ),
            State.Layout,
            Neighbourhood,
            Parameterisation,
            State.Coefficients
        );

    /// <summary>The text that typing the model prints.</summary>
    public string ToSummary() =>
        new Summary(Title + ", with given coefficients")
            .Add([
                new("Formula", Formula),
                new("Detection", DetectionFormula),
                new("Data", Data.ToString()),
                new("Visits", Phrase.Whole(Process.Study.UsableRows().Length)),
                .. Detail.Optional(Detail.Neighbourhood, Neighbourhood?.Description),
            ])
            .Add(FitSummary.Table("Term", Coefficients))
            .Add(FitSummary.Table("Detection term", DetectionCoefficients))
            .ToString();

    public override string ToString() => $"{Title}: {Formula}";

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        SimulatedVisits.Tables(Process, request, work);

    internal static OccupancyModel Make(
        Formulas.Formula formula,
        SpatialData data,
        OccupancyOptions options,
        IReadOnlyDictionary<string, double> ofOccupancy,
        IReadOnlyDictionary<string, double> ofDetection,
        Work work
    )
    {
        SimulatedVisits.RequireRoom(data, formula, options.Detection, options.Layout);
        var study = OccupancyStudy.Planned(data, formula, options.Detection, options.Layout);
        SimulatedVisits.RequirePlan(study, options.Layout);
        study.Occupancy.RequireComplete("A model to simulate from");
        NeighbourhoodWeight? weights = options.WeightsFor(study, work);
        if (weights is not null)
        {
            WeightSymmetry.Of(weights, work).Require();
        }

        double[] coefficients =
        [
            .. CoefficientValues.InOrder(MapNames(study, weights), ofOccupancy),
            .. CoefficientValues.InOrder(study.Detection.Names, ofDetection, "DetectionCoefficient"),
        ];
        return new(
            new(
                data,
                formula.Text,
                options.Detection.Text,
                options.Layout,
                weights,
                options.Parameterisation,
                coefficients
            )
        );
    }

    private static string[] MapNames(OccupancyStudy study, NeighbourhoodWeight? weights) =>
        weights is null ? [.. study.Occupancy.Names] : new LatticeTerms(study.Occupancy, weights.Set).Names;

    private static CoefficientTable Named(IEnumerable<string> names, double[] values) =>
        new([.. names.Zip(values, (term, value) => new Coefficient(term, value))]);
}
