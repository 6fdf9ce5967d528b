using AutoModels.Covariance;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>Warnings about kriged values.</summary>
internal static class KrigingDoubts
{
    // Whitened residuals this large mean that the variogram all but rules the samples out.
    private const double GrossMisfit = 25;

    // A map is flat if no more than this share of the targets that are tried are within reach of a sample.
    private const double FewTargets = 0.05;
    private const int TargetsTried = 200;

    public static IEnumerable<string> OfMisfit(double misfit, FieldCovariance covariance)
    {
        if (misfit > GrossMisfit)
        {
            yield return $"The samples differ {Phrase.Number(misfit, 2)} times as much as the variogram allows, "
                + "so the variances are too small. "
                + (
                    covariance.IsSmooth
                        ? "So smooth a model with so small a nugget is nearly singular, and its predictions can "
                            + "overshoot wildly: raise the nugget, or use a rougher model."
                        : "Check that the variogram is for this response, on this scale, "
                            + "and in the units of these coordinates."
                );
        }
    }

    /// <summary>
    /// A warning if the range is so short that next to no target feels a sample. Targets in a gap among samples that
    /// do feel each other are no sign of a wrong range, and their variances say what is known.
    /// </summary>
    public static IEnumerable<string> OfShortRange(
        SampleSet samples,
        TargetSet targets,
        FieldCovariance covariance,
        Work work
    )
    {
        double[] covariances = new double[samples.Count];
        bool Feels(Point place, int itself)
        {
            work.CheckCancelled();
            covariance.Between(new RowPairs(place, samples.Sites), covariances);
            covariances.AsSpan(Math.Max(0, itself), itself < 0 ? 0 : 1).Clear();
            return Vectors.Range(covariances).High >= FieldStructure.Negligible * covariance.PartialSill;
        }

        Point Place(int row)
        {
            Locations? area = targets.Areas?.Points(row);
            return area is null ? Point.Of(targets.Sites, row) : Point.Of(area, (area.Count / 2 + row) % area.Count);
        }

        if (
            targets.Rows.Length == 0
            || MoreThan(FewTargets, targets.Rows.Length, i => Feels(Place(targets.Rows[i]), -1))
            || MoreThan(0.5, samples.Count, sample => Feels(Point.Of(samples.Sites, sample), sample))
        )
        {
            yield break;
        }

        string units = samples.Data.IsGeographic
            ? "With longitude and latitude, distances and the range are in kilometres, not degrees."
            : "Check that the range is in the units of the coordinates.";
        yield return $"The variogram's range, {Phrase.Number(covariance.Widest.Range)}, is too short for the targets "
            + $"to be correlated with the samples, so the predictions are little more than the trend. {units}";
    }

    /// <summary>A warning if a threshold looks as if it were on the formula's scale already.</summary>
    public static IEnumerable<string> OfThreshold(SampleSet samples, double? given, double? transformed)
    {
        if (given == transformed)
        {
            yield break;
        }

        (double least, double most) = Vectors.Range(samples.Design.Response());
        double margin = (most - least) / 2;
        if (given >= least && given <= most && (transformed < least - margin || transformed > most + margin))
        {
            yield return $"-Threshold {Phrase.Number(given.Value)} is far from every sample. It is on the response's "
                + $"own scale, and not that of {samples.Design.Formula.RequireResponse().Label()}: give it as the "
                + "column would hold it.";
        }
    }

    /// <summary>
    /// A warning if a polygon's mean depends on how its covariates vary inside it. Their means are enough only for a
    /// trend that is linear in them.
    /// </summary>
    public static IEnumerable<string> OfPolygons(TargetSet targets, bool backTransform)
    {
        Formula formula = targets.Design.Formula;
        bool linear = targets.Design.Names.All(name =>
            name == Design.Intercept || targets.Table.FindColumn(name) is { Kind: ColumnKind.Number }
        );
        if (
            targets.Areas is not null
            && targets.Table.HasShapes
            && formula.Covariates.Any()
            && (backTransform || !linear)
        )
        {
            yield return $"Each polygon is taken to have one value of {Phrase.Quoted(formula.Covariates)} throughout. "
                + $"The {(linear ? "back-transformed " : "")}trend is not linear in the covariates, so a mean is "
                + "biased if they vary inside it. Krige a grid instead, and average that with "
                + "Join-SpatialData -By Shape.";
        }
    }

    public static IEnumerable<string> OfGaps(TargetSet targets, KrigedValue[] values)
    {
        foreach (string warning in targets.Gaps("prediction"))
        {
            yield return warning;
        }

        if (Array.FindAll(targets.Rows, row => double.IsNaN(values[row].Mean)) is [int first, ..] rows)
        {
            yield return $"{Phrase.Count(rows.Length, "site has", "sites have")} no prediction, "
                + "because the nearest samples cannot estimate the trend there, as when none shares a factor's level. "
                + $"The first is on {targets.Table.Where(first)}. Raise -MaxNeighbours, or use fewer terms.";
        }
    }

    // Judged from an even spread of the items, and only until the answer is known.
    private static bool MoreThan(double share, int count, Func<int, bool> holds)
    {
        int tried = Math.Min(count, TargetsTried);
        return Enumerable
            .Range(0, tried)
            .Where(i => holds((int)((i + 0.5) * count / tried)))
            .Skip((int)(share * tried))
            .Any();
    }
}
