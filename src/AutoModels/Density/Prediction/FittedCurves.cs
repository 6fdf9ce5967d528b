using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Inference;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Density.Prediction;

/// <summary>
/// The chance of detection for one unit of effort, against distance. Whatever else the formulas read is averaged on the
/// link scale.
/// </summary>
internal static class FittedCurves
{
    private const int Steps = 60;

    /// <param name="trait">What the animals are classed by, if anything.</param>
    public static Curve[] Of(DensityPrediction prediction, string? trait)
    {
        DetectionScale scale = prediction.Likelihood.Detection!;
        int start = prediction.Likelihood.Population.Size;
        bool byClass = Array.Exists(scale.Variables, variable => variable.Level == Capture.Level.Animal);
        Experience[] experiences = [.. scale.Settings.Experiences];
        List<(string Label, Func<double[], DetectionCurve> At)> kinds = [];
        for (int animalClass = 0; animalClass < (byClass ? scale.ClassCount : 1); animalClass++)
        {
            foreach (Experience experience in experiences)
            {
                Func<double[], double> height = MeanPredictor(scale, scale.Base, start, animalClass, experience);
                Func<double[], double> sigma = MeanPredictor(scale, scale.Sigma, start, animalClass, experience);
                string?[] words =
                [
                    Words(experience, experiences),
                    byClass ? $"{trait} {scale.Classes[animalClass]}" : null,
                ];
                string label = string.Join(", ", words.OfType<string>().DefaultIfEmpty("All animals"));
                kinds.Add((label, point => scale.Curve(height(point), sigma(point))));
            }
        }

        // Out to where the widest curve has fallen to about a thousandth.
        double sigmas = scale.Function == DetectionFunction.Exponential ? 7 : 3.75;
        double reach = sigmas * kinds.Max(kind => prediction.Points.Average(point => kind.At(point).Sigma));
        double[] distances = [.. Enumerable.Range(0, Steps + 1).Select(step => reach * step / Steps)];
        return
        [
            .. kinds.Select(kind => new Curve(
                kind.Label,
                distances,
                Array.ConvertAll(distances, distance => Chance(prediction, kind.At, distance))
            )),
        ];
    }

    private static string? Words(Experience experience, Experience[] all) =>
        experience switch
        {
            _ when all.Length == 1 => null,
            Experience.Naive => all.Contains(Experience.CaughtElsewhere)
                ? "Not caught before"
                : "Not caught here before",
            Experience.CaughtElsewhere => all.Length == 2 ? "Caught before" : "Caught before, elsewhere",
            _ => "Caught here before",
        };

    private static Func<double[], double> MeanPredictor(
        DetectionScale scale,
        DetectionPart part,
        int start,
        int animalClass,
        Experience experience
    )
    {
        double[] row = [.. part.Columns.Select(column => scale.Settings.Mean(column, animalClass, experience))];
        double offset = scale.Settings.Mean(part.Predictor(new double[part.Size]), animalClass, experience);
        return point => offset + Vectors.Dot(row, point.AsSpan(start + scale.StartOf(part)));
    }

    // Limits come from the log of the hazard, and so stay between 0 and 1.
    private static Coefficient Chance(
        DensityPrediction prediction,
        Func<double[], DetectionCurve> curve,
        double distance
    )
    {
        double LogHazard(double[] point) => Math.Log(Math.Max(1e-300, curve(point).Hazard(distance * distance)));
        static double Back(double logHazard) => 1 - Math.Exp(-Math.Exp(logHazard));
        if (prediction.IsBayesian)
        {
            return Coefficient.OfDraws("", Array.ConvertAll(prediction.Points, point => Back(LogHazard(point))));
        }

        double[] gradient = new double[prediction.Likelihood.Size];
        double value = FiniteDifferences.WithGradient(LogHazard)(prediction.Points[0], gradient);
        return Coefficient.Transformed("", value, Abundance.Error(gradient, prediction.Covariance), Back);
    }
}
