using AutoModels.Data.Columns;

namespace AutoModels.Data.Reading.Cells;

/// <summary>A column of text where only numbers make sense: its numbers, or the word that is in the way.</summary>
internal static class TextAsNumbers
{
    /// <param name="where">Names a row's place in the source.</param>
    public static double[] Of(Column column, Func<int, string> where)
    {
        // Codes such as 007 are text, and still serve where only a number makes sense.
        if (
            column.StrayRow is null
            && Array.TrueForAll(column.Texts, text => !text.AsSpan().ContainsAnyExceptInRange('0', '9'))
        )
        {
            return Array.ConvertAll(column.Texts, text => NumberText.Decimal(text ?? "") ?? double.NaN);
        }

        // Its numbers were never settled, and what that needs, such as -Culture, is no longer known.
        if (column.StrayRow < 0)
        {
            throw Errors.BadData(
                "NotNumeric",
                $"Column '{column.Name}' was read as text, because of a word in a row that has since been left out. "
                    + "Correct it where it came from, or import with -MissingValue."
            );
        }

        int word = Array.FindIndex(column.Texts, text =>
            text is not null && CellText.Presence(text) is null && !NumberText.IsNumber(text)
        );
        int row = column.StrayRow ?? (word >= 0 ? word : Array.FindIndex(column.Texts, text => text is not null));
        throw Errors.BadData(
            "NotNumeric",
            $"Column '{column.Name}' must hold numbers, but {where(row)} has '{column.Texts[row]}'. "
                + "Correct it, or import with -MissingValue if it marks a missing value."
        );
    }
}
