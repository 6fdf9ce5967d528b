using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>
/// Coordinates in which the posterior of a sparse survey is round. In β and η it is a curved funnel, because
/// dependence amplifies every effect. Here the first η gives way to the distance s along the ridge, counted in a
/// census's standard errors, and each β to its offset from the ridge over the funnel's width there. Any other η is an
/// offset too.
/// </summary>
internal sealed class RidgeFrame
{
    private readonly int effects;
    private readonly double[] shares;
    private readonly LinearSpline[] ridge;
    private readonly LinearSpline distance;
    private readonly Func<double, double> logWidth;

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
        logWidth = Along(section => (section.LogVolume - best.LogVolume) / Math.Max(1, effects));
        LogVolume = Along(section => section.LogVolume);
        LogSurveyInformation = Along(section => Math.Log(section.SurveyInformation));
        Best = best.Point;

        double[] weights = Array.ConvertAll(sections, section => Math.Exp(section.Level - best.Level));
        double mean = Vectors.Dot(weights, distances) / weights.Sum();
        double spread =
            Vectors.Dot(weights, Array.ConvertAll(distances, own => Math.Pow(own - mean, 2))) / weights.Sum();
        SquareMatrix ofDependence = SquareMatrix.Of(shares.Length, (row, column) => row != column ? 0
            : row == 0 ? Math.Max(1, spread)
            : 4 / (shares[row] * best.SurveyInformation));
        Covariance = InformationMatrix.Beside(best.Covariance, ofDependence);
    }

    /// <summary>The coefficients at the ridge's highest section.</summary>
    public double[] Best { get; }

    /// <summary>A first guess at the posterior covariance of a position.</summary>
    public SquareMatrix Covariance { get; }

    /// <summary><see cref="RidgeSection.LogVolume"/> at any <see cref="Strength"/>.</summary>
    public Func<double, double> LogVolume { get; }

    /// <summary>The log of <see cref="RidgeSection.SurveyInformation"/> at any <see cref="Strength"/>.</summary>
    public Func<double, double> LogSurveyInformation { get; }

    /// <summary>η, or the mean of several by their neighbourhoods' total weights.</summary>
    public double Strength(ReadOnlySpan<double> point) => Vectors.Dot(shares, point[effects..]);

    /// <summary>Writes the working coefficients at a position, and returns the log of the map's Jacobian.</summary>
    public double ToPoint(double[] position, double[] point)
    {
        double along = position[effects];
        for (int term = 0; term < ridge.Length; term++)
        {
            point[term] = ridge[term].Interpolate(along);
        }

        double widening = logWidth(Strength(point));
        Vectors.AddScaled(point.AsSpan(0, effects), Math.Exp(widening), position.AsSpan(0, effects));
        for (int part = 1; part < shares.Length; part++)
        {
            point[effects + part] += position[effects + part];
            point[effects] -= position[effects + part] * shares[part] / shares[0];
        }

        return (effects * widening) + Math.Log(ridge[effects].Differentiate(along));
    }

    public double[] ToPosition(double[] point)
    {
        double along = distance.Interpolate(Strength(point));
        double[] position = [.. ridge.Select((line, term) => point[term] - line.Interpolate(along))];
        Vectors.Scale(position.AsSpan(0, effects), Math.Exp(-logWidth(Strength(point))));
        position[effects] = along;
        return position;
    }
}
