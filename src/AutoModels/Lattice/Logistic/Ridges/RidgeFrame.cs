using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace AutoModels.Lattice.Logistic.Ridges;

/// <summary>
/// Coordinates in which the posterior of a sparse survey is round. In β and η it is a curved funnel, because
/// dependence amplifies every effect. Here the first η gives way to the distance s along the ridge, counted in a
/// census's standard errors, and each β to its offset from the ridge over the funnel's width there. Any other η is an
/// offset too.
/// </summary>
internal sealed class RidgeFrame
{
    private readonly int effects;
    private readonly double bestLogInformation;
    private readonly double[] shares;
    private readonly LinearSpline[] ridge;
    private readonly LinearSpline distance;
    private readonly double bestLogVolume;

    // Each β's width is the funnel's volume to this power.
    private readonly double[] powers;

    public RidgeFrame(BinaryTerms terms, RidgeSection[] sections)
    {
        effects = terms.Layout.EffectCount;
        shares = Array.ConvertAll(terms.MeanTotalWeights, total => total / terms.MeanTotalWeights.Sum());
        double[] strengths = Array.ConvertAll(sections, section => Strength(section.Point));
        double[] distances = new double[sections.Length];
        for (int next = 1; next < sections.Length; next++)
        {
            double perUnit = Math.Sqrt((sections[next - 1].CensusInformation + sections[next].CensusInformation) / 2);
            distances[next] = distances[next - 1] + (perUnit * (strengths[next] - strengths[next - 1]));
        }

        distance = LinearSpline.InterpolateSorted(strengths, distances);
        ridge = Generate.Map(Generate.LinearRangeInt32(0, terms.Size - 1), term =>
            LinearSpline.InterpolateSorted(distances, Array.ConvertAll(sections, section => section.Point[term]))
        );

        // Beyond the ends of the ridge these stay level.
        Func<double, double> Along(Func<RidgeSection, double> quantity)
        {
            var line = LinearSpline.InterpolateSorted(strengths, [.. sections.Select(quantity)]);
            return strength => line.Interpolate(Math.Clamp(strength, strengths[0], strengths[^1]));
        }

        RidgeSection best = sections.MaxBy(section => section.Level)!;
        bestLogVolume = best.LogVolume;
        powers = [.. Enumerable.Range(0, effects).Select(term => Power(sections, term))];
        LogVolume = Along(section => section.LogVolume);
        LogSurveyInformation = Along(section => Math.Log(section.SurveyInformation));
        Best = best.Point;
        bestLogInformation = Math.Log(best.SurveyInformation);

        double[] weights = Array.ConvertAll(sections, section => Math.Exp(section.Level - best.Level));
        double mean = Vectors.Dot(weights, distances) / weights.Sum();
        double spread =
            Vectors.Dot(weights, Array.ConvertAll(distances, own => Math.Pow(own - mean, 2))) / weights.Sum();

        // Steps along the ridge are kept a little short, because those that overshoot make the slowest draws.
        SquareMatrix ofDependence = SquareMatrix.Of(shares.Length, (row, column) => row != column ? 0
            : row == 0 ? Math.Max(1, spread / 2)
            : 2 * best.DependenceVariances[row]);
        Covariance = InformationMatrix.Beside(best.Covariance, ofDependence);
    }

    /// <summary>The coefficients at the ridge's highest section.</summary>
    public double[] Best { get; }

    /// <summary>The shape of a step: roughly the posterior covariance of a position.</summary>
    public SquareMatrix Covariance { get; }

    /// <summary><see cref="RidgeSection.LogVolume"/> at any <see cref="Strength"/>.</summary>
    public Func<double, double> LogVolume { get; }

    /// <summary>The log of <see cref="RidgeSection.SurveyInformation"/> at any <see cref="Strength"/>.</summary>
    public Func<double, double> LogSurveyInformation { get; }

    /// <summary>η, or the mean of several by their neighbourhoods' total weights.</summary>
    public double Strength(ReadOnlySpan<double> point) => Vectors.Dot(shares, point[effects..]);

    /// <summary>
    /// The time that a step at a point counts for. Maps with weak dependence are cheap to draw, and the way through
    /// them is long, so a chain takes more steps there and each counts for less.
    /// </summary>
    public double Duration(ReadOnlySpan<double> point) =>
        Math.Clamp(Math.Exp((LogSurveyInformation(Strength(point)) - bestLogInformation) * 0.6), 0.1, 4);

    /// <summary>Writes the working coefficients at a position, and returns the log of the map's Jacobian.</summary>
    public double ToPoint(double[] position, double[] point)
    {
        double along = position[effects];
        for (int term = 0; term < ridge.Length; term++)
        {
            point[term] = ridge[term].Interpolate(along);
        }

        double widening = LogVolume(Strength(point)) - bestLogVolume;
        double logJacobian = Math.Log(ridge[effects].Differentiate(along));
        for (int term = 0; term < effects; term++)
        {
            point[term] += Math.Exp(powers[term] * widening) * position[term];
            logJacobian += powers[term] * widening;
        }

        for (int part = 1; part < shares.Length; part++)
        {
            point[effects + part] += position[effects + part];
            point[effects] -= position[effects + part] * shares[part] / shares[0];
        }

        return logJacobian;
    }

    public double[] ToPosition(double[] point)
    {
        double along = distance.Interpolate(Strength(point));
        double[] position = [.. ridge.Select((line, term) => point[term] - line.Interpolate(along))];
        double widening = LogVolume(Strength(point)) - bestLogVolume;
        for (int term = 0; term < effects; term++)
        {
            position[term] /= Math.Exp(powers[term] * widening);
        }

        position[effects] = along;
        return position;
    }

    // One section's widths are noisy, so the power comes from a line through them all.
    private static double Power(RidgeSection[] sections, int term)
    {
        double[] volumes = Array.ConvertAll(sections, section => section.LogVolume);
        double[] widths = Array.ConvertAll(sections, section => Math.Log(section.Covariance.Deviation(term)));
        double slope = Fit.Line(volumes, widths).B;
        return double.IsFinite(slope) ? Math.Clamp(slope, 0, 1) : 0;
    }
}
