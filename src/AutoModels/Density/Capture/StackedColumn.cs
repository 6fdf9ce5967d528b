using AutoModels.Data.Columns;

namespace AutoModels.Density.Capture;

/// <summary>Puts the sessions' values of a column end to end.</summary>
internal static class StackedColumn
{
    /// <summary>A column that is numbers in one session's file and words in another's is words in all.</summary>
    public static Column Of(string name, Column[] parts)
    {
        Column[] known = Array.FindAll(parts, part => !part.IsEmpty);
        if (!Array.Exists(known, part => part.Kind == ColumnKind.Text))
        {
            double[] Numbers(Column part) =>
                part.IsEmpty ? [.. Enumerable.Repeat(double.NaN, part.Length)] : part.Numbers;
            bool isBoolean = Array.TrueForAll(known, part => part.Kind == ColumnKind.Boolean);
            return Column.OfNumbers(name, [.. parts.SelectMany(Numbers)]) with
            {
                Kind = isBoolean ? ColumnKind.Boolean : ColumnKind.Number,
            };
        }

        if (Array.Find(known, part => part.StrayRow >= 0) is { StrayRow: int stray } mixed)
        {
            throw Errors.BadData(
                "NotNumeric",
                $"'{name}' is mostly numbers, but one of its values is '{mixed.Texts[stray]}'. "
                    + "Correct it, or import with -MissingValue if it marks a missing value."
            );
        }

        return Column.OfTexts(name, [.. parts.SelectMany(part => Enumerable.Range(0, part.Length).Select(part.Label))]);
    }
}
