using AutoModels.Charts.Drawing;
using AutoModels.Charts.Findings;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities.Telling;

namespace AutoModels.Charts.Plots;

/// <summary>Estimates along an axis: as curves with 95% bands, or for categories as dots with 95% lines.</summary>
internal sealed record CurveChart(Axis Across, string UpTitle, IReadOnlyList<Curve> Curves)
{
    // Limits that run far above every estimate, as they do at the edge of the data, would flatten the curve.
    private const double MostHeadroom = 3;

    /// <summary>Whether limits that run far above the estimates may be shown on a logarithmic axis.</summary>
    public bool MayTakeLogs { get; init; }

    public bool StartsAtZero { get; init; } = true;

    /// <summary>A height that the frame must reach, so that charts side by side can be compared.</summary>
    public double LeastTop { get; init; }

    /// <summary>Whether the dots of categories are joined, as those of successive seasons are.</summary>
    public bool IsJoined { get; init; }

    /// <summary>Values of the data, which are marked along the foot of the frame.</summary>
    public double[] Rug { get; init; } = [];

    public string Caption { get; init; } = "";

    private IEnumerable<Coefficient> Points => Curves.SelectMany(curve => curve.Y);

    public void Draw(Sheet sheet)
    {
        Axis up = Upright();
        if (!MayTakeLogs || !Points.Any(point => point.Upper > up.High))
        {
            Draw(sheet, up);
            return;
        }

        CurveChart logged = this with
        {
            Curves =
            [
                .. Curves.Select(curve => curve with { Y = [.. curve.Y.Select(point => point.Mapped(Math.Log10))] }),
            ],
        };
        double top = logged.Points.Max(point => point.Estimate);
        double low = Math.Max(top - 4, logged.Points.Min(point => point.Lower ?? point.Estimate));
        double high = Math.Min(top + 2, logged.Points.Max(point => point.Upper ?? point.Estimate));
        logged.Draw(sheet, new Axis(UpTitle, low, high) { Counts = true, IsLog = true }.Rounded(1));
    }

    private void Draw(Sheet sheet, Axis up)
    {
        var plot = new Plot(sheet, Across, up);
        foreach ((int index, Curve curve) in Curves.Index())
        {
            if (Across.Names is null)
            {
                DrawBand(sheet, plot, curve, Palette.Series(index));
            }
            else
            {
                DrawDots(sheet, plot, curve, Palette.Series(index));
            }
        }

        DrawRug(sheet, plot);
        sheet.Key(
            Curves.Count > 1
                ? Curves.Select((curve, index) => new KeyEntry(curve.Label, Palette.Series(index), Swatch.Line))
                : []
        );
        string?[] remarks =
        [
            Points.All(point => point.Lower is null) ? null
            : Across.Names is not null ? "Upright lines are 95% intervals."
            : Curves.Count > 1 ? "Bands are 95% intervals."
            : "The band is a 95% interval.",
            Points.Any(point => point.Upper > up.High) ? "The upper limit runs off the chart." : null,
            up.IsLog ? "The upright scale is logarithmic." : null,
            Rug.Length > 0 ? "Ticks mark the data." : null,
            Caption,
        ];
        sheet.Paragraph(string.Join(' ', remarks.OfType<string>()));
    }

    private static void DrawBand(Sheet sheet, Plot plot, Curve curve, string colour)
    {
        (double X, Coefficient Y)[] limited =
        [
            .. curve.X.Zip(curve.Y).Where(point => point.Second is { Lower: not null, Upper: not null }),
        ];
        if (limited.Length > 0)
        {
            sheet.Area(
                [
                    .. limited.Select(point => plot.Within(point.X, point.Y.Upper!.Value)),
                    .. limited.Reverse().Select(point => plot.Within(point.X, point.Y.Lower!.Value)),
                ],
                colour,
                opacity: 0.18
            );
        }

        sheet.Line(
            curve.X.Zip(curve.Y, (x, y) => plot.At(x, y.Estimate)).Where(point => point.Y <= plot.Bottom + 0.5),
            colour,
            2
        );
    }

    private void DrawDots(Sheet sheet, Plot plot, Curve curve, string colour)
    {
        (double X, double Y)[] dots = [.. curve.X.Zip(curve.Y, (x, y) => plot.Within(x, y.Estimate))];
        foreach ((double x, Coefficient y) in curve.X.Zip(curve.Y))
        {
            if (y is { Lower: double lower, Upper: double upper })
            {
                sheet.Line([plot.Within(x, lower), plot.Within(x, upper)], colour, 2);
            }
        }

        sheet.Line(IsJoined ? dots : [], colour);
        sheet.Dots(dots, 4, colour, Palette.Paper);
    }

    private Axis Upright()
    {
        double highest = Points.Select(point => point.Estimate).Where(double.IsFinite).DefaultIfEmpty().Max();
        double ceiling =
            StartsAtZero && highest > 0 ? Math.Max(LeastTop, MostHeadroom * highest) : double.PositiveInfinity;
        IEnumerable<double> values = Points.SelectMany(point =>
            new[] { point.Estimate, point.Lower ?? double.NaN, Math.Min(point.Upper ?? double.NaN, ceiling) }
        );
        return Axis.Around(UpTitle, StartsAtZero ? [0, LeastTop, .. values] : values, margin: 0.05);
    }

    private void DrawRug(Sheet sheet, Plot plot)
    {
        string ticks = string.Concat(
            Rug.Select(value => Math.Round(plot.X(value))).Distinct().Select(x => $"M{Sheet.Pair(x, plot.Bottom)}v-5")
        );
        if (ticks != "")
        {
            sheet.Add("path", ("d", ticks), ("stroke", Palette.Muted), ("stroke-width", 0.6));
        }
    }
}
