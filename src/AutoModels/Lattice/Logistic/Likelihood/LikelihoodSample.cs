using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>
/// The score and information at θ₀, from pairs of maps drawn there: one from the model, and one given the evidence.
/// With ℓ = Q + log P(visits | z), the score is E_given[∇ℓ] − E[∇Q], and the information is
/// Var[∇Q] + E[∇²Q] − Var_given[∇ℓ] − E_given[∇²ℓ] (Louis 1982). For a census, every given map is the
/// data.
/// </summary>
internal sealed class LikelihoodSample
{
    private readonly SimulatedSurface surface;
    private readonly MapDistribution free;

    // ∇Q of each free map. ∇ℓ of each given map, followed by its number of occupied sites.
    private readonly double[][] ofFree;
    private readonly double[][] ofGiven;

    public LikelihoodSample(SimulatedSurface surface, double[] origin, int? spacing, int count, long seed)
    {
        this.surface = surface;
        Origin = origin;
        (BinaryTerms terms, Evidence evidence) = (surface.Terms, surface.Evidence);
        (free, MapDistribution given) = surface.Distributions(origin, spacing);
        double[][] byMap = new BinaryField(terms).At(origin).Derivatives();
        double[][] byAll = [.. byMap, .. evidence.Derivatives(origin), Vectors.Filled(terms.SiteCount, 1)];
        (ofFree, FreeMean) = surface.Draws.Measure(free, seed, count, (map, pairs) => Gradient(byMap, map, pairs));
        (ofGiven, GivenMean) = evidence.IsCensus
            ? (Repeated(Gradient(byAll, evidence.Known, terms.Weights.PairSums(evidence.Known))), evidence.Known)
            : surface.Draws.Measure(given, seed, count, (map, pairs) => Gradient(byAll, map, pairs));

        Excesses = [.. ofFree.Zip(ofGiven, Excess)];
        Score = JointDraws.Mean(Excesses);
        Vectors.Scale(Score, -1);
        CompleteInformation = InformationMatrix.Beside(
            SquareMatrix.Covariance(ofFree),
            evidence.Visits?.Information(origin.AsSpan(terms.Size), GivenMean)
        );
        GivenCovariance = evidence.IsCensus ? SquareMatrix.Zero(Size + 1) : SquareMatrix.Covariance(ofGiven);
        Information = evidence.IsCensus
            ? CompleteInformation
            : CompleteInformation + Curvature() + (-1 * InformationMatrix.Block(GivenCovariance, ..Size));

        double[][] Repeated(double[] row) => [.. Enumerable.Repeat(row, count)];
    }

    public double[] Origin { get; }

    public int Count => ofFree.Length;

    /// <inheritdoc cref="MapDistribution.Spacing"/>
    public int? Spacing => free.Spacing;

    /// <summary>The share of the model's maps in which each site is present.</summary>
    public double[] FreeMean { get; }

    /// <summary>The same, given the evidence.</summary>
    public double[] GivenMean { get; }

    /// <summary>∇Q of each free map, less ∇ℓ of its given one.</summary>
    public double[][] Excesses { get; }

    /// <summary>The gradient of the log-likelihood.</summary>
    public double[] Score { get; }

    /// <summary>The expected information, were the whole map known.</summary>
    public SquareMatrix CompleteInformation { get; }

    /// <summary>The observed information. For a census it is the expected, which is all that steps need.</summary>
    public SquareMatrix Information { get; }

    /// <summary>The covariance of ∇ℓ and then the number of occupied sites, given the evidence.</summary>
    public SquareMatrix GivenCovariance { get; }

    /// <summary>The Monte Carlo covariance of the score.</summary>
    public SquareMatrix ScoreNoise => JointDraws.NoiseOfMean(Excesses, free);

    private int Size => Origin.Length;

    /// <summary>
    /// The matrix that turns the score into a step. With hidden sites the information is a noisy difference, and away
    /// from the maximum may be indefinite, so enough of the complete information is added to make the step safe.
    /// </summary>
    /// <param name="held">The coefficients that are not to move.</param>
    public SquareMatrix Stepper(int[] held)
    {
        SquareMatrix floor = 1e-9 * (CompleteInformation.Trace + 1) * SquareMatrix.Identity(Size);
        SquareMatrix? Damped(double share) =>
            InformationMatrix.InverseHolding(Information + (share * CompleteInformation) + floor, held);
        double damping = surface.Evidence.IsCensus ? 0 : 0.25 / Math.Sqrt(Count);
        while (damping is > 0 and < 1e9 && Damped(damping) is null)
        {
            damping *= 2;
        }

        return Damped(2 * damping) ?? SquareMatrix.Zero(Size);
    }

    /// <summary>The largest relative Monte Carlo error among the standard errors of a covariance.</summary>
    public double NoiseOfErrors(SquareMatrix covariance)
    {
        // A change dI in the information changes the covariance by −Σ dI Σ.
        double[] freeMean = JointDraws.Mean(ofFree);
        double[] givenMean = JointDraws.Mean(ofGiven);
        double SquareAlong(int term, double[] row, double[] mean)
        {
            int length = Math.Min(Size, row.Length);
            ReadOnlySpan<double> along = covariance.Row(term)[..length];
            return Math.Pow(Vectors.Dot(along, row) - Vectors.Dot(along, mean), 2);
        }

        int[] terms = [.. Enumerable.Range(0, Size).Where(term => covariance[term, term] > 0)];
        double[] Changes(double[] drawn, double[] given) =>
            Array.ConvertAll(terms, term =>
                (SquareAlong(term, drawn, freeMean) - SquareAlong(term, given, givenMean)) / covariance[term, term]
            );
        SquareMatrix noise = JointDraws.NoiseOfMean([.. ofFree.Zip(ofGiven, Changes)], free);
        return Enumerable.Range(0, terms.Length).Select(noise.Deviation).DefaultIfEmpty().Max() / 2;
    }

    private double[] Gradient(double[][] derivatives, double[] map, double[] pairSums)
    {
        double[] gradient = new double[derivatives.Length];
        for (int term = 0; term < gradient.Length; term++)
        {
            gradient[term] = Vectors.Dot(derivatives[term], map);
        }

        Vectors.AddScaled(gradient.AsSpan(surface.Terms.Layout.Dependence), 1, pairSums);
        return gradient;
    }

    private double[] Excess(double[] drawn, double[] given)
    {
        double[] excess = new double[Size];
        drawn.CopyTo(excess, 0);
        Vectors.AddScaled(excess, -1, given.AsSpan(0, Size));
        return excess;
    }

    /// <summary>E[∇²Q] − E_given[∇²Q], which is 0 unless the model is centred.</summary>
    private SquareMatrix Curvature()
    {
        if (surface.Terms.Parameterisation != Parameterisation.Centred)
        {
            return SquareMatrix.Zero(Size);
        }

        double[] excess = [.. FreeMean];
        Vectors.AddScaled(excess, -1, GivenMean);
        var field = new BinaryField(surface.Terms);
        double Evaluate(ReadOnlySpan<double> working, Span<double> gradient)
        {
            field.At(working).Gradient(excess, gradient);
            return Vectors.Dot(field.Values, excess);
        }

        return InformationMatrix.Beside(
            FiniteDifferences.Hessian(Evaluate, Origin.AsSpan(0, surface.Terms.Size), surface.Work.Quiet()),
            SquareMatrix.Zero(surface.Evidence.Size)
        );
    }
}
