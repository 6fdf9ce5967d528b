using AutoModels.Lattice.Problems;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Logistic.Pseudo;

/// <summary>
/// Finds the maxima of the centred pseudo-likelihood. Under strong dependence a high mean that centring takes back
/// looks like a low one, so there are several, and the one nearest the logistic fit may be the worst.
/// </summary>
internal static class CentredMaxima
{
    /// <summary>The distinct ends of climbs from many starts, best first.</summary>
    /// <param name="symmetric">The estimate of the symmetric model, which has one maximum.</param>
    public static List<Minimum> Find(BinaryTerms terms, double[] symmetric, Work work)
    {
        double[][] starts = [.. Starts(terms, symmetric, work)];
        var ends = new Minimum[starts.Length];
        work.For(
            "Searching for the best maximum",
            starts.Length,
            () => new CentredPseudoLikelihood(terms, work.Inner()),
            (index, objective) => ends[index] = objective.ClimbFully(starts[index])
        );
        List<Minimum> distinct = [];
        foreach (Minimum end in ends.OrderBy(end => double.IsNaN(end.Value) ? double.PositiveInfinity : end.Value))
        {
            int twin = distinct.FindIndex(known =>
                terms.LargestMove([.. known.Point.Zip(end.Point, (a, b) => a - b)]) < 0.01
            );
            if (twin >= 0 && end.Converged && !distinct[twin].Converged)
            {
                distinct[twin] = end;
            }
            else if (twin < 0 && (end.Converged || distinct.Count == 0))
            {
                distinct.Add(end);
            }
        }

        return distinct;
    }

    public static string Describe(LatticeProblem problem, List<Minimum> maxima)
    {
        string Place(Minimum maximum) =>
            $"{Phrase.Number(-maximum.Value, 5)} ({problem.Names[0]} "
            + $"{Phrase.Number(problem.Basis.ToOriginal(maximum.Point)[0], 3)})";
        return $"The centred pseudo-likelihood has {maxima.Count} maxima. The best was kept, "
            + $"with log pseudo-likelihood {Place(maxima[0])}; there "
            + $"{(maxima.Count == 2 ? "is another" : "are others")} at "
            + $"{Phrase.List(maxima.Skip(1).Select(Place), 4)}. Errors describe the best alone. "
            + "The symmetric parameterisation has one maximum.";
    }

    private static List<double[]> Starts(BinaryTerms terms, double[] symmetric, Work work)
    {
        LatticeProblem problem = terms.Problem;
        double[] logistic = terms.IndependentEstimate(work) ?? new double[terms.Columns.Length],
            slopes = symmetric[terms.Layout.Effects];
        double[] dependence = symmetric[terms.Layout.Dependence];
        double[] Start(double[] from, double times, double[]? direction = null, double distance = 0) =>
            [.. from.Select((value, term) => (times * value) + (distance * (direction?[term] ?? 0))), .. dependence];

        // The direction in the basis that raises every site's predictor alike, as nearly as the terms allow.
        double[] level = Array.ConvertAll(problem.Basis.Columns, column => Sample.Mean(column));
        List<double[]> starts =
        [
            [.. logistic, .. new double[dependence.Length]],
            Start(logistic, 1),
            Start(slopes, 1),
            Start(slopes, 1, level, -2.5),
            Start(slopes, 1, level, 2.5),
        ];

        // The field stops rising with xβ, which is what makes several maxima, when η Σ w reaches 4.
        if (Vectors.Dot(Array.ConvertAll(dependence, Math.Abs), terms.MeanTotalWeights) > 2.5)
        {
            starts.AddRange([
                Start(logistic, 0),
                Start(logistic, -1),
                Start(slopes, -1),
                Start(slopes, 1, level, -5),
                Start(slopes, 1, level, 5),
            ]);
            var random = new RandomSource(1);
            for (int extra = 0; extra < (problem.Sites.Length > 100_000 ? 4 : 16); extra++)
            {
                starts.Add(Start(slopes, 1, Array.ConvertAll(slopes, _ => random.NextNormal()), 2));
            }
        }

        return starts;
    }
}
