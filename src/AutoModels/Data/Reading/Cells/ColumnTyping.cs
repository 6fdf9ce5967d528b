using AutoModels.Data.Columns;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Reading.Cells;

/// <summary>Decides what each column holds. Files, workbooks and piped rows all come through here.</summary>
/// <param name="where">Names a row's place in the source.</param>
/// <param name="fetchTexts">
/// Fills in the text of some columns. Most are numbers, for which no string is ever made.
/// </param>
internal sealed class ColumnTyping(
    ReadOptions options,
    Func<int, string> where,
    Action<List<ColumnCells>> fetchTexts,
    List<string> warnings,
    Work work
)
{
    /// <summary>The name of an unnamed first column, as R writes it.</summary>
    public const string RowName = "RowName";

    /// <summary>Whether the source is one in which a point may well separate thousands.</summary>
    public bool DoubtsPoints { get; init; }

    public Column[] Type(List<ColumnCells> columns, ColumnRoles roles)
    {
        Fetch(columns.FindAll(column => StaysText(column, roles) || column.Has(CellForm.Word | CellForm.Code)));
        List<ColumnCells> numeric = [];
        foreach (ColumnCells column in columns)
        {
            work.CheckCancelled();
            MissingCodes.BlankWords(column, column.Name == roles.Id ? [] : options.MissingValues);
            if (
                !StaysText(column, roles)
                && (column.Name == roles.X || column.Name == roles.Y || !HoldsCodes(column))
                && HoldsNumbers(column)
            )
            {
                numeric.Add(column);
            }
        }

        SettleNumbers(numeric);
        Fetch(numeric.FindAll(column => column.Texts is null && column.Has(CellForm.Word)));
        HashSet<ColumnCells> isNumeric = [.. numeric];
        var typed = new Column[columns.Count];
        for (int i = 0; i < typed.Length; i++)
        {
            work.CheckCancelled();
            typed[i] =
                !isNumeric.Contains(columns[i]) ? AsLabels(columns[i], roles)
                : columns[i].Has(CellForm.Word) ? WithStray(columns[i])
                : AsNumbers(columns[i]);
        }

        warnings.AddRange(CoordinateDoubts.Of(typed, roles, options, where));
        return typed;
    }

    // A list of neighbours such as 101,102 could pass for one number.
    private static bool ListsNeighbours(ColumnCells column) =>
        column.Name.ToUpperInvariant() is "NEIGHBOURS" or "NEIGHBORS" or "ADJACENT" or "ADJACENCY" or "ADJ" or "NB"
        && (column.Has(ColumnCells.CommaForms) || Array.Exists(column.Values, value => value >= 1000));

    private static Column AsText(ColumnCells column, bool isId)
    {
        string?[] texts = new string?[column.Forms.Length];
        for (int row = 0; row < texts.Length; row++)
        {
            // NA is a fair id: it is Namibia's.
            texts[row] =
                (isId || column.Forms[row] != CellForm.Missing)
                && column.Texts![row] is { } text
                && CellText.Clean(text) is not "" and var clean
                    ? clean
                    : null;
        }

        return Column.OfTexts(column.Name, texts);
    }

    private bool StaysText(ColumnCells column, ColumnRoles roles) =>
        column.Name != roles.X
        && column.Name != roles.Y
        && (
            column.Name == roles.Id
            || column.Name == RowName
            || options.TextColumns.Contains(column.Name, StringComparer.OrdinalIgnoreCase)
            || ListsNeighbours(column)
        );

    private Column AsLabels(ColumnCells column, ColumnRoles roles)
    {
        Column text = AsText(column, column.Name == roles.Id);
        if (!StaysText(column, roles) && LevelDoubts.Of(text, where) is { } doubt)
        {
            warnings.Add(doubt);
        }

        return text;
    }

    private void Fetch(List<ColumnCells> columns)
    {
        if (columns.Count > 0)
        {
            fetchTexts(columns);
        }
    }

    private bool HoldsCodes(ColumnCells column)
    {
        if (
            !column.Has(CellForm.Code)
            || column.Has(ColumnCells.PointForms | ColumnCells.CommaForms)
            || Array.Exists(column.Values, value => value < 0)
        )
        {
            return false;
        }

        work.Note(
            $"Column '{column.Name}' stays text, "
                + $"because it has codes such as '{column.Texts![Array.IndexOf(column.Forms, CellForm.Code)]}'."
        );
        return true;
    }

    // Numbers with a few words among them are still numbers, and so are percentages: as a factor they would give a fit
    // that looks right.
    private bool HoldsNumbers(ColumnCells column)
    {
        if (!column.Has(CellForm.Word))
        {
            return true;
        }

        HashSet<string> words = [];
        HashSet<double> numbers = [];
        int balance = 0;
        for (int row = 0; row < column.Forms.Length; row++)
        {
            if (column.Forms[row] != CellForm.Missing)
            {
                _ =
                    column.Forms[row] == CellForm.Word
                        ? words.Add(column.Texts![row]!)
                        : numbers.Add(column.Values[row]);
                balance += column.Forms[row] == CellForm.Word ? -1 : 1;
            }
        }

        return ReadPresence(column, words, numbers)
            || balance >= 0
            || numbers.Count > words.Count
            || words.All(word => CellText.Clean(word) is [.. var number, '%'] && NumberText.IsNumber(number));
    }

    private bool ReadPresence(ColumnCells column, HashSet<string> words, HashSet<double> numbers)
    {
        if (
            !words.All(word => CellText.Presence(CellText.Clean(word)) is not null)
            || !numbers.All(number => number is 0 or 1)
        )
        {
            return false;
        }

        // A lone N may be north or nitrogen.
        Dictionary<string, double> meanings = words.ToDictionary(
            word => word,
            word => CellText.Presence(CellText.Clean(word))!.Value
        );
        if (words.All(word => CellText.Clean(word).Length == 1) && meanings.Values.Distinct().Count() == 1)
        {
            return false;
        }

        for (int row = 0; row < column.Forms.Length; row++)
        {
            if (column.Forms[row] == CellForm.Word)
            {
                column.Set(row, CellForm.Plain, meanings[column.Texts![row]!]);
            }
        }

        column.Keep(column.Forms.Length);
        work.Note(
            $"Column '{column.Name}' records presence: "
                + $"{Phrase.List(meanings.Select(meaning => $"'{meaning.Key}' is {Phrase.Exact(meaning.Value)}"))}."
        );
        return true;
    }

    private void SettleNumbers(List<ColumnCells> numeric)
    {
        var mark = new DecimalMark(numeric, options);
        if (mark.IsComma)
        {
            work.Note("The decimal mark is a comma.");
        }

        foreach (ColumnCells column in numeric)
        {
            // One cell such as the list "1,2" must not quietly multiply another column by a thousand.
            if (!DoubtsPoints && mark.BorrowsComma(column))
            {
                warnings.Add(
                    $"{Ambiguity(column, Array.IndexOf(column.Forms, CellForm.PointOrThousands))}. "
                        + "It was read as thousands, because another column has decimal commas. For a decimal, "
                        + "use -Culture en-GB."
                );
            }

            if (mark.Apply(column) is >= 0 and int row)
            {
                throw Errors.BadData(
                    "AmbiguousNumber",
                    $"{Ambiguity(column, row)}. Say which with -Culture: en-GB for a decimal point, "
                        + "or de-DE for a decimal comma."
                );
            }

            if (DoubtsPoints && !mark.IsKnown && column.Has(CellForm.PointOrThousands))
            {
                warnings.Add(
                    $"{Ambiguity(column, Array.IndexOf(column.Forms, CellForm.PointOrThousands))}. "
                        + "It was read as a decimal. "
                        + "For thousands, use -Culture de-DE."
                );
            }

            MissingCodes.BlankNumbers(column, options.MissingValues);
        }
    }

    private string Ambiguity(ColumnCells column, int row)
    {
        Fetch([column]);
        return $"'{column.Texts![row]}' in column '{column.Name}', on {where(row)}, "
            + $"could be {Phrase.Exact(column.Values[row])} or "
            + $"{Phrase.Exact(Math.Round(1000 * column.Values[row]))}";
    }

    private Column WithStray(ColumnCells column)
    {
        int stray = Array.IndexOf(column.Forms, CellForm.Word);
        work.Note(
            $"Column '{column.Name}' holds numbers, but {where(stray)} has '{column.Texts![stray]}'. "
                + "No model can use it as it is."
        );
        return AsText(column, isId: false) with { StrayRow = stray };
    }

    private Column AsNumbers(ColumnCells column)
    {
        if (MissingCodes.FindLikely(column.Values) is >= 0 and int row)
        {
            string code = column.Values[row].ToString(System.Globalization.CultureInfo.InvariantCulture);
            warnings.Add(
                $"Column '{column.Name}' has {code}, first on {where(row)}, "
                    + "which looks like a code for a missing value. It was read as a number. "
                    + $"If it is a code, import with -MissingValue {code}."
            );
        }

        return new()
        {
            Name = column.Name,
            Kind = column.IsBoolean ? ColumnKind.Boolean : ColumnKind.Number,
            Numbers = column.Values,
        };
    }
}
