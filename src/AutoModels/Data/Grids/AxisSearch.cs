using AutoModels.Numerics;

namespace AutoModels.Data.Grids;

/// <summary>
/// Finds the spacing of one coordinate. It starts from the commonest gap between lines, not the smallest: one mistyped
/// coordinate would otherwise halve the spacing and leave every site without neighbours.
/// </summary>
internal sealed class AxisSearch
{
    /// <summary>The step of a site that is not on the lattice.</summary>
    public const int Off = int.MinValue;

    private const int FinestDivision = 12;

    // A cell of fewer last decimal places than this is as likely to be several exact cells as one rounded one.
    private const double FinelyRounded = 30;

    private readonly AxisLines lines;
    private readonly double lastPlace;
    private readonly int anchor;

    private AxisSearch(AxisLines lines)
    {
        this.lines = lines;
        lastPlace = lines.LastPlace();

        // The walk starts from the fullest line that has a usual gap beside it, which is the least likely to be a slip.
        for (int line = 0, most = 0; line < lines.Count; line++)
        {
            if (lines.Counts[line] > most && (lines.IsUsualGap(line) || lines.IsUsualGap(line - 1)))
            {
                (anchor, most) = (line, lines.Counts[line]);
            }
        }
    }

    private bool LinesAreThin => lines.SiteCount < 2.5 * lines.Count;

    /// <param name="otherGap">
    /// The other coordinate's usual gap, or 0. It is a fair guess where this one's lines say little.
    /// </param>
    public static GridAxis Fit(AxisLines lines, double otherGap) =>
        lines.Count == 1
            ? new(lines.Positions[0], otherGap > 0 ? otherGap : 1, 1, new int[lines.SiteCount], 0)
            : new AxisSearch(lines).Fit(otherGap);

    private GridAxis Fit(double otherGap)
    {
        Trial usual = Walk(lines.UsualGap, FineRounding(lines.UsualGap));
        return ToAxis(usual.Strays == 0 ? usual : Reconsider(usual, otherGap));
    }

    private Trial Reconsider(Trial usual, double otherGap)
    {
        double gap = lines.UsualGap;
        double ShareOfUsualGaps(double allowance) =>
            Enumerable.Range(0, lines.Count - 1).Count(line => lines.IsUsualGap(line, allowance)) / (lines.Count - 1.0);

        // Coarse rounding, such as 1/24 to two places, is believed only of lines that are many or regular.
        bool areMany = lines.Count >= 12,
            areRegular = (!LinesAreThin || lines.Count > 8) && ShareOfUsualGaps(1.01 * lastPlace) >= 0.7;
        double Rounding(double spacing, bool believed) =>
            believed && spacing >= 3.5 * lastPlace ? lastPlace : FineRounding(spacing);
        if (
            usual.Strays > 1
            && Walk(gap, Rounding(gap, areMany || areRegular)) is var rounded
            && rounded.Strays < usual.Strays
            && (areRegular || rounded.Strays == 0)
        )
        {
            usual = rounded;
        }

        // A slip moves a site or two. The lines of a finer lattice hold a fair share of the sites.
        int fullestStray = lines.Counts.Where((_, line) => usual.Steps[line] == Off).DefaultIfEmpty().Max();
        bool isFiner =
            usual.Strays >= Math.Max(2, lines.SiteCount / 5.0)
            || fullestStray >= Math.Max(3, 0.5 * lines.SiteCount / lines.Count)
            || (LinesAreThin && ShareOfUsualGaps(0) < 0.5);
        IEnumerable<double> spacings = isFiner
            ? Enumerable.Range(2, FinestDivision - 1).Select(division => gap / division)
            : [];
        spacings = otherGap > 0 && otherGap < gap && (isFiner || LinesAreThin) ? spacings.Append(otherGap) : spacings;
        return usual.Strays == 0
            ? usual
            : spacings
                .Select(spacing => Walk(spacing, Rounding(spacing, areMany && isFiner)))
                .FirstOrDefault(finer => finer.Strays == 0)
                ?? usual;
    }

    private double FineRounding(double spacing) => spacing >= FinelyRounded * lastPlace ? lastPlace : 0;

    // Goes outwards from the anchor and refines the spacing on the way, so that rounding does not pile up.
    private Trial Walk(double spacing, double rounding)
    {
        double[] at = lines.Positions;
        int[] steps = new int[at.Length];

        // Single precision is the coarsest that a program would keep coordinates in.
        double error = Math.Max(
            Math.Max(rounding, lines.Scatter),
            Math.Min(AxisLines.Slack * spacing, lastPlace >= 1e-4 * spacing ? 0 : 1.2e-7 * Math.Max(-at[0], at[^1]))
        );
        for (int turn = 1, low = anchor, high = anchor; turn < at.Length; turn++)
        {
            bool upwards = anchor + turn < at.Length;
            int line = upwards ? anchor + turn : at.Length - 1 - turn,
                from = upwards ? high : low;
            double apart = (at[line] - at[from]) / spacing,
                whole = Math.Round(apart);
            double allowed =
                AxisLines.Slack
                + (error / spacing)
                + (Math.Abs(whole) * error / Math.Max(at[high] - at[low], lines.UsualGap));
            if (!(Math.Abs(apart - whole) <= allowed && Math.Abs(steps[from] + whole) <= int.MaxValue / 4))
            {
                steps[line] = Off;
                continue;
            }

            steps[line] = steps[from] + (int)whole;
            low = upwards ? low : line;
            high = upwards ? line : high;
            spacing =
                whole != 0 && (error > 0 || Math.Abs(apart - whole) < 1e-6)
                    ? (at[high] - at[low]) / (steps[high] - steps[low])
                    : spacing;
        }

        return Straighten(steps, spacing, error);
    }

    // Fits the lines that were placed by least squares, and takes off any that the walk let drift too far.
    private Trial Straighten(int[] steps, double spacing, double error)
    {
        double total = 0,
            meanStep = 0,
            meanShift = 0,
            spread = 0,
            covariance = 0,
            start = lines.Positions[anchor];
        for (int line = 0; line < steps.Length; line++)
        {
            if (steps[line] != Off)
            {
                double weight = lines.Counts[line],
                    shift = lines.Positions[line] - start - (steps[line] * spacing),
                    stepApart = steps[line] - meanStep;
                total += weight;
                meanStep += stepApart * weight / total;
                meanShift += (shift - meanShift) * weight / total;
                spread += weight * stepApart * (steps[line] - meanStep);
                covariance += weight * stepApart * (shift - meanShift);
            }
        }

        double slope = error > 0 && spread > 0 ? covariance / spread : 0;
        start += error > 0 ? meanShift - (slope * meanStep) : 0;
        spacing += slope;
        int strays = 0;
        for (int line = 0; line < steps.Length; line++)
        {
            if (
                steps[line] == Off
                || (
                    line != anchor
                    && Math.Abs(lines.Positions[line] - start - (steps[line] * spacing))
                        > Math.Max(AxisLines.Slack * spacing, 0.8 * error)
                )
            )
            {
                steps[line] = Off;
                strays += lines.Counts[line];
            }
        }

        return new(steps, start, spacing, error, strays);
    }

    private GridAxis ToAxis(Trial trial)
    {
        int first = 0,
            last = lines.Count - 1;
        while (trial.Steps[first] == Off)
        {
            first++;
        }

        while (trial.Steps[last] == Off)
        {
            last--;
        }

        int[] siteSteps = LargeArray.Uninitialised<int>(lines.SiteCount);
        int lowest = trial.Steps[first],
            length = trial.Steps[last] - lowest + 1;
        for (int site = 0; site < siteSteps.Length; site++)
        {
            int step = trial.Steps[lines.LineOf(site)];
            siteSteps[site] = step == Off ? Off : step - lowest;
        }

        // The arithmetic leaves noise in the last digits, which would show as a spacing of 0.19999999999999998.
        double noise = 1e-14 * Math.Max(-lines.Positions[0], lines.Positions[^1]),
            origin = trial.Start + (lowest * trial.Spacing);
        double tidy = Math.Round(trial.Spacing, 9),
            spacing = Math.Abs(tidy - trial.Spacing) * length <= noise && tidy > 0 ? tidy : trial.Spacing;
        double uncertainty = ((1.5 * trial.Error) + noise) / (spacing * Math.Max(1, length - 1));
        return new(
            Math.Abs(origin - lines.Positions[first]) <= noise ? lines.Positions[first] : origin,
            spacing,
            length,
            siteSteps,
            uncertainty
        );
    }

    /// <param name="Steps">Each line's step from the anchor, which lies at Start.</param>
    /// <param name="Error">How far rounding may have moved one line from another.</param>
    /// <param name="Strays">The number of sites that are off the lattice.</param>
    private sealed record Trial(int[] Steps, double Start, double Spacing, double Error, int Strays);
}
