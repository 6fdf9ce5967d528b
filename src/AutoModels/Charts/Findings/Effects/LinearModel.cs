using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Formulas;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Charts.Findings.Effects;

/// <summary>A formula with its estimates, which gives any sum of its terms with a 95% interval.</summary>
internal sealed class LinearModel
{
    private readonly double[] estimates;
    private readonly SquareMatrix? covariance;
    private readonly double[][]? draws;

    private LinearModel(SpatialFit fit, Design design, CoefficientTable rows, string prefix, SquareMatrix? covariance)
    {
        Design = design;
        Rows = rows;
        estimates = rows.Estimates();
        bool hasLimits = rows.Take(design.Names.Count).Any(row => row.Lower is not null);
        draws = hasLimits ? DrawsOf(fit, [.. rows.Select(row => prefix + row.Term)]) : null;
        this.covariance = hasLimits && covariance?.Size >= rows.Count ? covariance : null;
        Held = new double[rows.Count - design.Names.Count];
    }

    public Design Design { get; }

    public CoefficientTable Rows { get; }

    /// <summary>The terms that follow the formula's, such as the autocovariate, at a usual site.</summary>
    public double[] Held { get; }

    /// <summary>Whether some of those terms are autocovariates.</summary>
    public bool HasNeighbours => Rows.Any(row => row.Term.Split(':')[0] == Autocovariate.Name);

    public static LinearModel Of(SpatialFit fit)
    {
        var model = new LinearModel(fit, fit.Design, fit.Coefficients, "", fit.Result.Covariance);
        model.HoldNeighbours(fit);
        return model;
    }

    public static LinearModel OfDetection(SpatialFit fit, IHasVisits visits) =>
        new(
            fit,
            visits.DetectionDesign,
            fit.DetectionCoefficients,
            FitResult.DetectionPrefix,
            visits.DetectionCovariance
        );

    public double Predictor(double[] terms) => Vectors.Dot(terms, estimates);

    /// <summary>The sum of the coefficients, each times its weight.</summary>
    public Coefficient Sum(double[] weights)
    {
        int[] used = [.. Enumerable.Range(0, weights.Length).Where(term => weights[term] != 0)];
        if (used is [int only])
        {
            // One coefficient keeps its own limits, which may come from a profile.
            Coefficient scaled = Rows[only].Mapped(value => value * weights[only]);
            return weights[only] > 0 ? scaled : scaled with { Lower = scaled.Upper, Upper = scaled.Lower };
        }

        var sum = new Coefficient("", Predictor(weights));
        if (draws is [_, _, ..])
        {
            (double lower, double upper) = Sample.CentralInterval(
                Array.ConvertAll(draws, draw => Vectors.Dot(weights, draw))
            );
            return sum with { Lower = lower, Upper = upper };
        }

        double? variance = covariance?.QuadraticForm([.. weights, .. new double[covariance.Size - weights.Length]]);
        double? margin = variance >= 0 ? Reach(used) * Math.Sqrt(variance.Value) : null;
        return sum with { Lower = sum.Estimate - margin, Upper = sum.Estimate + margin };
    }

    // The fit's own limits are Student's where its errors are themselves estimates. Each term has its own degrees of
    // freedom, and a field's intercept may have very few, so only the terms of the sum may widen it.
    private double Reach(int[] terms) =>
        terms
            .Where(term => term < Design.Names.Count)
            .Select(term => (Rows[term].Upper - Rows[term].Lower) / (2 * Rows[term].StandardError) ?? 0)
            .Where(double.IsFinite)
            .Append(Tails.Z95)
            .Max();

    // A bootstrap's replicates or a posterior's draws, of the given terms.
    private static double[][]? DrawsOf(SpatialFit fit, string[] terms)
    {
        const int MostDraws = 4000;
        (string[] names, double[][] rows) = fit.Result switch
        {
            { Bootstrap: { } run } => ([.. fit.Rows.Select(row => row.Term)], [.. run.Replicates.OfType<double[]>()]),
            { Draws: { } table } => (
                table.Names,
                [.. Sample.EvenlySpaced(table.Count, Math.Min(table.Count, MostDraws)).Select(table.Row)]
            ),
            _ => (Array.Empty<string>(), Array.Empty<double[]>()),
        };
        int[] positions = Array.ConvertAll(terms, term => Array.IndexOf(names, term));
        return positions.Contains(-1)
            ? null
            : Array.ConvertAll(rows, row => Array.ConvertAll(positions, position => row[position]));
    }

    // The neighbours of a usual site have the mean total weight, and the mean response.
    private void HoldNeighbours(SpatialFit fit)
    {
        double? centre = fit is ICentresNeighbours centred ? centred.NeighbourCentre : 0;
        if (fit.Weights is not { } weights || centre is null || Held.Length == 0)
        {
            return;
        }

        double mean = fit.Parameters[ParameterName.OccupiedSites] is { } occupied
            ? occupied.Estimate / Design.Data.SiteCount
            : Sample.Mean(Sample.Known(Design.Response()));
        foreach ((int index, Coefficient row) in Rows.Skip(Design.Names.Count).Index())
        {
            if (Array.IndexOf(weights.Set.Names, row.Term) is >= 0 and int part)
            {
                Held[index] = (mean - centre.Value) * weights.Set.Matrices[part].Weights.Sum() / weights.SiteCount;
            }
        }
    }
}
