namespace AutoModels.Charts.Drawing;

/// <summary>A frame with two axes, drawn at the foot of a sheet. It turns data into positions on that sheet.</summary>
internal sealed class Plot
{
    private const double TitleRoom = 18;
    private const double TickLength = 4;
    private const double TickSize = 11;
    private const double RightRoom = 20;
    private readonly Sheet sheet;

    /// <param name="aspect">The frame's height over its width.</param>
    /// <param name="ruled">Whether faint lines run across the frame.</param>
    public Plot(Sheet sheet, Axis across, Axis up, double aspect = 0.58, bool ruled = true)
    {
        this.sheet = sheet;
        Across = across;
        Up = up;
        Left = Sheet.Margin + (up.Title == "" ? 0 : TitleRoom) + Widest(up.Ticks(up.Step(8))) + TickLength + 2;
        double room = sheet.Width - Left - RightRoom;
        Height = room * Math.Min(aspect, Tallest);
        Width = Height / aspect;

        // A title that is longer than its axis goes above the frame, where it can wrap.
        bool titleFits = Sheet.Measure(up.Title) <= Height + 24;
        sheet.Paragraph(titleFits ? "" : up.Title, Palette.Ink);
        Top = sheet.Y + 8;
        DrawUpright(ruled);
        DrawLevelTicks();
        sheet.Box(Left, Top, Width, Height, "none", Palette.Rule);
        if (titleFits && up.Title != "")
        {
            string place = Sheet.Pair(Sheet.Margin + 5, Top + (Height / 2));
            sheet.Text(0, 0, up.Title, "middle").SetAttributeValue("transform", $"translate({place}) rotate(-90)");
        }

        sheet.Y = Bottom + 22;
        double middle = Left + (Width / 2);
        foreach (string line in TextFlow.Lines(across.Title, 2 * Math.Min(middle, sheet.Width - middle)))
        {
            sheet.Text(middle, sheet.Y + 6, line, "middle");
            sheet.Y += 16;
        }

        sheet.Y += 4;
    }

    /// <summary>The most that a frame's height may be, over the width that there is room for.</summary>
    public static double Tallest => 1.1;

    public Axis Across { get; }

    public Axis Up { get; }

    public double Left { get; }

    public double Top { get; }

    public double Width { get; }

    public double Height { get; }

    public double Bottom => Top + Height;

    public double X(double value) => Left + (Across.Share(value) * Width);

    public double Y(double value) => Top + ((1 - Up.Share(value)) * Height);

    public (double X, double Y) At(double x, double y) => (X(x), Y(y));

    /// <summary>The position of a point, or of the frame's edge if it lies above or below.</summary>
    public (double X, double Y) Within(double x, double y) => At(x, Math.Clamp(y, Up.Low, Up.High));

    /// <summary>A line across the frame at a height.</summary>
    public void Level(double value, string colour) => sheet.Line([(Left, Y(value)), (Left + Width, Y(value))], colour);

    private static double Widest((double Value, string Label)[] ticks) =>
        ticks.Select(tick => Sheet.Measure(tick.Label, TickSize)).DefaultIfEmpty().Max();

    private void DrawUpright(bool ruled)
    {
        foreach ((double value, string label) in Up.Ticks(Up.Step(Math.Min(8, Height / 28))))
        {
            sheet.Line([(Left - TickLength, Y(value)), (Left, Y(value))], Palette.Rule);
            sheet.Text(Left - TickLength - 2, Y(value), label, "end", Palette.Muted, TickSize);
            if (ruled)
            {
                Level(value, Palette.Faint);
            }
        }
    }

    private void DrawLevelTicks()
    {
        // Every category should be named, so its name is cut short before any is left out.
        double labelRoom = Across.Names is null
            ? Widest(Across.Ticks(Across.Step(10))) + 22
            : Math.Min(Widest(Across.Ticks(1)) + 6, 40);
        double step = Across.Step(Math.Min(Across.Names?.Count ?? 10, Width / labelRoom));
        double apart = X(step) - X(0);
        foreach ((double value, string name) in Across.Ticks(step))
        {
            string label = Across.Names is null ? name : Sheet.Fit(name, apart - 2, TickSize);
            double x = Math.Min(X(value), sheet.Width - (Sheet.Measure(label, TickSize) / 2));
            sheet.Line([(X(value), Bottom), (X(value), Bottom + TickLength)], Palette.Rule);
            sheet.Text(x, Bottom + 12, label, "middle", Palette.Muted, TickSize);
        }
    }
}
