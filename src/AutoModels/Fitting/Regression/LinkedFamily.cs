namespace AutoModels.Fitting.Regression;

/// <summary>A binomial, Poisson or normal response with a link other than its canonical one.</summary>
internal sealed class LinkedFamily(Family family, Link link) : GlmFamily
{
    // A probability that has underflowed would give 0 / 0.
    private const double Tiny = 1e-300;

    public override bool HasFreeScale => family == Family.Normal;

    public override double Evaluate(
        ReadOnlySpan<double> predictor,
        ReadOnlySpan<double> response,
        ReadOnlySpan<double> trials,
        Span<double> score,
        Span<double> weight
    )
    {
        double sum = 0;
        for (int i = 0; i < predictor.Length; i++)
        {
            double n = trials.IsEmpty ? 1 : trials[i],
                y = response[i],
                mean = link.Mean(predictor[i]),
                slope = link.Slope(predictor[i]);
            if (family == Family.Normal)
            {
                (score[i], weight[i]) = (n * (y - mean) * slope, n * slope * slope);
                sum += n * (y - mean) * (y - mean);
            }
            else if (family is Family.Poisson or Family.QuasiPoisson)
            {
                (score[i], weight[i]) = ((y - mean) * slope / mean, slope * slope / mean);
                sum += 2 * (mean - (y * Math.Log(mean)));
            }
            else
            {
                double success = mean + Tiny,
                    failure = link.Complement(predictor[i]) + Tiny;
                (score[i], weight[i]) = (
                    (y * (slope / success)) - ((n - y) * (slope / failure)),
                    n * (slope / success) * (slope / failure)
                );
                sum -= 2 * ((y * Math.Log(success)) + ((n - y) * Math.Log(failure)));
            }
        }

        return sum;
    }
}
