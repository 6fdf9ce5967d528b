using AutoModels.Numerics;

namespace AutoModels.Density.Capture;

/// <summary>
/// The detection parameters' names, and their unbounded working scale: log λ₀ or logit g₀, each log σ, and then the log
/// odds of each class against the first.
/// </summary>
/// <param name="classes">The classes that σ differs by, or none.</param>
internal sealed class DetectionScale(DetectionFunction function, string[] classes)
{
    public const string Sigma = "Sigma",
        Proportion = "Proportion";

    /// <summary>Where a search stops logit g₀, which may have its maximum at infinity.</summary>
    public const double LargestLogit = 10;

    public int ClassCount => Math.Max(1, classes.Length);

    public int Size => 2 * ClassCount;

    public bool BaseIsProbability => function != DetectionFunction.HazardHalfNormal;

    public string BaseName => BaseIsProbability ? "G0" : "Lambda0";

    public string[] Names =>
        classes.Length == 0
            ? [BaseName, Sigma]
            :
            [
                BaseName,
                .. classes.Select(name => $"{Sigma}:{name}"),
                .. classes.Select(name => $"{Proportion}:{name}"),
            ];

    /// <summary>Whether the parameter at this place in <see cref="Names"/> lies between 0 and 1.</summary>
    public bool IsProbability(int index) => index == 0 ? BaseIsProbability : index > ClassCount;

    /// <summary>The values that <see cref="Names"/> stand for.</summary>
    public double[] ToNatural(ReadOnlySpan<double> working)
    {
        double[] natural = new double[1 + ClassCount + classes.Length];
        natural[0] = BaseIsProbability ? LogisticCurve.Probability(working[0]) : Math.Exp(working[0]);
        double odds = 1;
        for (int i = 1; i < Size; i++)
        {
            natural[i > ClassCount ? i + 1 : i] = Math.Exp(working[i]);
            odds += i > ClassCount ? natural[i + 1] : 0;
        }

        if (classes.Length > 0)
        {
            natural[1 + ClassCount] = 1;
            Vectors.Scale(natural.AsSpan(1 + ClassCount), 1 / odds);
        }

        return natural;
    }

    public double[] ToWorking(ReadOnlySpan<double> natural)
    {
        double[] working = new double[Size];
        working[0] = BaseIsProbability ? LogisticCurve.Logit(natural[0]) : Math.Log(natural[0]);
        for (int i = 1; i < Size; i++)
        {
            working[i] = Math.Log(i > ClassCount ? natural[i + 1] / natural[1 + ClassCount] : natural[i]);
        }

        return working;
    }

    /// <summary>log |∂natural / ∂working|, which a prior on the natural scale needs.</summary>
    public double LogJacobian(ReadOnlySpan<double> natural)
    {
        double sum = BaseIsProbability ? Math.Log(1 - natural[0]) : 0;
        foreach (double value in natural)
        {
            sum += Math.Log(value);
        }

        return sum;
    }

    public DetectionModel Model(ReadOnlySpan<double> natural) =>
        new(
            function,
            natural[0],
            natural.Slice(1, ClassCount).ToArray(),
            classes.Length == 0 ? [1] : natural.Slice(1 + ClassCount, ClassCount).ToArray()
        );
}
