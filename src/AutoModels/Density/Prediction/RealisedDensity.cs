using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Integrals;
using AutoModels.Density.Inference;
using AutoModels.Density.Masks;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Density.Prediction;

/// <summary>
/// What a capture-recapture fit says of the animals that were really there: per cell, per animal and per region.
/// </summary>
internal sealed class RealisedDensity(DensityPrediction prediction, Work work)
{
    // Draws are summed in this many fixed batches, so the thread count changes nothing.
    private const int Batches = 16;
    private const int Moments = 4;
    private readonly CaptureLikelihood original = (CaptureLikelihood)prediction.Likelihood;

    private CaptureSession[] Sessions => original.History.State.Sessions;

    private Layers Layers => original.Population.Layers;

    /// <summary>
    /// The posterior number of activity centres in each cell, seen or not: the mean of the sessions, and if there are
    /// several, each.
    /// </summary>
    public Column[] Columns()
    {
        double[][] counts = [.. Layers.Sessions.Select(CellCounts)];
        double[] OnMask(double[] values, int session) => SessionValues.OnMask(Layers, session, values);
        double[] Density(double[] values, int session) =>
            [.. values.Zip(Layers.HabitatOf(session).Areas, (count, area) => count / area)];
        double[][] numbers = [.. counts.Select(OnMask)];
        double[][] densities = [.. counts.Select(Density).Select(OnMask)];
        IEnumerable<Column> Own(int session) =>
            [
                Column.OfNumbers(Layers.Strata.Named(DensityPrediction.RealisedDensity, session), densities[session]),
                Column.OfNumbers(Layers.Strata.Named(ParameterName.RealisedN, session), numbers[session]),
            ];
        return
        [
            Column.OfNumbers(DensityPrediction.RealisedDensity, SessionValues.Mean(densities)),
            Column.OfNumbers(ParameterName.RealisedN, SessionValues.Mean(numbers)),
            .. Layers.Sessions.Where(_ => Sessions.Length > 1).SelectMany(Own),
        ];
    }

    /// <summary>
    /// One row a detected animal, with the posterior mean and SD of its centre and the chance of each class.
    /// </summary>
    public SpatialData ActivityCentres()
    {
        double[][] rows = [.. Layers.Sessions.SelectMany(CentresOf)];
        Animal[] animals = [.. Sessions.SelectMany(session => session.Animals)];
        string[] sessionNames = [.. Sessions.SelectMany(session => session.Animals.Select(_ => session.Name))];
        string[] names =
        [
            "x",
            "y",
            "XStandardError",
            "YStandardError",
            .. original.Classes.Names.Select(name => $"Probability:{name}"),
        ];
        Column[] summaries =
        [
            .. names.Select((name, place) => Column.OfNumbers(name, Array.ConvertAll(rows, row => row[place]))),
        ];
        double Detections(Animal animal) => animal.Encounters.Sum(encounter => (double)encounter.Count);
        Column[] columns =
        [
            .. Sessions.Length > 1 ? [Column.OfTexts("session", sessionNames)] : Array.Empty<Column>(),
            Column.OfTexts("animal", [.. animals.Select(animal => animal.Name)]),
            .. summaries[..Moments],
            Column.OfNumbers("Detections", Array.ConvertAll(animals, Detections)),
            .. summaries[Moments..],
        ];
        return new SpatialData(
            $"the activity centres of {original.History.Name}",
            columns,
            new("x", "y", "animal")
        ).PlacedLike(Layers.Mask);
    }

    /// <summary>
    /// A session's number of centres in a region. A detected animal counts by its chance of being there.
    /// </summary>
    public Coefficient Within(Population region, int session)
    {
        Habitat habitat = Layers.HabitatOf(session);
        double[] shares = habitat.ShareWithin(region.HabitatOf(session));
        (double[] Seen, double Unseen) Parts(double[] point)
        {
            double[] seen = new double[original.Seen[session]];
            original.EvaluateSession(session, point, work);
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
            original.Ceiling is not null
            && region.HabitatOf(session).Area <= Vectors.Dot(shares, habitat.Areas) * (1 + 1e-9);
        double Drawn(double[] point, int draw)
        {
            var random = new RandomSource(prediction.Request.Seed, draw, session + 1);
            (double[] seen, double unseen) = Parts(point);
            return seen.Count(chance => random.NextDouble() < chance)
                + Abundance.Draw(unseen, bounded ? original.Ceiling - seen.Length : null, random);
        }

        if (prediction.IsBayesian)
        {
            return Coefficient.OfDraws("", [.. prediction.Points.Select(Drawn)]);
        }

        static double Total((double[] Seen, double Unseen) parts) => parts.Seen.Sum() + parts.Unseen;
        double[] slopes = new double[original.Size];
        double total = FiniteDifferences.WithGradient(point => Total(Parts(point)))(prediction.Points[0], slopes);
        (double[] chances, double missed) = Parts(prediction.Points[0]);
        double variance =
            chances.Sum(chance => Math.Max(0, chance * (1 - chance)))
            + (bounded ? Abundance.UnseenVariance(original, session, missed) : missed)
            + (prediction.Covariance?.QuadraticForm(slopes) ?? double.NaN);
        int certain = chances.Count(chance => chance > 0.999);
        return Abundance.RealisedRow(certain, total - certain, variance);
    }

    private double[] CellCounts(int session) => Average(session, likelihood =>
        {
            double[] counts = CentrePosterior.OfUnseen(likelihood, session, likelihood.Population, work);
            CentrePosterior.OfSeen(
                likelihood,
                session,
                (_, _, start, chances) => Vectors.AddScaled(counts.AsSpan(start, chances.Length), 1, chances),
                work
            );
            return counts;
        });

    // For each animal: the means and SDs of its centre, and the chance of each class.
    private IEnumerable<double[]> CentresOf(int session)
    {
        // Moments are taken about the first cell, since the squares of map coordinates would swamp a variance.
        Habitat habitat = Layers.HabitatOf(session);
        double[] x = Array.ConvertAll(habitat.X, value => value - habitat.X[0]);
        double[] y = Array.ConvertAll(habitat.Y, value => value - habitat.Y[0]);
        double[][] powers = [x, y, [.. x.Select(value => value * value)], [.. y.Select(value => value * value)]];
        int stride = Moments + original.Scale.ClassCount;
        double[] Sums(CaptureLikelihood likelihood)
        {
            double[] sums = new double[original.Seen[session] * stride];
            void Add(int animal, int animalClass, int start, ReadOnlySpan<double> chances)
            {
                for (int power = 0; power < Moments; power++)
                {
                    sums[(animal * stride) + power] += Vectors.Dot(chances, powers[power].AsSpan(start));
                }

                sums[(animal * stride) + Moments + animalClass] += CellKernels.Sum(chances);
            }

            CentrePosterior.OfSeen(likelihood, session, Add, work);
            return sums;
        }

        static double Spread(double mean, double meanSquare, double side) =>
            Math.Sqrt(meanSquare - (mean * mean) + (side * side / 12));
        double[] Summary(double[] sums) =>
            [
                habitat.X[0] + sums[0],
                habitat.Y[0] + sums[1],
                Spread(sums[0], sums[2], habitat.Width),
                Spread(sums[1], sums[3], habitat.Height),
                .. sums[Moments..].Select(chance => Math.Min(1, chance)),
            ];
        return Average(session, Sums).Chunk(stride).Select(Summary);
    }

    // The mean of a session's quantities over the points, each computed with the likelihood evaluated there.
    private double[] Average(int session, Func<CaptureLikelihood, double[]> quantities)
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
                    likelihood.EvaluateSession(session, points[point], work.Inner());
                    double[] values = quantities(likelihood);
                    Vectors.AddScaled(sums[batch] ??= new double[values.Length], 1.0 / points.Length, values);
                }
            }
        );
        Array.ForEach(sums[1..], sum => Vectors.AddScaled(sums[0], 1, sum));
        return sums[0];
    }
}
