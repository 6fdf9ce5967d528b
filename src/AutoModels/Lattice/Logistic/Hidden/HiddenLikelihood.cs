using AutoModels.Fitting;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Ridges;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Hidden;

/// <summary>
/// Maximum likelihood with hidden sites. That likelihood is not concave, and may be nearly flat in η. So a rough
/// search from η = 0 is followed by the profile of each η, and the precise search starts from the highest point
/// found.
/// </summary>
internal static class HiddenLikelihood
{
    private const double Precision = 0.03;
    private const double RoughPrecision = 0.1;
    private const int MapsForProbabilities = 2000;

    // A little past the 1.92 of 95% limits.
    private const double ProfileDepth = 2.1;

    public static HiddenEstimate Estimate(FitResult outline, SimulatedSurface surface)
    {
        (JointBasis basis, Evidence evidence) = (surface.Basis, surface.Evidence);
        var independent = IndependentLikelihood.Of(surface.Terms, evidence);
        double[] plain = independent.Maximise(surface.Work).Point;
        if (independent.Covariance(plain) is null)
        {
            return Unbounded(outline, independent, basis, plain);
        }

        (LikelihoodMaximum found, Ridge[] ridges) = Maximise(surface, basis.WithoutDependence(plain));
        FitResult result = AutoLogisticLikelihood.Report(outline, surface, found);
        double[] probabilities = Probabilities(surface, found, MapsForProbabilities);
        if (!result.Converged)
        {
            return new(result, probabilities);
        }

        var limits = new RidgeLimits(basis, found, ridges);
        Coefficient[] rows = [.. result.Rows().Select(limits.Apply)];
        Coefficient total = HiddenTotal.Of(
            evidence,
            probabilities,
            found.Sample.GivenCovariance,
            found.Covariance ?? InformationMatrix.InverseHolding(found.Sample.Information, basis.Dependence)
        );
        result = result.WithRows([.. rows, total], basis.MapSize) with
        {
            StandardErrorMethod = found.Covariance is null
                ? "none, because the data do not settle the dependence; the limits are from the profile likelihood"
                : $"{result.StandardErrorMethod}, with profile-likelihood limits",
            Warnings = [.. result.Warnings, .. ridges.SelectMany(ridge => HiddenDoubts.Of(ridge, rows[ridge.Term]))],
        };
        return new(result, probabilities) { Covariance = found.Covariance is { } all ? basis.ToOriginal(all) : null };
    }

    /// <summary>The same for independent sites, which needs no simulation.</summary>
    public static HiddenEstimate Estimate(
        FitResult outline,
        IndependentLikelihood likelihood,
        JointBasis basis,
        Work work
    )
    {
        double[] working = likelihood.Maximise(work).Point;
        if (likelihood.Covariance(working) is not { } ofWorking)
        {
            return Unbounded(outline, likelihood, basis, working);
        }

        Evidence evidence = likelihood.Evidence;
        SquareMatrix covariance = basis.ToOriginal(ofWorking);
        double[] probabilities = likelihood.Probabilities(working);
        double logLikelihood = likelihood.LogLikelihood(working);
        Coefficient[] rows =
        [
            .. Coefficient.Wald(basis.Names, basis.ToOriginal(working), covariance),
            HiddenTotal.Of(evidence, probabilities, likelihood.GivenCovariance(working, evidence.Hidden), ofWorking),
        ];
        FitResult result = outline.WithRows(rows, basis.MapSize) with
        {
            Covariance = InformationMatrix.Block(covariance, ..basis.MapSize),
            StandardErrorMethod = "inverse Hessian of the log-likelihood",
            LogLikelihood = logLikelihood,
            Criterion = Criterion.Aic(logLikelihood, basis.Size),
        };
        return new(result, probabilities) { Covariance = covariance };
    }

    /// <summary>The maximum to within about a tenth of a standard error, with no errors.</summary>
    public static LikelihoodMaximum Roughly(SimulatedSurface surface, double[] start) =>
        new LikelihoodSearch(surface).Run(start, RoughPrecision);

    /// <inheritdoc cref="HiddenEstimate.Probabilities"/>
    public static double[] Probabilities(SimulatedSurface surface, LikelihoodMaximum found, int count) =>
        surface.Draws.Probabilities(
            surface.Distributions(found.Working, found.Sample.Spacing).Given,
            surface.OwnSeed(2),
            count
        );

    private static HiddenEstimate Unbounded(
        FitResult outline,
        IndependentLikelihood likelihood,
        JointBasis basis,
        double[] plain
    )
    {
        Coefficient[] rows = Coefficient.Wald(basis.Names, basis.ToOriginal(basis.WithoutDependence(plain)), null);
        return new(
            AutoLogisticLikelihood.Unconverged(
                outline.WithRows(rows, basis.MapSize),
                HiddenDoubts.NoMaximum(likelihood, plain)
            ),
            likelihood.Probabilities(plain)
        );
    }

    private static (LikelihoodMaximum Found, Ridge[] Ridges) Maximise(SimulatedSurface surface, double[] start)
    {
        LikelihoodMaximum rough = Roughly(surface, start);
        Ridge[] ridges = Array.ConvertAll(surface.Basis.Dependence, term => new Ridge(
            surface,
            rough.Sample,
            [term],
            ProfileDepth
        ));
        RidgeNode peak = ridges.Select(ridge => ridge.Peak()).MaxBy(node => node.Level)!;
        if (!Array.Exists(ridges, ridge => ridge.PeaksAtEnd))
        {
            LikelihoodMaximum found = new LikelihoodSearch(surface) { NeedsErrors = true }.Run(peak, Precision);
            if (found.Covariance is not null)
            {
                return (found, ridges);
            }
        }

        // The likelihood is level in η, or still rising where the draws give out. The others are settled at its best.
        var search = new LikelihoodSearch(surface) { Held = surface.Basis.Dependence };
        return (search.Run(peak, Precision) with { Covariance = null, Noise = null }, ridges);
    }
}
