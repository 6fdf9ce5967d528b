using AutoModels.Fitting.Priors;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Glm.Bayes;

/// <summary>
/// The mode of a GLM's posterior, and roughly its covariance. Chains start from it. The coefficients may be many, so
/// it uses their scores and information, where <see cref="BoundedPeak"/> takes differences.
/// </summary>
internal sealed class GlmPeak
{
    private const double Step = 1e-5;
    private readonly GlmPosterior posterior;
    private readonly RowValues rows;

    public GlmPeak(GlmPosterior posterior, double[] start, Work work)
    {
        this.posterior = posterior;
        rows = new(posterior.Problem.Response.Length);
        static double Margin(WalkedPrior prior) => Math.Min(3 * Step, (prior.Upper - prior.Lower) / 4);
        double[] lower = Array.ConvertAll(posterior.Walked, prior => prior.Lower + Margin(prior));
        double[] upper = Array.ConvertAll(posterior.Walked, prior => prior.Upper - Margin(prior));
        double[] inside = [.. start.Select((value, i) => Math.Clamp(value, lower[i], upper[i]))];
        var options = new SearchOptions
        {
            Lower = lower,
            Upper = upper,
            Tolerance = 1e-4,
            InverseHessian = Precision(inside).Inverse(),
        };
        Minimum mode = Optimiser.Minimise(Loss, inside, options, work);
        Position = mode.Point;

        // Against a bound the density falls away along its slope, faster than the curvature says.
        double[] slope = new double[start.Length];
        Loss(Position, slope);
        SquareMatrix precision = Precision(Position);
        for (int i = 0; i < slope.Length; i++)
        {
            precision[i, i] += slope[i] * slope[i];
        }

        Covariance = (double.IsFinite(mode.Value) ? precision.Inverse() : null)
            ?? throw Errors.NoResult(
                "FitFailed",
                "The posterior's mode could not be found. Check that the priors allow the data, "
                    + "and that covariates with priors of their own are centred."
            );
    }

    public double[] Position { get; }

    public SquareMatrix Covariance { get; }

    // The derivative of the linear predictor by each coefficient's entry of the position.
    private double[][] Gradient(double[] position)
    {
        double Slope(double share) => AggregateExposure.Slope(share, position[posterior.Columns.Length]);
        return posterior.Problem.Shares is { } shares
            ? [.. posterior.Columns, Array.ConvertAll(shares, Slope)]
            : posterior.Columns;
    }

    private double LikelihoodAt(double[] position, int index, double change)
    {
        double[] moved = [.. position];
        moved[index] += change;
        return posterior.LogLikelihood(moved, rows);
    }

    private double Loss(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double[] position = [.. point];
        double density = posterior.LogDensity(position, rows);
        double[][] columns = Gradient(position);
        for (int i = 0; i < position.Length; i++)
        {
            WalkedPrior prior = posterior.Walked[i];
            double step = Math.Min(Step, (prior.Upper - prior.Lower) / 8);
            double likelihood =
                i < columns.Length
                    ? Vectors.Dot(columns[i], rows.Score)
                    : (LikelihoodAt(position, i, step) - LikelihoodAt(position, i, -step)) / (2 * step);
            double rise = prior.LogDensity(position[i] + step) - prior.LogDensity(position[i] - step);
            gradient[i] = -likelihood - (rise / (2 * step));
        }

        return -density;
    }

    // Fisher's information, and what each prior's own spread adds.
    private SquareMatrix Precision(double[] position)
    {
        double centre = posterior.LogLikelihood(position, rows);
        double[][] columns = Gradient(position);
        SquareMatrix precision = SquareMatrix.Zero(position.Length);
        double[] weighted = new double[rows.Weight.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            Vectors.Multiply(columns[i], rows.Weight, weighted);
            for (int j = 0; j < columns.Length; j++)
            {
                precision[i, j] = Vectors.Dot(weighted, columns[j]);
            }
        }

        for (int i = 0; i < position.Length; i++)
        {
            precision[i, i] += PriorPrecision(posterior.Walked[i]);
            if (i >= columns.Length)
            {
                double step = posterior.Walked[i].Scale.Power == 0 ? 0.01 : 0.01 * position[i];
                double bend = (2 * centre) - LikelihoodAt(position, i, step) - LikelihoodAt(position, i, -step);
                precision[i, i] += Math.Max(0, bend) / (step * step);
            }
        }

        return precision;
    }

    private static double PriorPrecision(WalkedPrior walked)
    {
        if (!walked.Prior.IsProper)
        {
            return 0;
        }

        double typical = walked.Prior.Typical;
        double spread = walked.Scale.Position(typical + walked.Prior.Spread) - walked.Scale.Position(typical);
        return double.IsFinite(spread) && spread != 0 ? 1 / (spread * spread) : 1;
    }
}
