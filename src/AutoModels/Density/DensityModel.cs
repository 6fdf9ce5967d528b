using AutoModels.Data;
using AutoModels.Density.Capture;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;

namespace AutoModels.Density;

/// <param name="Coefficients">In the order of the formula's terms.</param>
/// <param name="Trapping">Null for a model of points that are all seen.</param>
internal sealed record DensityModelState(
    string Formula,
    SpatialData Mask,
    double[] Coefficients,
    int? Ceiling,
    TrappingPlan? Trapping
);

/// <summary>A density surface with known parameters, and perhaps traps: something to simulate from.</summary>
public sealed class DensityModel : ISimulator
{
    private readonly Quadrature quadrature;

    internal DensityModel(DensityModelState state)
    {
        State = state;
        quadrature = Quadrature.Of(Formulas.Formula.Parse(state.Formula), state.Mask);
        ExpectedN = DensitySimulation.Expected(state, quadrature);
    }

    public string Formula => State.Formula;

    public SpatialData Mask => State.Mask;

    public CoefficientTable Coefficients =>
        new([.. quadrature.Design.Names.Zip(State.Coefficients, (name, value) => new Coefficient(name, value))]);

    /// <summary>The detection parameters and ExpectedN, named as in a fit.</summary>
    public CoefficientTable Parameters => new([.. DetectionRows(), new(ParameterName.ExpectedN, ExpectedN)]);

    /// <summary>The expected number in the mask.</summary>
    public double ExpectedN { get; }

    public int? Ceiling => State.Ceiling;

    internal DensityModelState State { get; }

    /// <summary>The text that typing the model prints.</summary>
    public string ToSummary() =>
        new Summary("Density model")
            .Add(Details())
            .Add(FitSummary.Table("Term", Coefficients))
            .Add(FitSummary.Table("Parameter", Parameters))
            .ToString();

    public override string ToString() => $"Density model: {Formula}";

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work) =>
        DensitySimulation.Run(State, request, work);

    /// <param name="expected">E(N), which then sets the intercept.</param>
    internal static DensityModel Of(
        Formula formula,
        SpatialData mask,
        IReadOnlyDictionary<string, double> given,
        double? expected,
        int? ceiling,
        TrappingPlan? trapping
    )
    {
        var quadrature = Quadrature.Of(formula, mask);
        if (
            expected is not null
            && (!formula.HasIntercept || given.Keys.Contains(Design.Intercept, StringComparer.OrdinalIgnoreCase))
        )
        {
            throw Errors.Conflict(
                "-ExpectedN sets the intercept. Keep that in the formula, and leave it out of -Coefficient."
            );
        }

        double[] coefficients = CoefficientValues.InOrder(
            quadrature.Design.Names,
            expected is null ? given : new Dictionary<string, double>(given) { [Design.Intercept] = 0 }
        );
        if (expected is double target)
        {
            // From the highest point, so that a covariate far from 0 cannot overflow.
            coefficients[0] = -quadrature.Nodes.LinearPredictor(coefficients).Max();
            coefficients[0] += Math.Log(target / quadrature.ExpectedCounts(coefficients).Sum());
        }

        return new(new(formula.Text, mask, coefficients, ceiling, trapping));
    }

    private IEnumerable<Coefficient> DetectionRows() =>
        State.Trapping is not { Detection: var detection } plan
            ? []
            : new DetectionScale(detection.Function, plan.Classes).Names.Zip(
                [detection.Base, .. detection.Sigmas, .. detection.Proportions],
                (name, value) => new Coefficient(name, value)
            );

    private IEnumerable<Detail> Details()
    {
        yield return new("Formula", Formula);
        yield return new("Mask", quadrature.Habitat.ToString());
        yield return new("N", Ceiling is int most ? $"binomial, and at most {Phrase.Whole(most)}" : "Poisson");
        if (State.Trapping is { } plan)
        {
            yield return CaptureHistory.DescribeTraps(plan.Detector, plan.Sessions);
            yield return new("Detection", plan.Detection.Function.ToString());
        }
    }
}
