using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Logistic.Hidden;

/// <summary>
/// The likelihood when η = 0, which has a closed form: with visits, the occupancy model of MacKenzie et al. (2002).
/// With f a site's log odds and a what its visits add, a site held at z gives z (f + a) − log(1 + e^f), and a hidden
/// one log(1 + e^(f + a)) − log(1 + e^f). The coefficients are β and then α.
/// </summary>
/// <param name="Columns">The basis of the terms, at every site.</param>
/// <param name="Sites">Those that the data say anything about.</param>
internal sealed record IndependentLikelihood(double[][] Columns, double[]? Offset, int[] Sites, Evidence Evidence)
{
    // The variance of a working coefficient past which the likelihood is flat, and has its maximum at infinity.
    private const double UnboundedVariance = 100;

    public int Size => Columns.Length + Evidence.Size;

    public static IndependentLikelihood Of(BinaryTerms terms, Evidence evidence) =>
        new(terms.Columns, terms.Offset, terms.Problem.Sites, evidence);

    public static bool IsUnbounded(double variance) => !(variance < UnboundedVariance);

    /// <summary>Each site's log odds before its visits are known.</summary>
    public double[] Field(ReadOnlySpan<double> working) =>
        LinearCombination.Of(Columns, working, Offset, Evidence.Held.Length);

    /// <summary>Each site's probability of being occupied, given the evidence.</summary>
    public double[] Probabilities(ReadOnlySpan<double> working) => Occupied(Evidence.Given(Field(working), working));

    public double LogLikelihood(ReadOnlySpan<double> working)
    {
        double[] field = Field(working);
        return LogLikelihood(field, Evidence.Given(field, working));
    }

    /// <summary>Minus the log-likelihood.</summary>
    public double Evaluate(ReadOnlySpan<double> working, Span<double> gradient)
    {
        double[] field = Field(working);
        double[] given = Evidence.Given(field, working);
        double[] occupied = Occupied(given);
        double[] residuals = new double[field.Length];
        foreach (int site in Sites)
        {
            residuals[site] = occupied[site] - LogisticCurve.Probability(field[site]);
        }

        double[][] byDetection = Evidence.Derivatives(working);
        for (int term = 0; term < Size; term++)
        {
            gradient[term] =
                term < Columns.Length
                    ? -Vectors.Dot(Columns[term], residuals)
                    : -Vectors.Dot(byDetection[term - Columns.Length], occupied);
        }

        return -LogLikelihood(field, given);
    }

    /// <summary>The higher of two climbs: from even odds, and from a common species that is seldom seen.</summary>
    public Minimum Maximise(Work work)
    {
        double[] seldomSeen = new double[Size];
        if (Columns.Length > 0 && Evidence.Size > 0)
        {
            seldomSeen[0] = 1.5;
            seldomSeen[Columns.Length] = -2;
        }

        Minimum first = Climb(new double[Size], work);
        Minimum second = Evidence.Size > 0 ? Climb(seldomSeen, work) : first;
        return second.Value < first.Value - 1e-6 ? second : first;
    }

    /// <summary>The estimate, or null if that of β is not finite.</summary>
    public double[]? FiniteMaximum(Work work) =>
        Maximise(work).Point is var working && Covariance(working) is not null ? working : null;

    private Minimum Climb(double[] start, Work work)
    {
        var options = new SearchOptions
        {
            InverseHessian = 8.0 / Sites.Length * SquareMatrix.Identity(Size),
            Tolerance = 1e-11,
            MaxStep = 2,
        };
        return Optimiser.Minimise(Evaluate, start, options, work);
    }

    /// <summary>
    /// The inverse of the observed information, or null if the likelihood has no maximum in β. A detection coefficient
    /// whose maximum is at infinity leaves the others as they are, and has a huge variance.
    /// </summary>
    public SquareMatrix? Covariance(double[] working)
    {
        double[] field = Field(working);
        double[] variances = new double[field.Length];
        Array.ForEach(Sites, site => variances[site] = Variance(LogisticCurve.Probability(field[site])));
        SquareMatrix complete = InformationMatrix.Beside(
            InformationMatrix.Products(Columns, variances),
            Evidence.Visits?.Information(working.AsSpan(Columns.Length), Probabilities(working))
        );
        SquareMatrix lost = InformationMatrix.Block(GivenCovariance(working, Sites), ..Size);
        SquareMatrix? covariance = (complete + (-1 * lost)).Inverse();
        bool Unbounded(int term) => IsUnbounded(covariance[term, term]);
        return covariance is null || Enumerable.Range(0, Columns.Length).Any(Unbounded) ? null : covariance;
    }

    /// <summary>
    /// The covariance of the complete score and then the number of occupied sites, over some sites, given the evidence.
    /// </summary>
    public SquareMatrix GivenCovariance(double[] working, int[] sites)
    {
        double[] occupied = Probabilities(working);
        double[] variances = new double[occupied.Length];
        Array.ForEach(sites, site => variances[site] = Variance(occupied[site]));
        return InformationMatrix.Products(
            [.. Columns, .. Evidence.Derivatives(working), Vectors.Filled(occupied.Length, 1)],
            variances
        );
    }

    private static double Variance(double probability) => probability * (1 - probability);

    private double[] Occupied(double[] given)
    {
        double[] occupied = [.. Evidence.Known];
        foreach (int site in Evidence.Hidden)
        {
            occupied[site] = LogisticCurve.Probability(given[site]);
        }

        return occupied;
    }

    private double LogLikelihood(double[] field, double[] given)
    {
        double sum = 0;
        foreach (int site in Sites)
        {
            double held = Evidence.Held[site];
            sum += double.IsNaN(held) ? LogisticCurve.LogOnePlusExp(given[site]) : held * given[site];
            sum -= LogisticCurve.LogOnePlusExp(field[site]);
        }

        return sum;
    }
}
