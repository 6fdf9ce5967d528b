using AutoModels.Density.Capture.Detection;
using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Density.Inference;

/// <summary>The result of a density model's fit by maximum likelihood.</summary>
internal static class MaximumReport
{
    private const string LimitWarning =
        "G0 has reached its limit of 1, so it has no standard error, and the others take it as known. "
        + "-Detection HazardHalfNormal has no such limit.";

    /// <param name="likelihood">It stands at the maximum, with its gradient.</param>
    public static FitResult Of(DensityLikelihood likelihood, DensityMaximum maximum, FitResult outline)
    {
        FitResult result = WithEstimates(outline, likelihood, maximum.Point, maximum.Covariance);
        List<string> warnings = [.. outline.Warnings];
        if (!maximum.Converged)
        {
            warnings.Add(Failure(maximum.IsFlat ? [.. Loose(likelihood, result)] : []));
        }

        if (DensityMaximum.AtLimit(likelihood, maximum.Point).Length > 0)
        {
            warnings.Add(LimitWarning);
        }

        return result with
        {
            StandardErrorMethod = maximum.Covariance is null
                ? "none, because the likelihood has no clear maximum"
                : "observed information, with limits from the log or logit scale",
            Converged = maximum.Converged,
            LogLikelihood = -maximum.Found.Value,
            Criterion = Criterion.Aic(-maximum.Found.Value, likelihood.Size - likelihood.Uncharged),
            Warnings = warnings,
        };
    }

    /// <summary>The result with every estimate, and errors from a covariance on the working scale.</summary>
    public static FitResult WithEstimates(
        FitResult result,
        DensityLikelihood likelihood,
        double[] point,
        SquareMatrix? covariance
    )
    {
        OrthogonalBasis basis = likelihood.Population.Basis;
        double[] natural = likelihood.ToNatural(point);
        SquareMatrix? original = covariance is null ? null : basis.ToOriginal(covariance);
        Coefficient[] coefficients = Coefficient.Wald(basis.Names, natural, original);
        Coefficient[] rows =
        [
            .. coefficients,
            .. likelihood.Detection is { } scale ? DetectionRows(scale, basis.Size, point, covariance) : [],
            .. new Abundance(likelihood).Rows(coefficients, covariance),
        ];
        return result.WithRows(rows, basis.Size) with
        {
            Covariance = original is null ? null : SquareMatrix.Of(basis.Size, (i, j) => original[i, j]),
        };
    }

    private static string Failure(string[] loose) =>
        loose.Length > 0
            ? $"The data do not determine {Phrase.Quoted(loose)}: the estimate runs off without limit, "
                + "as when a class of habitat holds no animals, or an occasion or a kind of trap has no captures. "
                + "Do not use this fit. Simplify the model, or use -Method Bayes."
            : "The likelihood has no clear maximum, so the fit did not converge. Do not use these estimates. "
                + "Simplify the model, check the mask and any -Ceiling, or use -Method Bayes.";

    // A term is judged by how far its error moves its linear predictor. An intercept's depends on the covariates'
    // origins, so it is named only when it stands alone.
    private static IEnumerable<string> Loose(DensityLikelihood likelihood, FitResult result)
    {
        IEnumerable<string> Among(IReadOnlyList<Coefficient> rows, Func<int, double> spread, Func<int, string> name) =>
            Enumerable
                .Range(0, rows.Count)
                .Where(term => rows[term].Term != Design.Intercept || rows.Count == 1)
                .Where(term => rows[term].StandardError * spread(term) >= DensityMaximum.Undetermined)
                .Select(name);
        IEnumerable<string> OfPart(IReadOnlyList<Coefficient> rows, DetectionPart part) =>
            Among(rows, part.Spread, term => rows.Count == 1 ? part.Name : part.TermNames[term]);
        OrthogonalBasis basis = likelihood.Population.Basis;
        IEnumerable<string> density = Among(result.Coefficients, basis.Spread, term => basis.Names[term]);
        return likelihood.Detection is not { } scale
            ? density
            : density
                .Concat(OfPart(result.DetectionCoefficients, scale.Base))
                .Concat(OfPart(result.SigmaCoefficients, scale.Sigma));
    }

    // In the order of the scale's names.
    private static List<Coefficient> DetectionRows(
        DetectionScale scale,
        int start,
        double[] point,
        SquareMatrix? covariance
    )
    {
        List<Coefficient> rows = [];
        List<Coefficient> anchors = [];
        foreach (DetectionPart part in new[] { scale.Base, scale.Sigma })
        {
            int first = start + scale.StartOf(part);
            double[] values = part.ToCoefficients(point.AsSpan(first));
            double[][] gradients = Array.ConvertAll(values, _ => new double[point.Length]);
            for (int parameter = 0; parameter < part.Size; parameter++)
            {
                // The map is linear, so a unit vector gives a column of its matrix.
                double[] unit = new double[part.Size];
                unit[parameter] = 1;
                double[] column = part.ToCoefficients(unit);
                for (int term = 0; term < part.Size; term++)
                {
                    gradients[term][first + parameter] = column[term];
                }
            }

            rows.AddRange(
                part.TermNames.Select(
                    (name, term) => Coefficient.Wald(name, values[term], Abundance.Error(gradients[term], covariance))
                )
            );
            anchors.AddRange(
                part.AnchorNames.Select(
                    (name, i) =>
                        Coefficient.Transformed(name, point[first + i], covariance?.Deviation(first + i), part.Unlink)
                )
            );
        }

        Coefficient Share(string name, int animalClass)
        {
            double[] gradient = new double[point.Length];
            double Logit(double[] at) => LogisticCurve.Logit(scale.Shares(at.AsSpan(start))[animalClass]);
            double logit = FiniteDifferences.WithGradient(Logit)(point, gradient);
            return Coefficient.Transformed(
                name,
                logit,
                Abundance.Error(gradient, covariance),
                LogisticCurve.Probability
            );
        }

        return [.. rows, .. anchors, .. scale.ShareNames.Select(Share)];
    }
}
