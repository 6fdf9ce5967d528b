using AutoModels.Charts.Drawing;
using AutoModels.Data;
using AutoModels.Fitting;

namespace AutoModels.Charts.Plots;

/// <summary>Observed against predicted, as means over groups of sites, which also suits responses of 0 and 1.</summary>
internal static class CalibrationChart
{
    private const int MostGroups = 20;

    public static Chart Of(SpatialData predictions) =>
        Of(
            Groups(predictions.Numbers(ColumnName.Prediction), predictions.Numbers(ColumnName.Residual)),
            "The model was fitted to these sites, so it will do less well at new ones."
        );

    public static Chart OfHeldOut(double[] predictions, double[] errors) =>
        Of(Groups(predictions, errors), "Each site was predicted from the others.");

    private static Chart Of((double Predicted, double Observed)[] groups, string remark) =>
        new("Observed against predicted", sheet => Draw(sheet, groups, remark));

    private static void Draw(Sheet sheet, (double Predicted, double Observed)[] groups, string remark)
    {
        IEnumerable<double> means = groups.SelectMany(group => new[] { group.Predicted, group.Observed });
        Axis range = Axis.Around("Mean predicted", means, margin: 0.06);
        var plot = new Plot(sheet, range, range with { Title = "Mean observed" }, aspect: 0.66);
        sheet.Line([plot.At(range.Low, range.Low), plot.At(range.High, range.High)], Palette.Muted, dashed: true);
        sheet.Dots(groups.Select(group => plot.At(group.Predicted, group.Observed)), 4, Palette.Blue, Palette.Paper);
        sheet.Paragraph($"A dot is a group of sites with like predictions, and should lie near the line. {remark}");
    }

    // Groups of about equal size. Sites with the same prediction stay together, or the order of the rows would show as
    // a pattern.
    private static (double Predicted, double Observed)[] Groups(double[] predictions, double[] residuals)
    {
        int[] sites =
        [
            .. Enumerable
                .Range(0, predictions.Length)
                .Where(site => double.IsFinite(predictions[site] + residuals[site])),
        ];
        double[] sorted = Array.ConvertAll(sites, site => predictions[site]);
        Array.Sort(sorted, sites);
        List<(double, double)> groups = [];
        int wanted = Math.Clamp((int)Math.Sqrt(sites.Length) / 2, 1, MostGroups);
        int start = 0;
        while (start < sites.Length)
        {
            int groupsLeft = Math.Max(1, wanted - groups.Count);
            int end = start + Math.Max(1, (sites.Length - start) / groupsLeft);
            while (end < sites.Length && sorted[end] == sorted[end - 1])
            {
                end++;
            }

            groups.Add(
                (sorted[start..end].Average(), sites[start..end].Average(site => predictions[site] + residuals[site]))
            );
            start = end;
        }

        return [.. groups];
    }
}
