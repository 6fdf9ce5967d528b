using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Geostatistics.Samples;
using AutoModels.Geostatistics.Variograms;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Kriging;

internal sealed record KrigingOptions
{
    /// <summary>Null for the samples' own sites.</summary>
    public SpatialData? NewData { get; init; }

    /// <summary>Null for all the samples, or for the usual number in Vecchia's approximation.</summary>
    public int? MaxNeighbours { get; init; }

    /// <summary>The mean, if it is known.</summary>
    public double? Mean { get; init; }

    /// <summary>Whether to predict the smooth surface, in place of a new observation.</summary>
    public bool Signal { get; init; }

    public bool BackTransform { get; init; }

    /// <summary>The side of the square about each target whose mean is wanted.</summary>
    public double? BlockSide { get; init; }

    /// <summary>On the response's own scale, before any logarithm or root.</summary>
    public double? Threshold { get; init; }

    /// <summary>How many of a posterior's draws to krige with.</summary>
    public int? Draws { get; init; }
}

/// <summary>Kriges a table of targets.</summary>
internal static class KrigingTable
{
    /// <summary>
    /// The targets, in the samples' coordinates, with Prediction and Variance. A back-transform adds Lower and Upper,
    /// and a threshold Exceedance.
    /// </summary>
    public static SpatialData Of(KnownField field, KrigingOptions options, Work work)
    {
        Formula formula = field.Design.Formula;
        LogScale? scale = options.BackTransform ? RequireLogarithm(formula) : null;
        if (options.Mean is not null && field.Posterior is not null)
        {
            throw Errors.Conflict("A Bayesian fit has its own posterior for the mean. Leave out -Mean.");
        }

        var samples = new SampleSet(field.Design, 0, work, options.Mean);
        var targets = new TargetSet(samples, options.NewData, work);
        targets = targets with { Areas = TargetAreas.Of(samples, targets, options.BlockSide) };
        double? threshold = options.Threshold is double own ? OnFormulaScale(formula, own) : null;
        var kriged = new KrigedField(field, samples, targets, options, threshold, work);
        double[]? chances = kriged.Exceedance;
        if (scale is not null && targets.Areas is not null)
        {
            ShiftToArithmeticMeans(kriged.Values, scale, field, samples, targets, options, work);
            chances = threshold is double cut
                ? Array.ConvertAll(kriged.Values, value => KrigedField.ChanceAbove(value, cut))
                : null;
        }

        string[] remote = targets.Remoteness(samples);
        SpatialData table = targets.Table.WithResults(
            [
                .. Columns(kriged.Values, scale),
                .. chances is null ? [] : new[] { Column.OfNumbers(ColumnName.Exceedance, chances) },
            ],
            [
                .. samples.Warnings,
                .. VariogramDoubts.OfFormula(field.Variogram, formula),
                .. KrigingDoubts.OfMisfit(kriged.Misfit, kriged.Covariance),
                .. remote.Length > 0 ? remote : KrigingDoubts.OfShortRange(samples, targets, kriged.Covariance, work),
                .. options.NewData is null ? [] : Extrapolation.Doubts(formula, samples.Data, targets.Table),
                .. KrigingDoubts.OfThreshold(samples, options.Threshold, threshold),
                .. KrigingDoubts.OfPolygons(targets, options.BackTransform),
                .. KrigingDoubts.OfGaps(targets, kriged.Values),
            ]
        );
        var note = new PredictionNote($"Kriged {(scale?.Original ?? formula.RequireResponse()).Label()}")
        {
            Threshold = options.Threshold,
        };
        return table.With(table.Metadata with { Note = note }, seed: table.Seed);
    }

    private static LogScale RequireLogarithm(Formula formula) =>
        LogScale.Of(formula)
        ?? throw Errors.Conflict(
            "-BackTransform needs a response that is a logarithm, as in 'log(zinc) ~ 1', "
                + $"and that of '{formula}' is not. Leave it out."
        );

    // Every value passes a threshold that is below all that the logarithm or root can stand for.
    private static double OnFormulaScale(Formula formula, double threshold) =>
        LogScale.Of(formula) is { } scale ? scale.Forward(threshold)
        : formula.Response is not Call { Function: "sqrt" } ? threshold
        : threshold < 0 ? double.NegativeInfinity
        : Math.Sqrt(threshold);

    // An area's mean logarithm is that of its geometric mean. Its arithmetic mean is the mean of its points'
    // back-transforms, and is given the same relative error.
    private static void ShiftToArithmeticMeans(
        KrigedValue[] values,
        LogScale scale,
        KnownField field,
        SampleSet samples,
        TargetSet targets,
        KrigingOptions options,
        Work work
    )
    {
        (TargetSet points, int[] starts) = targets.Areas!.Spread(work);
        KrigedValue[] atPoints = new KrigedField(field, samples, points, options, null, work).Values;
        foreach ((int i, int row) in targets.Rows.Index())
        {
            double mean = atPoints[starts[i]..starts[i + 1]].Average(value => Unbiased(value, scale)),
                shift = scale.Forward(mean) - scale.Forward(Unbiased(values[row], scale));
            values[row] = values[row] with { Mean = values[row].Mean + shift };
        }
    }

    // exp(Y) has mean exp(μ + var Y / 2), so an unbiased prediction adds half of var Y − var Ŷ, which is the
    // kriging variance less twice the multiplier.
    private static double Unbiased(KrigedValue value, LogScale scale) =>
        scale.Back(value.Mean + (scale.Rate * ((value.Variance / 2) - value.Multiplier)));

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

        double SquaredError(KrigedValue value)
        {
            double expected = scale.Back(value.Mean + (scale.Rate * value.Variance / 2));
            return (Math.Pow(expected + scale.Shift, 2) * double.ExpM1(scale.Rate * scale.Rate * value.Variance))
                + Math.Pow(expected - Unbiased(value, scale), 2);
        }

        return
        [
            Make(ColumnName.Prediction, value => Unbiased(value, scale)),
            Make(ColumnName.Variance, SquaredError),
            Make(ColumnName.Lower, value => scale.Back(value.Mean - (Tails.Z95 * Math.Sqrt(value.Variance)))),
            Make(ColumnName.Upper, value => scale.Back(value.Mean + (Tails.Z95 * Math.Sqrt(value.Variance)))),
        ];
    }
}
