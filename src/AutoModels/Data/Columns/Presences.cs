namespace AutoModels.Data.Columns;

/// <summary>Responses that record presence as 1 and absence as 0, with NaN for a site that was not surveyed.</summary>
internal static class Presences
{
    public static bool AreAll(double[] values) => FirstOther(values) < 0;

    /// <summary>The first row that is neither 0, 1 nor missing, or -1.</summary>
    public static int FirstOther(double[] values)
    {
        // A search with a predicate over doubles is not precompiled, and would slow a first call.
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] is not (0 or 1 or double.NaN))
            {
                return row;
            }
        }

        return -1;
    }
}
