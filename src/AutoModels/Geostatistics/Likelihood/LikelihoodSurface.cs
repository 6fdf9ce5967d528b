using AutoModels.Covariance;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>A covariance's values, and minus the log-likelihood there.</summary>
internal sealed record Candidate(double[] Values, double Loss, bool Converged = false);

/// <summary>
/// The likelihood as the optimiser sees it. The first partial sill is the overall variance, which is profiled out
/// unless a variance is held, and the other variances are ratios to it. The nugget's ratio is on a scale that is
/// logarithmic but reaches its bound in a finite distance. The angle is in radians, and all else goes by its log.
/// </summary>
internal sealed class LikelihoodSurface
{
    /// <summary>The search keeps this much nugget, with which no matrix is singular.</summary>
    public const double LeastRatio = 1e-8;

    /// <summary>The least that the shortest range can be of the longest.</summary>
    public const double Narrowest = 0.01;

    // Few samples line up by chance in some direction, which lifts the maximum. In simulations of 70 to 510 samples,
    // that made the deviances about 1 + this / n times as large as chi-squared.
    private const double ChanceAlignment = 60;
    private const double MostRatio = 1e5;
    private const int Nugget = CovarianceLayout.Nugget,
        Variance = 1;
    private readonly SampleSpacing spacing;
    private readonly CovarianceLayout layout;
    private readonly double[] lower,
        upper;
    private readonly double knee;
    private readonly bool profiled;
    private readonly Work work;

    public LikelihoodSurface(FieldLikelihood likelihood, FieldModel model, SampleSpacing spacing, Work work)
    {
        Likelihood = likelihood;
        Model = model;
        this.spacing = spacing;
        this.work = work;
        layout = model.Layout;
        knee = model.Correlation.IsSmooth ? 1e-6 : 1e-3;
        Reach = model.Correlation.DistanceAt(FieldStructure.Negligible);
        profiled = !model.Held.Where((value, parameter) => value > 0 && layout.IsVariance(parameter)).Any();
        (double Lower, double Upper)[] bounds = [.. Enumerable.Range(0, layout.Count).Select(Bounds)];
        lower = Array.ConvertAll(bounds, bound => bound.Lower);
        upper = Array.ConvertAll(bounds, bound => bound.Upper);
    }

    public FieldLikelihood Likelihood { get; }

    public FieldModel Model { get; }

    /// <summary>The practical range, in ranges.</summary>
    public double Reach { get; }

    public double ShortestRange => spacing.Shortest / Reach / 3;

    public double LongestRange => 100 * spacing.Longest / Reach;

    /// <summary>What the shape that the likelihood is at must be multiplied by.</summary>
    public double Multiple => profiled ? Likelihood.BestVariance : 1;

    /// <summary>The factor by which a parameter's deviance at the truth exceeds chi-squared.</summary>
    public double Bartlett(int parameter) =>
        Model.EstimatesAngle && (parameter == Nugget || parameter >= layout.Angle)
            ? 1 + (ChanceAlignment / Likelihood.Samples.Count)
            : 1;

    public LikelihoodSurface For(FieldModel model) => new(Likelihood, model, spacing, work);

    /// <summary>The nearest that the model comes to a shape, at about its best variance.</summary>
    public Candidate Near(double[] shape)
    {
        work.Report("Maximising the likelihood", 0, 0);
        if (!profiled && Likelihood.MoveTo(Model.At(shape)))
        {
            shape = Model.Scaled(shape, Likelihood.BestVariance);
        }

        return At(ValuesAt(PointOf(shape)));
    }

    /// <summary>Moves the likelihood to values that the model allows.</summary>
    /// <param name="tolerance">For the factor's pivots.</param>
    public Candidate At(double[] values, double tolerance = 1e-13) =>
        Likelihood.MoveTo(Model.At(values), tolerance)
            ? new(Model.Scaled(values, Multiple), Likelihood.Loss(Multiple))
            : new(values, double.PositiveInfinity);

    /// <summary>The nearest minimum of the loss.</summary>
    /// <param name="tolerance">The fall in the loss that is not worth another step.</param>
    public Candidate Descend(double[] start, double tolerance)
    {
        double[] first = PointOf(start);
        var options = new SearchOptions
        {
            Lower = lower,
            Upper = upper,
            Tolerance = tolerance,
            MaxStep = 2,
            InverseHessian = Spread(first),
        };
        Minimum found = Optimiser.Minimise(Objective, first, options, work);
        return At(ValuesAt(found.Point)) with { Converged = found.Converged };
    }

    private (double Lower, double Upper) Bounds(int parameter) =>
        Model.Held[parameter] is double held ? (parameter == Variance ? (Math.Log(held), Math.Log(held)) : (0, 0))
        : parameter == Nugget ? (0, Coordinate(MostRatio))
        : parameter == Variance ? (profiled ? (0, 0) : (LeastLogVariance(), double.PositiveInfinity))
        : parameter == layout.Angle ? (double.NegativeInfinity, double.PositiveInfinity)
        : parameter == layout.Ratio ? (Math.Log(Narrowest), 0)
        : layout.IsSill(parameter) ? (-Math.Log(MostRatio), Math.Log(MostRatio))
        : (Math.Log(ShortestRange), Math.Log(LongestRange));

    private double LeastLogVariance() =>
        Math.Log(Model.Held.Where((_, parameter) => layout.IsVariance(parameter)).Max()!.Value / MostRatio);

    private double Coordinate(double ratio) => Math.Log(1 + (Math.Max(0, ratio - LeastRatio) / knee));

    private double[] PointOf(double[] values)
    {
        double variance = Model.Held[Variance] ?? values[Variance];
        double Unbounded(double value, int parameter) =>
            parameter == Nugget ? Coordinate(value / variance)
            : parameter == layout.Angle ? double.DegreesToRadians(value)
            : Math.Log(parameter != Variance && layout.IsSill(parameter) ? value / variance : value);
        return [.. values.Select((value, i) => Math.Clamp(Unbounded(value, i), lower[i], upper[i]))];
    }

    // A nugget that is held at 0 keeps the least ratio during the search.
    private double[] ValuesAt(ReadOnlySpan<double> point)
    {
        double variance = Math.Exp(point[Variance]);
        double[] values = new double[point.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] =
                Model.Held[i] is double held && (i, held) != (Nugget, 0) ? held
                : i == Nugget ? variance * (LeastRatio + (knee * (Math.Exp(point[i]) - 1)))
                : i == layout.Angle ? double.RadiansToDegrees(point[i])
                : Math.Exp(point[i]) * (i != Variance && layout.IsSill(i) ? variance : 1);
        }

        return values;
    }

    // Row i has the derivatives, by coordinate i, of the parameters that the likelihood's slopes are by.
    private SquareMatrix Jacobian(ReadOnlySpan<double> point, double[] values)
    {
        SquareMatrix jacobian = SquareMatrix.Zero(layout.Count);
        foreach (int parameter in Model.Free)
        {
            jacobian[parameter, parameter] =
                parameter == Nugget ? values[Variance] * knee * Math.Exp(point[Nugget]) : 1;
            if (Model.Held[Variance] is null && layout.IsVariance(parameter))
            {
                jacobian[Variance, parameter] = parameter == Nugget ? values[Nugget] : 1;
            }
        }

        return jacobian;
    }

    private double Objective(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double[] values = ValuesAt(point);
        if (!Likelihood.MoveTo(Model.At(values)))
        {
            return double.PositiveInfinity;
        }

        (Jacobian(point, values) * Likelihood.Slopes(Multiple, layout)).CopyTo(gradient);
        gradient[Variance] = profiled ? 0 : gradient[Variance];
        return Likelihood.Loss(Multiple);
    }

    // The ridge keeps the first step short where the surface is flat.
    private SquareMatrix? Spread(double[] point)
    {
        double[] values = ValuesAt(point);
        if (!Likelihood.MoveTo(Model.At(values)))
        {
            return null;
        }

        SquareMatrix information = Jacobian(point, values).Sandwich(Likelihood.Information(Multiple, layout));
        SquareMatrix? spread = (information + (0.01 * SquareMatrix.Identity(layout.Count))).Inverse();
        return spread is not null && profiled
            ? SquareMatrix.Of(layout.Count, (i, j) => i != j && (i == Variance || j == Variance) ? 0 : spread[i, j])
            : spread;
    }
}
