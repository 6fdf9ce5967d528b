using System.Globalization;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Responses;

/// <summary>The guards on a response and its trials, which every model shares.</summary>
internal static class ResponseChecks
{
    /// <summary>An error unless every known response is one that the family can have.</summary>
    public static void CheckResponse(this Family family, Design design, double[] response, double[]? trials = null)
    {
        if (family == Family.Logistic)
        {
            CheckPresence(design, response);
        }
        else if (family != Family.Normal)
        {
            CheckCounts(family, design, response, trials);
        }
    }

    /// <summary>
    /// Each row's binomial total, with NaN for missing, from the value of -Trials: a column's name or one number.
    /// </summary>
    public static double[] Trials(SpatialData data, string trials)
    {
        double[] totals =
            data.FindColumn(trials) is null && double.TryParse(trials, CultureInfo.InvariantCulture, out double common)
                ? Vectors.Filled(
                    data.SiteCount,
                    common >= 1 && double.IsInteger(common)
                        ? common
                        : throw Errors.BadArgument(
                            "InvalidTrials",
                            $"-Trials must be a column or a whole number above 0, not {trials}."
                        )
                )
                : data.Numbers(trials);
        int row = Array.FindIndex(totals, total =>
            total is < 0 or > int.MaxValue || (!double.IsNaN(total) && !double.IsInteger(total))
        );
        return row < 0
            ? totals
            : throw Errors.BadData(
                "InvalidTrials",
                $"The trials '{trials}' must be whole numbers from 0 to {Phrase.Whole(int.MaxValue)}, "
                    + $"but {data.Where(row)} has {Phrase.Exact(totals[row])}. "
                    + "Check the column."
            );
    }

    /// <summary>An error if a normal model leaves nothing but rounding unexplained.</summary>
    public static void RequireResidualVariation(Design design, double[] response, double residualSquares)
    {
        if (residualSquares <= 1e-26 * Vectors.Dot(response, response))
        {
            Extremes.Refuse(design.Data, design.Formula.RequireResponse().Label(), design.Response());
            string message =
                $"The model reproduces '{design.Formula.RequireResponse().Label()}' exactly, "
                + "so it has no variance to estimate. "
                + "Check that the response varies, and that no term was computed from it.";
            throw response.AsSpan().ContainsAnyExcept(response[0])
                ? Errors.BadData("ExactFit", message)
                : Errors.BadData("ConstantResponse", message);
        }
    }

    private static void CheckPresence(Design design, double[] response)
    {
        int row = Presences.FirstOther(response);
        if (row >= 0)
        {
            string name = design.Formula.RequireResponse().Text;
            throw Errors.BadData(
                "ResponseNotBinary",
                $"The response '{name}' must be 0 or 1, "
                    + $"but it is {Phrase.Exact(response[row])} on {design.Data.Where(row)}. "
                    + $"To treat counts as presences, write 'I({name} > 0) ~ ...'."
            );
        }
    }

    // A quasi family's counts need not be whole.
    private static void CheckCounts(Family family, Design design, double[] response, double[]? trials)
    {
        string name = design.Formula.RequireResponse().Text;
        int row = Array.FindIndex(response, y =>
            y < 0 || (!family.IsQuasi() && !double.IsNaN(y) && !double.IsInteger(y))
        );
        if (row >= 0)
        {
            string advice =
                response[row] < 0
                    ? "Correct it, or import with -MissingValue if it marks a missing value."
                    : "Give the counts themselves, not rates or proportions.";
            throw Errors.BadData(
                "ResponseNotCount",
                $"The response '{name}' must be a count, "
                    + $"but it is {Phrase.Exact(response[row])} on {design.Data.Where(row)}. {advice}"
            );
        }

        for (row = 0; row < response.Length && family.IsBinomial(); row++)
        {
            if (response[row] > (trials?[row] ?? 1))
            {
                throw Errors.BadData(
                    "ResponseAboveTrials",
                    $"The response '{name}' is {Phrase.Exact(response[row])} on {design.Data.Where(row)}, "
                        + $"which is more than its {Phrase.Count((long)(trials?[row] ?? 1), "trial")}. "
                        + "Check -Trials."
                );
            }
        }
    }
}
