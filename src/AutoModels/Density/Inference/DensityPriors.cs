using AutoModels.Density.Capture;
using AutoModels.Density.Surface;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Density.Inference;

/// <summary>
/// The priors of a density model, each on its parameter's natural scale. The defaults do not depend on any units.
/// </summary>
internal sealed class DensityPriors
{
    private readonly DensityLikelihood likelihood;
    private readonly Prior[] priors;
    private readonly Prior?[] chosen;

    /// <param name="detectionDefaults">One for each detection parameter.</param>
    public DensityPriors(DensityLikelihood likelihood, PriorChoices choices, Prior[] detectionDefaults)
    {
        this.likelihood = likelihood;
        (string[] names, DensitySurface surface) = (likelihood.Names, likelihood.Surface);
        chosen = Chosen(choices, surface.Basis.Names, likelihood.Detection);

        // With no intercept the terms carry the level of the density, so they centre on a flat surface of the size
        // seen.
        double[] flat = surface.Level();
        Vectors.Scale(
            flat,
            names[0] == Design.Intercept ? 0 : Math.Log(likelihood.Seen.Average() / surface.Habitat.Area)
        );
        double[] centres = surface.Basis.ToOriginal(flat);

        // Terms such as x and its square need large coefficients that cancel, which a prior scaled by each one's whole
        // spread would forbid.
        Prior Default(int i) =>
            i >= surface.Size ? detectionDefaults[i - surface.Size]
            : names[i] == Design.Intercept ? Prior.Flat
            : Prior.Normal(centres[i], 2.5 / surface.Basis.OwnSpread(i));
        priors = [.. chosen.Select((prior, i) => prior ?? Default(i))];
        for (int i = surface.Size; i < priors.Length; i++)
        {
            if (!priors[i].IsProper && !likelihood.Detection!.IsProbability(i - surface.Size))
            {
                throw Errors.BadArgument(
                    "ImproperPrior",
                    $"A flat prior on {names[i]} leaves the posterior improper. Give it limits, as in 'Uniform(0, 20)'."
                );
            }
        }
    }

    /// <summary>
    /// The user's prior for each term and detection parameter. The key Sigma stands for the σ of every class.
    /// </summary>
    public static Prior?[] Chosen(PriorChoices choices, IReadOnlyList<string> terms, DetectionScale? detection)
    {
        if (detection is not { ClassCount: > 1 })
        {
            return choices.For(terms, detection?.Names ?? []);
        }

        Prior?[] given = choices.For(terms, [.. detection.Names, DetectionScale.Sigma]);
        int named = terms.Count + detection.Names.Length;
        Prior? forEverySigma = given[named];
        return
        [
            .. given[..named]
                .Select(
                    (prior, i) =>
                        prior ?? (i > terms.Count && i <= terms.Count + detection.ClassCount ? forEverySigma : null)
                ),
        ];
    }

    /// <summary>The log density of a point on the working scale, up to a constant. Any thread may call it.</summary>
    public double LogDensity(ReadOnlySpan<double> point)
    {
        double[] natural = likelihood.ToNatural(point);
        double sum = likelihood.Detection?.LogJacobian(natural.AsSpan(likelihood.Surface.Size)) ?? 0;
        for (int i = 0; i < priors.Length; i++)
        {
            sum += priors[i].LogDensity(natural[i]);
        }

        return sum;
    }

    /// <summary>The point, with any parameter that its prior rules out moved just inside.</summary>
    public double[] Admit(double[] point)
    {
        double[] natural = likelihood.ToNatural(point);
        for (int i = 0; i < natural.Length; i++)
        {
            if (priors[i].Admit(natural[i]) is var admitted && admitted != natural[i])
            {
                (double before, natural[i]) = (natural[i], admitted);
                KeepProportions(natural, i, before);
            }
        }

        return likelihood.ToWorking(natural);
    }

    /// <summary>A warning for each uniform prior of the user's that cuts its posterior short.</summary>
    public IEnumerable<string> Pressed(DrawTable draws)
    {
        for (int i = 0; i < chosen.Length; i++)
        {
            double mean = Sample.Mean(draws.Columns[i]),
                reach = 2.5 * Sample.StandardDeviation(draws.Columns[i]);
            bool isDetection = i >= likelihood.Surface.Size,
                isProbability = isDetection && likelihood.Detection!.IsProbability(i - likelihood.Surface.Size);
            if (
                chosen[i] is { Distribution: "Uniform" } prior
                && (
                    (mean + reach > prior.Upper && !(isProbability && prior.Upper >= 1))
                    || (mean - reach < prior.Lower && !(isDetection && prior.Lower <= 0))
                )
            )
            {
                yield return $"The posterior of {draws.Names[i]} presses on a limit of its prior, {prior}, "
                    + "which therefore sets the result. "
                    + "Widen it in -Prior, unless the limit is known.";
            }
        }
    }

    public override string ToString() => string.Join("; ", likelihood.Names.Select((name, i) => $"{name} {priors[i]}"));

    private void KeepProportions(double[] natural, int moved, double before)
    {
        int first = likelihood.Surface.Size + 1 + (likelihood.Detection?.ClassCount ?? 0);
        for (int i = first; moved >= first && i < natural.Length; i++)
        {
            natural[i] *= i == moved ? 1 : (1 - natural[moved]) / (1 - before);
        }
    }
}
