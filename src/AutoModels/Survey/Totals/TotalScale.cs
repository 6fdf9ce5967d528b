namespace AutoModels.Survey.Totals;

/// <summary>
/// The angular scale for a number of occupied sites, on which the size of its error hardly depends on the number.
/// It is that of the share of all sites, because a rehearsal moves the surveyed ones. A likelihood's total keeps them,
/// and so uses the share of the hidden sites.
/// </summary>
internal static class TotalScale
{
    public static double Angle(this PartialSurvey survey, double total) =>
        Math.Asin(Math.Sqrt(Math.Min(1, total / survey.SiteCount)));

    /// <summary>The total at an angle, kept within what the surveyed sites allow.</summary>
    public static double Total(this PartialSurvey survey, double angle) =>
        Math.Clamp(
            survey.SiteCount * Math.Pow(Math.Sin(Math.Clamp(angle, 0, Math.PI / 2)), 2),
            survey.Presences,
            survey.Presences + survey.Unsurveyed.Length
        );
}
