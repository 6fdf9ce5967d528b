using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Kriging;

internal sealed record KrigingOptions
{
    /// <summary>Null for the samples' own sites.</summary>
    public SpatialData? NewData { get; init; }

    /// <summary>Null for all the samples.</summary>
    public int? MaxNeighbours { get; init; }

    /// <summary>The mean, if it is known.</summary>
    public double? Mean { get; init; }

    /// <summary>Whether to predict the smooth surface, in place of a new observation.</summary>
    public bool Signal { get; init; }

    public bool BackTransform { get; init; }
}

/// <summary>Kriges a table of targets. Beyond the table itself, it needs a few numbers for each.</summary>
internal static class KrigingTable
{
    // Whitened residuals this large mean that the variogram all but rules the samples out.
    private const double GrossMisfit = 25;

    /// <summary>The targets with Prediction and Variance, and after a back-transform Lower and Upper.</summary>
    public static SpatialData Of(Design design, VariogramModel variogram, KrigingOptions options, Work work)
    {
        LogScale? scale = !options.BackTransform
            ? null
            : LogScale.Of(design.Formula)
                ?? throw Errors.Conflict(
                    "-BackTransform needs a response that is a logarithm, as in 'log(zinc) ~ 1', "
                        + $"and that of '{design.Formula}' is not. Leave it out."
                );
        var samples = new SampleSet(design, 0, work, options.Mean);
        var targets = new TargetSet(samples, options.NewData);
        FieldCovariance covariance = variogram.Covariance;
        double prior = options.Signal ? covariance.PartialSill : covariance.Sill,
            misfit;
        var values = new KrigedValue[targets.Table.SiteCount];
        Array.Fill(values, new(double.NaN, double.NaN, double.NaN));
        if (options.MaxNeighbours is int count && count < samples.Count)
        {
            misfit = LocalKriging.Predict(samples, covariance, count, targets, prior, values, work);
        }
        else
        {
            var global = new GlobalKriging(samples, covariance, work);
            global.Predict(targets, prior, values, work);
            misfit = global.Misfit;
        }

        foreach (int row in targets.Rows)
        {
            values[row] = values[row] with { Mean = values[row].Mean + targets.Known[row] };
        }

        return targets.Table.WithResults(
            Columns(values, scale),
            [
                .. samples.Warnings,
                .. variogram.FormulaDoubts(design.Formula),
                .. MisfitDoubts(misfit, covariance),
                .. targets.Remoteness(samples),
                .. Gaps(targets, values),
            ]
        );
    }

    public static IEnumerable<string> MisfitDoubts(double misfit, FieldCovariance covariance)
    {
        if (misfit > GrossMisfit)
        {
            yield return $"The samples differ {Phrase.Number(misfit, 2)} times as much as the variogram allows, "
                + "so the variances are too small. "
                + (
                    covariance.Correlation.IsSmooth
                        ? "So smooth a model with so small a nugget is nearly singular, and its predictions can "
                            + "overshoot wildly: raise the nugget, or use a rougher model."
                        : "Check that the variogram is for this response, on this scale, "
                            + "and in the units of these coordinates."
                );
        }
    }

    private static Column[] Columns(KrigedValue[] values, LogScale? scale)
    {
        Column Make(string name, Converter<KrigedValue, double> figure) =>
            Column.OfNumbers(name, Array.ConvertAll(values, figure));
        if (scale is null)
        {
            return
            [
                Make(ColumnName.Prediction, value => value.Mean),
                Make(ColumnName.Variance, value => value.Variance),
            ];
        }

        // exp(Y) has mean exp(μ + var Y / 2), so an unbiased prediction adds half of var Y − var Ŷ, which is the
        // kriging variance less twice the multiplier.
        double Unbiased(KrigedValue value) =>
            scale.Back(value.Mean + (scale.Rate * ((value.Variance / 2) - value.Multiplier)));
        double SquaredError(KrigedValue value)
        {
            double expected = scale.Back(value.Mean + (scale.Rate * value.Variance / 2));
            return (Math.Pow(expected + scale.Shift, 2) * double.ExpM1(scale.Rate * scale.Rate * value.Variance))
                + Math.Pow(expected - Unbiased(value), 2);
        }

        return
        [
            Make(ColumnName.Prediction, Unbiased),
            Make(ColumnName.Variance, SquaredError),
            Make(ColumnName.Lower, value => scale.Back(value.Mean - (Tails.Z95 * Math.Sqrt(value.Variance)))),
            Make(ColumnName.Upper, value => scale.Back(value.Mean + (Tails.Z95 * Math.Sqrt(value.Variance)))),
        ];
    }

    private static IEnumerable<string> Gaps(TargetSet targets, KrigedValue[] values)
    {
        foreach (string warning in targets.Gaps("prediction"))
        {
            yield return warning;
        }

        if (Array.FindAll(targets.Rows, row => double.IsNaN(values[row].Mean)) is [int first, ..] rows)
        {
            yield return $"{Phrase.Count(rows.Length, "site has", "sites have")} no prediction, "
                + "because the nearest samples cannot estimate the trend "
                + "there, as when none "
                + $"shares a factor's level. The first is on {targets.Table.Where(first)}. Raise -MaxNeighbours, "
                + "or use fewer terms.";
        }
    }
}
