using AutoModels.Fitting;
using AutoModels.Numerics;

namespace AutoModels.Charts.Findings.Effects;

/// <summary>The course of the outcome along a covariate, as far as 95% intervals make it clear.</summary>
internal enum Course
{
    Unclear,
    Rises,
    Falls,
    Peaks,
    Dips,

    /// <summary>Between categories.</summary>
    Differs,
}

/// <summary>A change of one covariate, and the difference that it makes to the linear predictor.</summary>
/// <param name="Change">"a rise of 100", "a rise from 0.1 to 0.6", "clay against peat".</param>
internal sealed record Contrast(string Change, Coefficient Difference)
{
    /// <summary>For categories: the one that is compared, and the one that it is compared with.</summary>
    public (int Level, int Baseline) Levels { get; init; }
}

/// <summary>What one covariate does, with the others at their usual values.</summary>
/// <param name="Turn">The value at which the fitted curve turns, if it does.</param>
internal sealed record Effect(Covariate Covariate, Course Course, Contrast[] Contrasts, double? Turn = null)
{
    // The ends of a curve rest on few sites, so what is said of it leaves them out.
    private const double Tail = 0.025;

    // The clearest pair of categories is sought among so many of the highest and of the lowest.
    private const int ExtremeLevels = 5;

    /// <param name="step">The rise for which a linear effect is told, or null for a round one.</param>
    public static Effect Of(UsualSite site, Covariate covariate, double? step) =>
        covariate switch
        {
            { Levels: not null } => BetweenLevels(site, covariate),
            { IsLinear: true } => PerStep(site, covariate, step ?? RoundStep(covariate.Spread)),
            _ => AlongCurve(site, covariate),
        };

    // A power of ten that is small beside the range that most sites cover.
    private static double RoundStep(Spread values)
    {
        (double low, double high) = Bulk(values);
        double step = Math.Pow(10, Math.Floor(Math.Log10((high - low) / 2)));
        return values.AreWhole || !(step > 0) ? Math.Max(1, step) : step;
    }

    private static (double Low, double High) Bulk(Spread values) =>
        values.Quantile(Tail) < values.Quantile(1 - Tail)
            ? (values.Quantile(Tail), values.Quantile(1 - Tail))
            : (values.Least, values.Most);

    private static Course Direction(int sign) =>
        sign switch
        {
            > 0 => Course.Rises,
            < 0 => Course.Falls,
            _ => Course.Unclear,
        };

    private static Effect PerStep(UsualSite site, Covariate covariate, double step)
    {
        double[][] terms = site.Terms(covariate, covariate.Holding(0, step));
        Coefficient difference = site.Difference(terms[0], terms[1]);
        return new(covariate, Direction(difference.ClearSign()), [new($"a rise of {Figure.Exact(step)}", difference)]);
    }

    private static Effect BetweenLevels(UsualSite site, Covariate covariate)
    {
        double[][] terms = site.Terms(covariate, covariate.Levels!);
        Contrast Against(int level, int baseline) =>
            new(
                $"{covariate.LevelName(level)} against {covariate.LevelName(baseline)}",
                site.Difference(terms[baseline], terms[level])
            )
            {
                Levels = (level, baseline),
            };
        Contrast[] contrasts = [.. Enumerable.Range(1, terms.Length - 1).Select(level => Against(level, 0))];
        if (contrasts.Any(contrast => contrast.Difference.ClearSign() != 0))
        {
            return new(covariate, Course.Differs, contrasts);
        }

        // The first category may lie between two that clearly differ. That pair is picked from many, so its test has
        // Bonferroni's allowance.
        int[] ranked = [.. Enumerable.Range(1, contrasts.Length).OrderBy(level => site.Model.Predictor(terms[level]))];
        Contrast? clearest = ranked
            .TakeLast(ExtremeLevels)
            .SelectMany(high => ranked.Take(ExtremeLevels).TakeWhile(low => low != high), Against)
            .MinBy(contrast => PValue(contrast.Difference));
        int pairs = terms.Length * (terms.Length - 1) / 2;
        return clearest is not null && pairs * PValue(clearest.Difference) < 0.05
            ? new(covariate, Course.Differs, [.. contrasts, clearest])
            : new(covariate, Course.Unclear, contrasts);
    }

    // That of a positive difference, judged from its lower limit.
    private static double PValue(Coefficient difference) =>
        difference.Lower is > 0 and double lower
            ? Tails.TwoSided(Tails.Z95 * difference.Estimate / (difference.Estimate - lower))
            : 1;

    private static Effect AlongCurve(UsualSite site, Covariate covariate)
    {
        (double low, double high) = Bulk(covariate.Spread);
        int digits =
            2 + (int)Math.Clamp(Math.Log10(Math.Max(Math.Abs(low), Math.Abs(high)) / (high - low)) + 0.7, 0, 12);

        // The rounded values are the ones that are used, so they must stay within the data's range.
        double Named(double value) =>
            Math.Clamp(Figure.Rounded(value, digits), covariate.Spread.Least, covariate.Spread.Most);
        double[] x = Array.ConvertAll(UsualSite.Steps(low, high), Named);
        double[][] terms = site.Terms(covariate, covariate.Holding(x));
        Contrast Between(int from, int to) =>
            new(
                $"a rise from {Figure.Of(x[from], digits + 1)} to {Figure.Of(x[to], digits + 1)}",
                site.Difference(terms[from], terms[to])
            );
        int last = x.Length - 1;
        if (TurningPoint(Array.ConvertAll(terms, site.Model.Predictor)) is not int turn)
        {
            Contrast whole = Between(0, last);
            return new(covariate, Direction(whole.Difference.ClearSign()), [whole]);
        }

        Contrast[] sides = [Between(0, turn), Between(turn, last)];
        Course course = (sides[0].Difference.ClearSign(), sides[1].Difference.ClearSign()) switch
        {
            (1, -1) => Course.Peaks,
            (-1, 1) => Course.Dips,
            var (before, after) => Direction(before + after),
        };
        return new(covariate, course, sides, x[turn]);
    }

    private static int? TurningPoint(double[] heights)
    {
        double highest = heights.Max();
        double lowest = heights.Min();
        return highest > Math.Max(heights[0], heights[^1]) ? Array.IndexOf(heights, highest)
            : lowest < Math.Min(heights[0], heights[^1]) ? Array.IndexOf(heights, lowest)
            : null;
    }
}
