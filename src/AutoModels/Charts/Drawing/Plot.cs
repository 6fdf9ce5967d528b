namespace AutoModels.Charts.Drawing;

/// <summary>A frame with two axes, drawn at the foot of a sheet. It turns data into positions on that sheet.</summary>
internal sealed class Plot
{
    private const double TitleRoom = 18,
        TickLength = 4,
        RightRoom = 20;
    private readonly Sheet sheet;
    private readonly Axis across,
        up;
    private readonly double left,
        top,
        width,
        height;

    /// <param name="aspect">The frame's height over its width.</param>
    /// <param name="ruled">Whether faint lines run across the frame.</param>
    public Plot(Sheet sheet, Axis across, Axis up, double aspect = 0.58, bool ruled = true)
    {
        (this.sheet, this.across, this.up) = (sheet, across, up);
        left = Sheet.Margin + (up.Title == "" ? 0 : TitleRoom) + Widest(up.Ticks(up.Step(8))) + TickLength + 2;
        double room = sheet.Width - left - RightRoom;
        (top, height) = (sheet.Y + 8, Math.Min(room * aspect, room * Tallest));
        width = height / aspect;
        double baseline = top + height;
        foreach ((double value, string label) in up.Ticks(up.Step(Math.Min(8, height / 28))))
        {
            sheet.Line([(left - TickLength, Y(value)), (left, Y(value))], Palette.Rule);
            sheet.Text(left - TickLength - 2, Y(value), label, "end", Palette.Muted, 11);
            if (ruled)
            {
                Level(value, Palette.Faint);
            }
        }

        foreach (
            (double value, string label) in across.Ticks(
                across.Step(Math.Min(10, width / (Widest(across.Ticks(across.Step(10))) + 22)))
            )
        )
        {
            sheet.Line([(X(value), baseline), (X(value), baseline + TickLength)], Palette.Rule);
            sheet.Text(
                Math.Min(X(value), sheet.Width - (Sheet.Measure(label, 11) / 2)),
                baseline + 12,
                label,
                "middle",
                Palette.Muted,
                11
            );
        }

        sheet.Box(left, top, width, height, "none", Palette.Rule);
        sheet.Text(left + (width / 2), baseline + 28, Sheet.Fit(across.Title, Math.Max(width, 100)), "middle");
        sheet
            .Text(0, 0, Sheet.Fit(up.Title, height + 40), "middle")
            .SetAttributeValue(
                "transform",
                $"translate({Sheet.Pair(Sheet.Margin + 5, top + (height / 2))}) rotate(-90)"
            );
        sheet.Y = baseline + (across.Title == "" ? 24 : 42);
    }

    /// <summary>The most that a frame's height may be, over the width that there is room for.</summary>
    public static double Tallest => 1.1;

    public double X(double value) => left + (across.Share(value) * width);

    public double Y(double value) => top + ((1 - up.Share(value)) * height);

    public (double X, double Y) At(double x, double y) => (X(x), Y(y));

    /// <summary>A line across the frame at a height.</summary>
    public void Level(double value, string colour) => sheet.Line([(left, Y(value)), (left + width, Y(value))], colour);

    private static double Widest((double Value, string Label)[] ticks) =>
        ticks.Select(tick => Sheet.Measure(tick.Label, 11)).DefaultIfEmpty().Max();
}
