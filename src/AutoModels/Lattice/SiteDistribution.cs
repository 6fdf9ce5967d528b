using System.Runtime.CompilerServices;
using AutoModels.Fitting;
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
    /// <inheritdoc cref="ResponseFamily.CheckPresence"/>
    public static void CheckResponse(Design design, double[] response) => ResponseFamily.CheckPresence(design, response);

    public override double Mean(double predictor, int site) => Logistic.Probability(predictor);

    // The logarithm does not wait for the neighbours' new values, as an exponential of the predictor would.
    [MethodImpl(Vectors.Hot)]
    public override double Draw(double predictor, int site, RandomSource random) => Unsafe.BitCast<bool, byte>(Logistic.Logit(random.NextDouble()) < predictor);
}
