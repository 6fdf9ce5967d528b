using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Kriging;
using AutoModels.Geostatistics.Variograms;

namespace AutoModels.Geostatistics;

internal sealed record VariogramState(
    CorrelationModel Model,
    double Nugget,
    double PartialSill,
    double Range,
    double? Smoothness
)
{
    public VariogramBin[] Bins { get; init; } = [];

    /// <summary>
    /// The formula of the likelihood fit that estimated the curve. A curve that was fitted to bins has it in those.
    /// </summary>
    public string? Formula { get; init; }

    public VariogramWeighting? Weighting { get; init; }

    public double? SumOfSquares { get; init; }

    public string[] Warnings { get; init; } = [];
}

/// <summary>A variogram curve, given or fitted.</summary>
public sealed class VariogramModel : IHasWarnings, IHasVariogram, ISimulator
{
    /// <summary>The correlation at the practical range.</summary>
    internal const double Negligible = 0.05;

    internal VariogramModel(VariogramState state)
    {
        if (
            !(
                state.Nugget >= 0
                && state.PartialSill >= 0
                && state.Nugget + state.PartialSill is > 0 and < double.PositiveInfinity
                && state.Range is > 0 and < double.PositiveInfinity
            )
        )
        {
            throw Errors.BadArgument(
                "InvalidVariogram",
                "A variogram needs a finite -Range above 0, and a finite -Nugget and -PartialSill that are not "
                    + "negative and not both 0."
            );
        }

        Covariance = new(new(state.Model, state.Smoothness), state.Nugget, state.PartialSill, state.Range);
        State = state with { Smoothness = Covariance.Correlation.Smoothness };
    }

    public CorrelationModel Model => State.Model;

    public double Nugget => State.Nugget;

    public double PartialSill => State.PartialSill;

    public double Range => State.Range;

    public double? Smoothness => State.Smoothness;

    public double Sill => Covariance.Sill;

    /// <summary>
    /// The distance at which the field's correlation has fallen to 0.05, or for the spherical model to 0.
    /// </summary>
    public double PracticalRange =>
        Model == CorrelationModel.Spherical ? Range : Range * Covariance.Correlation.DistanceAt(Negligible);

    /// <summary>Nugget, PartialSill and Range, as a fit has them.</summary>
    public CoefficientTable Parameters =>
        new([new(nameof(Nugget), Nugget), new(nameof(PartialSill), PartialSill), new(nameof(Range), Range)]);

    /// <summary>The rows that the curve was fitted to.</summary>
    public VariogramBin[] Bins => [.. State.Bins];

    public VariogramWeighting? Weighting => State.Weighting;

    /// <summary>The weighted sum of squares that the fit minimised.</summary>
    public double? SumOfSquares => State.SumOfSquares;

    public string[] Warnings => [.. State.Warnings];

    VariogramModel IHasVariogram.Variogram => this;

    internal VariogramState State { get; }

    internal FieldCovariance Covariance { get; }

    /// <summary>The formula whose variogram the curve was fitted to, if that is known.</summary>
    internal string? Formula => Bins.Length > 0 ? Bins[0].Formula : State.Formula;

    /// <summary>
    /// Whether the curve was estimated from data, so that a criterion must charge for its parameters.
    /// </summary>
    internal bool IsEstimated => Weighting is not null || State.Formula is not null;

    /// <summary>Half the expected squared difference of two samples this far apart. At 0 it is the nugget.</summary>
    public double Semivariance(double distance) =>
        Nugget + (PartialSill * (1 - Covariance.Correlation.At(Math.Abs(distance), Range)));

    /// <summary>The text that typing the model prints.</summary>
    public string ToSummary() =>
        new Summary($"Variogram ({Covariance.Correlation})").Add(Details()).AddWarnings(Warnings).ToString();

    public override string ToString() =>
        $"{Covariance.Correlation}: nugget {Phrase.Number(Nugget)}, partial sill {Phrase.Number(PartialSill)}, "
        + $"range {Phrase.Number(Range)}";

    IReadOnlyList<VariogramBin> IHasVariogram.Bins(Work work) => Bins;

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work)
    {
        request.Draws.RefuseSampler("A Gaussian field");
        if (request.Conditional)
        {
            throw Errors.NotForThisModel(
                "A variogram holds no samples to condition on. Give it to Invoke-GeostatisticalFit -Variogram, "
                    + "and simulate from that fit."
            );
        }

        SpatialData sites = request.NewData
            ?? throw Errors.BadArgument(
                "NoData",
                "A variogram has no sites of its own. Give them with -NewData, for example from New-SpatialGrid."
            );
        return FieldDraws.OfVariogram(Covariance, sites, request.Draws, work);
    }

    /// <summary>A warning if the curve is still far from its sill at the longest distance that the data have.</summary>
    internal IEnumerable<string> RangeDoubts(double longest)
    {
        if (PartialSill > 0 && PracticalRange > 2 * longest)
        {
            yield return $"The practical range, {Phrase.Number(PracticalRange)}, "
                + "is far beyond the longest distance in the data, "
                + $"{Phrase.Number(longest)}, so the range and "
                + "partial sill cannot be told apart. Kriging among the samples is little affected. "
                + "If the cause is a trend, add it to the formula.";
        }
    }

    /// <summary>
    /// A warning if the curve was fitted to another response than the one that it is to serve, or about a fuller trend.
    /// </summary>
    internal IEnumerable<string> FormulaDoubts(Formula used)
    {
        static string Response(string text) =>
            string.Concat(text.TakeWhile(letter => letter != '~').Where(letter => letter is not (' ' or '`')));
        if (Formula is null)
        {
            yield break;
        }

        string mismatch = $"The variogram was fitted to '{Formula}', but is used for '{used}'";
        if (!string.Equals(Response(Formula), Response(used.Text), StringComparison.OrdinalIgnoreCase))
        {
            yield return $"{mismatch}, which has another response. The variances may be on the wrong scale.";
        }
        else if (
            Formulas
                .Formula.Parse(Formula)
                .Covariates.Except(used.Covariates, StringComparer.OrdinalIgnoreCase)
                .ToArray()
            is [_, ..] lacking
        )
        {
            yield return $"{mismatch}, which lacks {Phrase.Quoted(lacking)}. It leaves out the variation that "
                + "the trend explained, so the variances may be too small. "
                + "Use one formula for both.";
        }
    }

    private IEnumerable<Detail> Details()
    {
        yield return new("Nugget", Phrase.Number(Nugget));
        yield return new("Partial sill", Phrase.Number(PartialSill));
        yield return new(
            "Range",
            Phrase.Number(Range)
                + (
                    Model == CorrelationModel.Spherical
                        ? ""
                        : $" (correlation falls to 0.05 at {Phrase.Number(PracticalRange)})"
                )
        );
        if (SumOfSquares is double sum)
        {
            string of =
                (Formula is null ? "" : $" of {Formula}")
                + (Bins[0].Direction is double direction ? $" at {Phrase.Number(direction)} degrees" : "");
            yield return new("Fitted to", $"{Phrase.Count(Bins.Length, "bin")}{of}");
            yield return new("Sum of squares", $"{Phrase.Number(sum)}, with weighting {Weighting}");
        }
    }
}
