using AutoModels.Charts.Drawing;
using AutoModels.Charts.Findings;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Numerics;

namespace AutoModels.Charts.Plots;

/// <summary>Charts of one quantity's draws: their course along each chain, and their distribution.</summary>
internal static class DrawCharts
{
    private const int Stretches = 200,
        Bins = 40;

    /// <param name="summary">The quantity's row in the fit.</param>
    public static Chart Trace(DrawTable draws, int quantity, Coefficient summary)
    {
        string?[] facts =
        [
            Phrase.Count(draws.Chains, "chain"),
            summary.RHat is double rHat ? $"R-hat {Phrase.Number(rHat, 3)}" : null,
            summary.EffectiveSampleSize is double size ? $"effective size {Figure.Of(Math.Round(size))}" : null,
        ];
        return new($"Trace of {draws.Names[quantity]}", sheet => DrawChains(sheet, draws, quantity))
        {
            Subtitle = string.Join(", ", facts.OfType<string>()),
            IsSmall = true,
        };
    }

    /// <summary>A histogram, because a smoothed density would spill past a parameter's bounds.</summary>
    public static Chart Distribution(string title, double[] draws, Coefficient summary) =>
        new(title, sheet => DrawHistogram(sheet, [.. draws.Where(double.IsFinite).Order()], summary))
        {
            Subtitle = $"Estimate {(summary.Lower is null ? Figure.Estimate(summary) : Figure.WithInterval(summary))}",
            IsSmall = true,
        };

    private static void DrawChains(Sheet sheet, DrawTable draws, int quantity)
    {
        var iterations = new Axis("Iteration", 0, draws.Iterations) { Counts = true };
        var plot = new Plot(sheet, iterations, Axis.Around("", draws.Columns[quantity]), aspect: 0.42);
        for (int chain = 0; chain < draws.Chains; chain++)
        {
            IEnumerable<(int Index, double Item)> shown = Extremes(draws.Chain(quantity, chain).ToArray());
            sheet.Line(
                shown.Select(draw => plot.At(draw.Index + 1, draw.Item)),
                Palette.Series(chain),
                0.7,
                opacity: 0.65
            );
        }
    }

    private static void DrawHistogram(Sheet sheet, double[] sorted, Coefficient summary)
    {
        if (sorted.Length == 0)
        {
            sheet.Paragraph("No draw has a value.");
            return;
        }

        // A few wild draws would squash the rest into one bar.
        double reach = 3 * (Sample.Quantile(sorted, 0.975) - Sample.Quantile(sorted, 0.025)),
            median = Sample.Quantile(sorted, 0.5);
        double[] shown = reach > 0 ? Array.FindAll(sorted, value => Math.Abs(value - median) <= reach) : sorted;
        Axis span = Axis.Around("", shown, margin: 0);
        double width = (span.High - span.Low) / Math.Clamp(Math.Sqrt(shown.Length) * 1.5, 5, Bins),
            start = span.Low;
        if (Array.TrueForAll(shown, double.IsInteger))
        {
            width = Math.Ceiling(width);
            start = shown[0] - 0.5;
        }

        KeyValuePair<int, int>[] bars = [.. shown.CountBy(value => (int)((value - start) / width * (1 - 1e-12)))];
        var plot = new Plot(
            sheet,
            Axis.Around("", [start, start + ((bars[^1].Key + 1) * width), summary.Estimate]),
            Axis.Around("Draws", [0, bars.Max(bar => bar.Value)], margin: 0.2) with
            {
                Counts = true,
            },
            aspect: 0.42
        );
        foreach ((int bin, int count) in bars)
        {
            (double left, double top) = plot.At(start + (bin * width), count);
            sheet.Box(
                left,
                top,
                plot.X(start + ((bin + 1) * width)) - left,
                plot.Y(0) - top,
                Palette.PaleBlue,
                Palette.Paper
            );
        }

        double y = plot.Y(1.1 * bars.Max(bar => bar.Value));
        if (summary is { Lower: double lower, Upper: double upper })
        {
            sheet.Line(
                [(plot.X(Math.Max(lower, shown[0])), y), (plot.X(Math.Min(upper, shown[^1])), y)],
                Palette.Blue,
                2.5
            );
        }

        sheet.Dots([(plot.X(summary.Estimate), y)], 4, Palette.Blue);
        if (shown.Length < sorted.Length)
        {
            sheet.Paragraph($"{Phrase.Count(sorted.Length - shown.Length, "draw lies", "draws lie")} off the chart.");
        }
    }

    // The lowest and highest draw of each stretch look the same as all of them, and hide no excursion as thinning
    // would.
    private static IEnumerable<(int Index, double Item)> Extremes(double[] chain) =>
        chain
            .Index()
            .Where(draw => double.IsFinite(draw.Item))
            .Chunk((chain.Length / Stretches) + 1)
            .SelectMany(stretch =>
                new[] { stretch.MinBy(draw => draw.Item), stretch.MaxBy(draw => draw.Item) }
                    .Distinct()
                    .OrderBy(draw => draw.Index)
            );
}
