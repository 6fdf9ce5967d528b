using AutoModels.Data;
using AutoModels.Density.Inference;
using AutoModels.Density.Masks;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density.Points;

/// <summary>Fits a pattern of points, by either method.</summary>
internal static class PointFitter
{
    private const string RecordsNote =
        "If the points are records and not a census, their number says how hard people looked, and only the shape "
        + $"of the map means anything: see {PointProcessFit.Suitability} in its predictions.";

    /// <param name="bayes">Null for maximum likelihood.</param>
    public static PointProcessFit Fit(
        SpatialData given,
        Formula formula,
        SpatialData givenMask,
        int? ceiling,
        BayesRequest? bayes,
        Work work
    )
    {
        (SpatialData points, SpatialData mask) = MaskPlacing.ForPoints(given, givenMask, formula, work);
        var population = Population.Of(Layers.Of(formula, mask, Strata.None, work), work);
        var likelihood = PointLikelihood.Of(population, points, ceiling);
        string model = ceiling is null ? "Poisson point process" : "Binomial point process";
        Detail count = new("Points", $"{Phrase.Whole(points.SiteCount)} from {points.Name}");
        FitResult outline = DensityFitter.Outline(model, likelihood, bayes, [count]) with
        {
            Warnings = PointDoubts.Duplicates(points),
        };
        double[] start = likelihood.Start([], work);
        (FitResult result, bool isClustered) = bayes is null
            ? ByMaximum(likelihood, points, start, outline, work)
            : ByBayes(likelihood, points, start, bayes, outline, work);
        result = DensityFitter.Finished(result, likelihood);
        Detail[] details =
        [
            .. result.Details,
            .. Detail.Optional("Suitability", mask.IsGeographic ? RecordsNote : null),
        ];
        return new(result with { Details = details }, new(points, ceiling, isClustered));
    }

    private static (FitResult Result, bool IsClustered) ByBayes(
        PointLikelihood likelihood,
        SpatialData points,
        double[] start,
        BayesRequest bayes,
        FitResult outline,
        Work work
    )
    {
        FitResult result = DensityPosterior.Fit(
            likelihood,
            new(likelihood, bayes.Priors, null),
            start,
            bayes,
            outline,
            work
        );

        // The test needs the residuals of the maximum, which a strong prior would not give.
        bool isClustered =
            Clustered(likelihood, DensityMaximum.Of(likelihood, start, null, work), points, work) is not null;
        string[] doubts = isClustered ? [PointDoubts.ClusteredPosterior] : [];
        return (result with { Warnings = [.. result.Warnings, .. doubts] }, isClustered);
    }

    private static (FitResult Result, bool IsClustered) ByMaximum(
        PointLikelihood likelihood,
        SpatialData points,
        double[] start,
        FitResult outline,
        Work work
    )
    {
        var maximum = DensityMaximum.Of(likelihood, start, null, work);
        FitResult naive = MaximumReport.Of(likelihood, maximum, outline);
        PairSums? sums = Clustered(likelihood, maximum, points, work);
        FitResult result = sums is null ? naive : AllowingFor(new(sums), likelihood, maximum, naive);
        Coefficient[] rows =
        [
            .. result.Rows().Zip(naive.Rows(), (row, plain) => row with { NaiveStandardError = plain.StandardError }),
        ];
        return (result.WithRows(rows, result.Coefficients.Count), sums is not null);
    }

    // The pattern's sums over pairs, or null unless they show clustering.
    private static PairSums? Clustered(
        PointLikelihood likelihood,
        DensityMaximum maximum,
        SpatialData points,
        Work work
    )
    {
        PairSums? sums = maximum.Converged
            ? PairSums.Of(likelihood, maximum.Point, maximum.Covariance!, points, work)
            : null;
        if (sums?.ShowClustering() != true)
        {
            return null;
        }

        Layers layers = likelihood.Population.Layers;
        if (layers.Design.Formula.Terms.Count > 0)
        {
            return sums;
        }

        // A steady trend across the mask could mislead a term, but it adds nothing to the error of an even density.
        string across = ExpressionParser.Quote(layers.Mask.XColumn!);
        string up = ExpressionParser.Quote(layers.Mask.YColumn!);
        var trend = Formula.Parse($"{layers.Design.Formula} + {across} + {up}");
        var sloping = PointLikelihood.Of(
            Population.Of(Layers.Of(trend, layers.Mask, Strata.None, work), work),
            points,
            null
        );
        var best = DensityMaximum.Of(sloping, sloping.Start([], work), null, work);
        return best.Converged && Clustered(sloping, best, points, work) is null ? null : sums;
    }

    private static FitResult AllowingFor(
        Clustering clustering,
        PointLikelihood likelihood,
        DensityMaximum maximum,
        FitResult naive
    )
    {
        SquareMatrix plain = maximum.Covariance!;
        FitResult result = MaximumReport.WithEstimates(naive, likelihood, maximum.Point, clustering.Widen(plain));
        Population population = likelihood.Population;
        SquareMatrix[] parts = [plain, .. clustering.Parts];
        SquareMatrix[] original = Array.ConvertAll(parts, population.Basis.ToOriginal);
        Coefficient WithDegrees(Coefficient row, int term) =>
            row.WithDegrees(clustering.Degrees(Array.ConvertAll(original, part => part[term, term])));

        // The other rows are multiples of E(N), whose limits are symmetric in its log.
        double[] gradient = population.SurfaceOf(0, 0).ExpectedGradient;
        double degrees = clustering.Degrees(Array.ConvertAll(parts, part => part.QuadraticForm(gradient)));
        Coefficient OfTotal(Coefficient row)
        {
            double spread = Math.Exp(Tails.T95(degrees) * row.StandardError!.Value / row.Estimate);
            return row with { Lower = row.Estimate / spread, Upper = row.Estimate * spread };
        }

        double widening = result
            .Coefficients.Zip(naive.Coefficients, (row, before) => row.StandardError / before.StandardError)
            .Max()
            ?? 1;
        string note =
            "the points are clustered beyond what the formula explains, which makes the errors up to "
            + $"{Phrase.Number(widening, 2)} times those of independent points (NaiveStandardError). "
            + PointDoubts.RankOtherwise;

        // A composite likelihood should charge 2 tr(VH) where AIC charges 2 for each term.
        double undercharge = 2 * clustering.Parts.Sum(part => (part * plain.Inverse()!).Trace);
        var approximation = new Approximation(PointDoubts.AsIndependent, PointDoubts.RankOtherwise, -undercharge);
        return result with
        {
            Criterion = result.Criterion! with { Approximation = approximation },
            Coefficients = [.. result.Coefficients.Select(WithDegrees)],
            Parameters = [.. result.Parameters.Select(OfTotal)],
            StandardErrorMethod = "sandwich, from the pair correlation of the points, with Student's t limits",
            Details = [.. result.Details, new("Clustering", note)],
        };
    }
}
