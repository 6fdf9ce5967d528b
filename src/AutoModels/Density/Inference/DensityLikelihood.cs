using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Surface;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;
using MathNet.Numerics;

namespace AutoModels.Density.Inference;

/// <summary>
/// The likelihood of a point process of which a part is seen. With Λ the expected number seen and n the number seen, it
/// is the product of the intensities of what was seen, times exp(−Λ). Under a ceiling M, where N is Binomial(M, E(N) /
/// M), the last factor is M! / ((M − n)! Mⁿ) × (1 − Λ / M)^(M − n): data augmentation with the centres and indicators
/// summed out. A point is θ and then the working detection parameters. An instance belongs to one thread at a time.
/// </summary>
internal abstract class DensityLikelihood
{
    /// <param name="seen">The number seen in each session.</param>
    protected DensityLikelihood(Population population, DetectionScale? detection, int[] seen, int? ceiling)
    {
        Population = population;
        Detection = detection;
        Seen = seen;
        Ceiling = ceiling;
        Names = [.. population.Basis.Names, .. detection?.Names ?? []];
        Detectable = new double[seen.Length];
        DetectableGradient = Array.ConvertAll(seen, _ => new double[Size]);
        if (ceiling <= seen.Max())
        {
            throw Errors.BadArgument(
                "CeilingTooLow",
                $"-Ceiling is {ceiling}, but {Phrase.Whole(seen.Max())} were seen. "
                    + "Set it well above the largest plausible population, or leave it out."
            );
        }
    }

    public Population Population { get; }

    /// <summary>Null when every point is seen.</summary>
    public DetectionScale? Detection { get; }

    public int[] Seen { get; }

    public int? Ceiling { get; }

    public int Size => Population.Size + (Detection?.Size ?? 0);

    /// <summary>
    /// The parameters that no criterion charges for: the classes' shares, whose part of the likelihood is not counted.
    /// </summary>
    public int Uncharged => (Detection?.ClassCount ?? 1) - 1;

    /// <summary>The coefficients, and then the detection parameters.</summary>
    public string[] Names { get; }

    /// <summary>Each session's Λ at the last point evaluated.</summary>
    protected double[] Detectable { get; }

    protected double[][] DetectableGradient { get; }

    public abstract DensityLikelihood Copy();

    /// <summary>The log-likelihood, which is −∞ where it is not defined.</summary>
    /// <param name="gradient">Empty if it is not wanted.</param>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Work work)
    {
        Population.MoveTo(point);
        gradient.Clear();
        if (!(Population.MostExpected() < (Ceiling ?? double.MaxValue)))
        {
            return double.NegativeInfinity;
        }

        double sum = LogIntensities(point, gradient, work);
        for (int session = 0; session < Seen.Length; session++)
        {
            (int n, double detectable) = (Seen[session], Detectable[session]);
            sum += Ceiling is not int most
                ? -detectable
                : SpecialFunctions.FactorialLn(most)
                    - SpecialFunctions.FactorialLn(most - n)
                    - (n * Math.Log(most))
                    + ((most - n) * SpecialFunctions.Log1p(-detectable / most));
            Vectors.AddScaled(gradient, -Thinning(session), DetectableGradient[session]);
        }

        return double.IsFinite(sum) ? sum : double.NegativeInfinity;
    }

    /// <summary>The negative log-likelihood, for the optimiser.</summary>
    public Objective Objective(Work work) =>
        (point, gradient) =>
        {
            double value = Evaluate(point, gradient, work);
            Vectors.Scale(gradient, -1);
            return -value;
        };

    /// <summary>The values that <see cref="Names"/> stand for.</summary>
    public double[] ToNatural(ReadOnlySpan<double> point) =>
        [
            .. Population.Basis.ToOriginal(point[..Population.Size]),
            .. Detection is null ? [] : Detection.ToNatural(point[Population.Size..]),
        ];

    /// <summary>The point that some reported values stand for. The density's coefficients must come first.</summary>
    public double[] ToWorking(string[] names, double[] values) =>
        [
            .. Population.Basis.ToWorking(values.AsSpan(0, Population.Size)),
            .. Detection?.ToWorking(name => values[Array.IndexOf(names, name, Population.Size)]) ?? [],
        ];

    /// <summary>For each working parameter, the most that a change of 1 moves any linear predictor.</summary>
    public double[] Reaches()
    {
        static double Reach(double[] column)
        {
            (double low, double high) = Vectors.Range(column);
            return Math.Max(-low, high);
        }

        double[] reaches = Vectors.Filled(Size, 1);
        for (int parameter = 0; parameter < Population.Size + (Detection?.OddsStart ?? 0); parameter++)
        {
            reaches[parameter] = Reach(
                parameter < Population.Size
                    ? Population.Basis.Columns[parameter]
                    : Detection!.Column(parameter - Population.Size)
            );
        }

        return reaches;
    }

    /// <summary>What a ceiling does to the intensity of the unseen, once the number seen is known.</summary>
    public double Thinning(int session) =>
        Ceiling is int most ? (most - Seen[session]) / (most - Detectable[session]) : 1;

    /// <summary>The expected number never seen, given the data, at the last point evaluated.</summary>
    public double Unseen(int session) =>
        Thinning(session) * Math.Max(0, Population.Expected(session) - Detectable[session]);

    public double[] UnseenGradient(int session)
    {
        double[] gradient = new double[Size];
        Population.AddExpectedGradient(session, Thinning(session), gradient);
        Vectors.AddScaled(
            gradient,
            (Ceiling is int most ? Unseen(session) / (most - Detectable[session]) : 0) - Thinning(session),
            DetectableGradient[session]
        );
        return gradient;
    }

    /// <summary>A point to search from.</summary>
    /// <param name="detection">Its working detection parameters.</param>
    public double[] Start(double[] detection, Work work)
    {
        double[] point = [.. new double[Population.Size], .. detection],
            level = Population.Level();
        void Multiply(double factor) => Vectors.AddScaled(point.AsSpan(0, level.Length), Math.Log(factor), level);
        Population.MoveTo(point);
        Multiply(0.5 / Population.MostExpected());
        Population.MoveTo(point);
        LogIntensities(point, [], work);
        Multiply(
            Math.Min(
                Seen.Sum() / Detectable.Sum(),
                (Ceiling is int most ? (0.9 * most) + (0.1 * Seen.Max()) : double.MaxValue) / Population.MostExpected()
            )
        );
        return point;
    }

    /// <summary>
    /// Sums the log intensities of what was seen, adds their gradient, and sets each session's Λ and its gradient.
    /// </summary>
    protected abstract double LogIntensities(ReadOnlySpan<double> point, Span<double> gradient, Work work);
}
