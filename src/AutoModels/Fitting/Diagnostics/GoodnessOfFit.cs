using AutoModels.Fitting.Capabilities;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Diagnostics;

/// <summary>One statistic of the data, beside its spread over studies that were simulated from the fit.</summary>
public sealed class GoodnessOfFit : IHasWarnings
{
    private const double Level = 0.05;
    private const double MostFailedShare = 0.1;

    private GoodnessOfFit(
        SpatialFit fit,
        Discrepancy discrepancy,
        double observed,
        double[] simulated,
        DrawRequest request,
        int statistics
    )
    {
        Label = fit.Label;
        Formula = fit.Formula;
        Statistic = discrepancy.Name;
        Observed = observed;
        Expected = Sample.Mean(simulated);
        (Lower, Upper) = Sample.CentralInterval(simulated);
        Simulations = simulated.Length;
        Seed = request.Seed;

        // The data count as one more draw (Besag and Clifford 1989).
        double above = (simulated.Count(value => value >= observed) + 1.0) / (simulated.Length + 1);
        double below = (simulated.Count(value => value <= observed) + 1.0) / (simulated.Length + 1);
        PValue = discrepancy.IfLow is null ? above : Math.Min(1, 2 * Math.Min(above, below));

        // The level is shared among the statistics, so that a sound model fails one time in twenty at most.
        IsAdequate = PValue > Level / statistics;
        string meaning = below < above && discrepancy.IfLow is not null ? discrepancy.IfLow : discrepancy.IfHigh;
        double leastP = (discrepancy.IfLow is null ? 1.0 : 2.0) / (simulated.Length + 1);
        Warnings = [.. Doubts(meaning, request.Count, canFail: leastP <= Level / statistics)];
    }

    public string? Label { get; }

    public string Formula { get; }

    public string Statistic { get; }

    public double Observed { get; }

    /// <summary>The mean over the simulated studies.</summary>
    public double Expected { get; }

    /// <summary>With <see cref="Upper"/>, the range of 95% of the simulated studies.</summary>
    public double Lower { get; }

    public double Upper { get; }

    public double PValue { get; }

    /// <summary>Whether the model could well have given the observed value.</summary>
    public bool IsAdequate { get; }

    public int Simulations { get; }

    public long Seed { get; }

    public string[] Warnings { get; }

    public override string ToString() =>
        $"{Statistic}: {Phrase.Number(Observed)}, "
        + $"where the model gives {Phrase.Number(Lower)} to {Phrase.Number(Upper)}";

    internal static GoodnessOfFit[] Of(SpatialFit fit, DrawRequest request, Work work)
    {
        if (fit is not IFitCheck check)
        {
            throw Errors.NotForThisModel(
                $"This fit ({fit.Model}) has no check by simulation. "
                    + "Use Test-SpatialAutocorrelation or Invoke-CrossValidation."
            );
        }

        double[] observed = check.Observe(work);
        double[][] studies = [.. check.Rehearse(request, work).OfType<double[]>()];
        GoodnessOfFit Row(Discrepancy discrepancy, int index) =>
            Sample.Known([.. studies.Select(study => study[index])]) is [_, _, ..] simulated
                ? new(fit, discrepancy, observed[index], simulated, request, observed.Length)
                : throw Errors.NoResult(
                    "BootstrapFailed",
                    $"Too few of the {Phrase.Count(request.Count, "simulated study", "simulated studies")} could be "
                        + "used. The data say too little for this model: use fewer terms."
                );

        return [.. check.Discrepancies.Select(Row)];
    }

    private IEnumerable<string> Doubts(string meaning, int asked, bool canFail)
    {
        if (!canFail)
        {
            yield return $"With only {Phrase.Count(Simulations, "simulated study", "simulated studies")} this check "
                + "cannot fail, whatever the data. Raise -Count.";
        }

        if (!IsAdequate)
        {
            yield return $"The model does not reproduce the data. {this}. {meaning}";
        }

        if (asked - Simulations > MostFailedShare * asked)
        {
            yield return $"{Phrase.Whole(asked - Simulations)} of "
                + $"{Phrase.Count(asked, "simulated study", "simulated studies")} could not be used, "
                + "so the check is rough.";
        }
    }
}
