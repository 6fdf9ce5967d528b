using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Data.Tables;
using AutoModels.Density.Capture.Integrals;
using AutoModels.Density.Inference;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Density.Capture;

/// <summary>
/// What a capture-recapture fit says of the animals that were really there: per cell, per animal and per region.
/// </summary>
internal sealed class RealisedDensity(DensityPrediction prediction, Work work)
{
    // Draws are summed in this many fixed batches, so the thread count changes nothing.
    private const int Batches = 16;
    private readonly CaptureLikelihood original = (CaptureLikelihood)prediction.Likelihood;

    private CaptureSession[] Sessions => original.History.State.Sessions;

    private Habitat Habitat => prediction.Habitat;

    /// <summary>The session of each row, if there are several sessions.</summary>
    public Column[] SessionColumn(Func<CaptureSession, int> rows) =>
        Sessions.Length > 1
            ?
            [
                Column.OfTexts(
                    "session",
                    [.. Sessions.SelectMany(session => Enumerable.Repeat(session.Name, rows(session)))]
                ),
            ]
            : [];

    /// <summary>
    /// The posterior number of activity centres in each cell, seen or not: the mean of the sessions, and if there are
    /// several, each.
    /// </summary>
    public Column[] Columns()
    {
        double[][] each =
        [
            .. Sessions.Select(
                (_, session) =>
                    Average(likelihood =>
                    {
                        double[] counts = CentrePosterior.OfUnseen(likelihood, session, likelihood.Surface, work);
                        CentrePosterior.OfSeen(
                            likelihood,
                            session,
                            (_, _, start, chances) =>
                                Vectors.AddScaled(counts.AsSpan(start, chances.Length), 1, chances),
                            work
                        );
                        return counts;
                    })
            ),
        ];
        double[] mean = new double[Habitat.CellCount];
        Array.ForEach(each, counts => Vectors.AddScaled(mean, 1.0 / each.Length, counts));
        return
        [
            .. prediction.RealisedColumns(mean, name => name),
            .. each.Length == 1
                ? []
                : each.Zip(Sessions, (counts, session) =>
                        prediction.RealisedColumns(counts, name => original.PerSession(name, session))
                    )
                    .SelectMany(pair => pair),
        ];
    }

    /// <summary>
    /// One row a detected animal, with the posterior mean and SD of its centre and the chance of each class.
    /// </summary>
    public SpatialData ActivityCentres()
    {
        // Moments are taken about the first cell, since the squares of map coordinates would swamp a variance.
        double[] x = Array.ConvertAll(Habitat.X, value => value - Habitat.X[0]),
            y = Array.ConvertAll(Habitat.Y, value => value - Habitat.Y[0]);
        double[][] powers =
        [
            x,
            y,
            Array.ConvertAll(x, value => value * value),
            Array.ConvertAll(y, value => value * value),
        ];
        int stride = powers.Length + original.Detection!.ClassCount;
        double[][] rows =
        [
            .. Sessions.SelectMany(
                (named, session) =>
                    Average(likelihood =>
                        {
                            double[] sums = new double[named.Animals.Length * stride];
                            CentrePosterior.OfSeen(
                                likelihood,
                                session,
                                (animal, animalClass, start, chances) =>
                                {
                                    for (int power = 0; power < powers.Length; power++)
                                    {
                                        sums[(animal * stride) + power] += Vectors.Dot(
                                            chances,
                                            powers[power].AsSpan(start)
                                        );
                                    }

                                    sums[(animal * stride) + powers.Length + animalClass] += CellKernels.Sum(chances);
                                },
                                work
                            );
                            return sums;
                        })
                        .Chunk(stride)
            ),
        ];
        Animal[] animals = [.. Sessions.SelectMany(session => session.Animals)];
        Column Numbers(string name, Converter<double[], double> value) =>
            Column.OfNumbers(name, Array.ConvertAll(rows, value));
        double Spread(double mean, double meanSquare, GridAxis axis) =>
            Math.Sqrt(meanSquare - (mean * mean) + (axis.Spacing * axis.Spacing / 12));
        return new(
            $"the activity centres of {original.History.Name}",
            [
                .. SessionColumn(session => session.Animals.Length),
                Column.OfTexts("animal", [.. animals.Select(animal => animal.Name)]),
                Numbers("x", row => Habitat.X[0] + row[0]),
                Numbers("y", row => Habitat.Y[0] + row[1]),
                Numbers("XStandardError", row => Spread(row[0], row[2], Habitat.Grid.X)),
                Numbers("YStandardError", row => Spread(row[1], row[3], Habitat.Grid.Y)),
                Column.OfNumbers(
                    "Detections",
                    [.. animals.Select(animal => animal.Encounters.Sum(encounter => (double)encounter.Count))]
                ),
                .. original.Classes.Names.Select(
                    (name, animalClass) =>
                        Numbers($"Probability:{name}", row => Math.Min(1, row[powers.Length + animalClass]))
                ),
            ],
            new("x", "y", "animal")
        );
    }

    /// <summary>
    /// Each session's number of centres in a region. A detected animal counts by its chance of being there.
    /// </summary>
    public Coefficient[] Within(DensitySurface region)
    {
        double[] shares = Habitat.ShareWithin(region.Habitat);
        (double[] Seen, double Unseen) Parts(int session, double[] point)
        {
            double[] seen = new double[original.Seen[session]];
            original.Evaluate(point, [], work);
            region.MoveTo(point);
            CentrePosterior.OfSeen(
                original,
                session,
                (animal, _, start, chances) => seen[animal] += Vectors.Dot(chances, shares.AsSpan(start)),
                work
            );
            return (seen, CentrePosterior.OfUnseen(original, session, region, work).Sum());
        }

        // A ceiling bounds the number in the mask, and so in any part of it, but says nothing of a larger region.
        bool bounded =
            original.Ceiling is not null && region.Habitat.Area <= shares.Sum() * Habitat.CellArea * (1 + 1e-9);
        Coefficient FromDraws(int session) =>
            Coefficient.OfDraws(
                "",
                [
                    .. prediction.Points.Select(
                        (point, draw) =>
                        {
                            var random = new RandomSource(prediction.Request.Seed, draw, session + 1);
                            (double[] seen, double unseen) = Parts(session, point);
                            return seen.Count(chance => random.NextDouble() < chance)
                                + Abundance.Draw(unseen, bounded ? original.Ceiling - seen.Length : null, random);
                        }
                    ),
                ]
            );
        Coefficient AtEstimate(int session)
        {
            static double Total((double[] Seen, double Unseen) parts) => parts.Seen.Sum() + parts.Unseen;
            double[] slopes = new double[original.Size];
            double total = FiniteDifferences.WithGradient(point => Total(Parts(session, point)))(
                prediction.Points[0],
                slopes
            );
            (double[] seen, double unseen) = Parts(session, prediction.Points[0]);
            double variance =
                seen.Sum(chance => Math.Max(0, chance * (1 - chance)))
                + (bounded ? Abundance.UnseenVariance(original, session, unseen) : unseen);
            int certain = seen.Count(chance => chance > 0.999);
            return Abundance.RealisedRow(
                certain,
                total - certain,
                variance + (prediction.Covariance?.QuadraticForm(slopes) ?? double.NaN)
            );
        }

        return [.. Sessions.Select((_, session) => prediction.IsBayesian ? FromDraws(session) : AtEstimate(session))];
    }

    // The mean of some quantities over the points, each computed with the likelihood evaluated there.
    private double[] Average(Func<CaptureLikelihood, double[]> quantities)
    {
        double[][] points = prediction.Points,
            sums = new double[Math.Min(Batches, points.Length)][];
        work.For(
            "Finding activity centres",
            sums.Length,
            () => (CaptureLikelihood)original.Copy(),
            (batch, likelihood) =>
            {
                for (int point = batch; point < points.Length; point += sums.Length)
                {
                    likelihood.Evaluate(points[point], [], work.Inner());
                    double[] values = quantities(likelihood);
                    Vectors.AddScaled(sums[batch] ??= new double[values.Length], 1.0 / points.Length, values);
                }
            }
        );
        Array.ForEach(sums[1..], sum => Vectors.AddScaled(sums[0], 1, sum));
        return sums[0];
    }
}
