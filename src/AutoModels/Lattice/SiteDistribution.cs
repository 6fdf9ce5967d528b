using System.Runtime.CompilerServices;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Lattice;

/// <summary>One site's distribution, given its linear predictor on the canonical scale.</summary>
internal abstract class SiteDistribution
{
    public abstract double Mean(double predictor, int site);

    public abstract double Draw(double predictor, int site, RandomSource random);
}

/// <summary>Presence or absence.</summary>
internal sealed class Presence : SiteDistribution
{
    /// <summary>An error unless every known response is 0 or 1.</summary>
    public static void CheckResponse(Design design, double[] response)
    {
        int row = Array.FindIndex(response, value => value is not (0 or 1 or double.NaN));
        if (row >= 0)
        {
            string name = design.Formula.RequireResponse().Text;
            throw Errors.BadData(
                "ResponseNotBinary",
                $"The response '{name}' must be 0 or 1, but it is {Phrase.Exact(response[row])} on {design.Data.Where(row)}. To treat counts as presences, write 'I({name} > 0) ~ ...'.");
        }
    }

    public override double Mean(double predictor, int site) => Logistic.Probability(predictor);

    // The logarithm does not wait for the neighbours' new values, as an exponential of the predictor would.
    [MethodImpl(Vectors.Hot)]
    public override double Draw(double predictor, int site, RandomSource random) => Unsafe.BitCast<bool, byte>(Logistic.Logit(random.NextDouble()) < predictor);
}
