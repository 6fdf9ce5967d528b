using System.Runtime.CompilerServices;
using AutoModels.Fitting;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Laplace;

/// <summary>
/// One row's likelihood, averaged over a linear predictor that is centre + sd × z for a standard normal z. The
/// trapezium rule converges geometrically here, and unlike Gauss-Hermite it follows the long tail of a row with no
/// events.
/// </summary>
/// <param name="Mode">The most probable predictor.</param>
/// <param name="OverMode">The log of the average, less the log-likelihood at the mode.</param>
/// <param name="OverLaplace">The log of the average, less Laplace's approximation to that.</param>
/// <param name="ByCentre">The derivative of the log of the average by the centre.</param>
/// <param name="BySd">The same by the standard deviation.</param>
internal readonly record struct RowIntegral(
    double Mode,
    double OverMode,
    double OverLaplace,
    double ByCentre,
    double BySd
)
{
    // The spacing must be within both of these: a share of the integrand's own width, and a distance on the scale of
    // the link, over which the likelihood can fall off a cliff. Together they give about ten digits.
    private const double StepInWidths = 0.8;
    private const double StepOnLink = 0.4;
    private const double NegligibleHeight = 1e-14;
    private const int MostNodes = 5000;

    [MethodImpl(Vectors.Hot)]
    public static RowIntegral Of(GlmmProblem problem, int row, double centre, double sd)
    {
        var data = new Row(problem.Counts[row], problem.Glm.Trials?[row] ?? 1, problem.Link == Link.Logit);
        double peak = FindPeak(data, centre, sd);
        double mode = centre + (sd * peak);
        (double mean, double weight) = data.MomentsAt(mode);
        double precision = 1 + (sd * sd * weight);
        double step =
            1 / Math.Sqrt((precision / (StepInWidths * StepInWidths)) + (sd * sd / (StepOnLink * StepOnLink)));
        double absence = data.IsBinomial ? LogisticCurve.Probability(-mode) : 0;
        double total = 1;
        double byCentre = data.Count - mean;
        double bySd = peak * byCentre;
        for (int side = -1; side <= 1; side += 2)
        {
            double height = 1;
            for (int node = 1; node <= MostNodes && height > NegligibleHeight; node++)
            {
                double z = peak + (side * node * step);
                double shift = sd * side * node * step;
                double growth = Math.Exp(shift);
                double spread = data.IsBinomial ? absence + (mean / data.Trials * growth) : 1;
                double cost = data.IsBinomial ? data.Trials * Math.Log(spread) : mean * (growth - 1);
                height = Math.Exp((data.Count * shift) - cost - ((z - peak) * (z + peak) / 2));
                double score = height * (data.Count - (mean * growth / spread));
                total += height;
                byCentre += score;
                bySd += z * score;
            }
        }

        double logArea = Math.Log(total * step / Math.Sqrt(2 * Math.PI));
        return new(
            mode,
            logArea - (peak * peak / 2),
            logArea + (Math.Log(precision) / 2),
            byCentre / total,
            bySd / total
        );
    }

    // Newton's method, which cannot cycle if no step moves the predictor by more than 1.
    [MethodImpl(Vectors.Hot)]
    private static double FindPeak(Row data, double centre, double sd)
    {
        double z = 0;
        double longest = 1 / Math.Abs(sd);
        for (int iteration = 0; iteration < 1000; iteration++)
        {
            (double mean, double weight) = data.MomentsAt(centre + (sd * z));
            double move = ((sd * (data.Count - mean)) - z) / (1 + (sd * sd * weight));
            z += Math.Clamp(move, -longest, longest);
            if (!(Math.Abs(move) > 1e-9))
            {
                break;
            }
        }

        return z;
    }

    private readonly record struct Row(double Count, double Trials, bool IsBinomial)
    {
        public (double Mean, double Variance) MomentsAt(double predictor)
        {
            double mean = IsBinomial ? Trials * LogisticCurve.Probability(predictor) : Math.Exp(predictor);
            return (mean, IsBinomial ? mean * LogisticCurve.Probability(-predictor) : mean);
        }
    }
}
