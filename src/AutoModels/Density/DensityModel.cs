using AutoModels.Data;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Capture.Simulation;
using AutoModels.Density.Masks;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;

namespace AutoModels.Density;

/// <param name="Coefficients">In the order of the formula's terms.</param>
/// <param name="Trapping">Null for a model of points that are all seen.</param>
/// <param name="Parts">Null if the sessions share the whole mask.</param>
internal sealed record DensityModelState(
    string Formula,
    SpatialData Mask,
    double[] Coefficients,
    int? Ceiling,
    TrappingPlan? Trapping,
    MaskParts? Parts = null
)
{
    public Layers ToLayers(Work work)
    {
        var formula = Formulas.Formula.Parse(Formula);
        Strata strata = Trapping is null
            ? Strata.None
            : Strata.Of(Trapping.Variables(), formula, Mask, Trapping.Classes, Parts);
        return Layers.Of(formula, Mask, strata, work);
    }
}

/// <summary>A density surface with known parameters, and perhaps traps: something to simulate from.</summary>
public sealed class DensityModel : ISimulator
{
    private readonly Layers layers;
    private readonly DensitySimulation simulation;

    internal DensityModel(DensityModelState state, Layers? known = null)
    {
        State = state;
        layers = known ?? state.ToLayers(new());
        simulation = new(state, layers);
    }

    public string Formula => State.Formula;

    /// <summary>The formula of λ₀ or g₀, in a model with traps.</summary>
    public string? DetectionFormula => State.Trapping?.Terms.Formula;

    /// <summary>The formula of σ, in a model with traps.</summary>
    public string? SigmaFormula => State.Trapping?.Terms.SigmaFormula;

    public SpatialData Mask => State.Mask;

    public CoefficientTable Coefficients => Table(layers.Design.Names, State.Coefficients);

    public CoefficientTable DetectionCoefficients => TermsOf(scale => scale.Base);

    public CoefficientTable SigmaCoefficients => TermsOf(scale => scale.Sigma);

    /// <summary>The detection parameters and ExpectedN, named as in a fit.</summary>
    public CoefficientTable Parameters =>
        new([
            .. DetectionRows(),
            new(ParameterName.ExpectedN, ExpectedN),
            .. simulation
                .Expected.Where(_ => layers.Strata.SessionsDiffer)
                .Select((value, each) => new Coefficient(layers.Strata.Named(ParameterName.ExpectedN, each), value)),
        ]);

    /// <summary>The expected number in the mask, on average over the sessions.</summary>
    public double ExpectedN => layers.Strata.SessionsDiffer ? simulation.Expected.Average() : simulation.Expected[0];

    public int? Ceiling => State.Ceiling;

    internal DensityModelState State { get; }

    /// <summary>The text that typing the model prints.</summary>
    public string ToSummary() =>
        new Summary("Density model")
            .Add(Details())
            .Add(FitSummary.Table("Term", Coefficients))
            .Add(FitSummary.Table("Detection term", DetectionCoefficients.Count > 1 ? DetectionCoefficients : []))
            .Add(FitSummary.Table("Sigma term", SigmaCoefficients.Count > 1 ? SigmaCoefficients : []))
            .Add(FitSummary.Table("Parameter", Parameters))
            .ToString();

    public override string ToString() => $"Density model: {Formula}";

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        DensitySimulation.Run(State, layers, Mask.Label, request, work);

    /// <param name="blank">The model, without its coefficients or the parts of its mask.</param>
    /// <param name="expected">E(N), which then sets the intercept.</param>
    internal static DensityModel Of(
        DensityModelState blank,
        IReadOnlyDictionary<string, double> given,
        double? expected,
        Work work
    )
    {
        if (blank.Trapping is { } plan)
        {
            double sigma = plan
                .Values.Where(entry => entry.Key.Split(':')[0] == DetectionScale.SigmaName)
                .Max(entry => entry.Value);
            double spread = plan.Terms.Function == DetectionFunction.Exponential ? Math.Sqrt(3) * sigma : sigma;
            blank = blank with { Parts = MaskParts.Of(blank.Mask, plan.Sessions, spread, work) };
        }

        Layers layers = blank.ToLayers(work);
        bool hasIntercept = layers.Design.Formula.HasIntercept;
        bool isGiven = given.Keys.Contains(Design.Intercept, StringComparer.OrdinalIgnoreCase);
        if (expected is not null && (!hasIntercept || isGiven))
        {
            throw Errors.Conflict(
                "-ExpectedN sets the intercept. Keep that in the formula, and leave it out of -Coefficient."
            );
        }

        double[] coefficients = CoefficientValues.InOrder(
            layers.Design.Names,
            expected is null ? given : new Dictionary<string, double>(given) { [Design.Intercept] = 0 }
        );
        if (expected is double target)
        {
            double InSession(int session) =>
                layers.OfSession(session).Sum(layer => layer.ExpectedCounts(coefficients).Sum());

            // From the highest point, so that a covariate far from 0 cannot overflow.
            coefficients[0] = -layers.All.Max(layer => layer.Nodes.LinearPredictor(coefficients).Max());
            double mean = layers.Strata.SessionsDiffer ? layers.Sessions.Average(InSession) : InSession(0);
            coefficients[0] += Math.Log(target / mean);
        }

        return new(blank with { Coefficients = coefficients }, layers);
    }

    private static CoefficientTable Table(IEnumerable<string> names, IEnumerable<double> values) =>
        new([.. names.Zip(values, (name, value) => new Coefficient(name, value))]);

    private CoefficientTable TermsOf(Func<DetectionScale, DetectionPart> choose)
    {
        if (simulation.Trapping is not { Scale: var scale, Working: var working, Plan.Values: var values })
        {
            return new([]);
        }

        DetectionPart part = choose(scale);
        double[] coefficients = part.ToCoefficients(working.AsSpan(scale.StartOf(part)));
        return Table(part.Terms, part.TermNames.Zip(coefficients, values.GetValueOrDefault));
    }

    private IEnumerable<Coefficient> DetectionRows() =>
        simulation.Trapping is { Scale: var scale, Plan.Values: var values }
            ? scale.Names.Skip(scale.OddsStart).Select(name => new Coefficient(name, values[name]))
            : [];

    private IEnumerable<Detail> Details()
    {
        yield return new("Formula", Formula);
        yield return new("Mask", layers.ToString());
        yield return new("N", Ceiling is int most ? $"binomial, and at most {Phrase.Whole(most)}" : "Poisson");
        if (State.Trapping is { } plan)
        {
            yield return CaptureHistory.DescribeTraps(plan.Detector, plan.Sessions);
            yield return new("Detection", plan.Terms.Function.ToString());
        }
    }
}
