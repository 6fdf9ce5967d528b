using System.Collections;
using System.Globalization;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading.Cells;

/// <summary>
/// A column while it is read: each cell's form and provisional value, and its text only if that is needed.
/// </summary>
internal sealed class ColumnCells(string name, int capacity)
{
    public const CellForm PointForms = CellForm.Point | CellForm.PointOrThousands,
        CommaForms = CellForm.Comma | CellForm.CommaOrThousands;

    private double[] values = LargeArray.Uninitialised<double>(capacity);
    private CellForm[] forms = LargeArray.Uninitialised<CellForm>(capacity);

    public string Name => name;

    public double[] Values => values;

    public CellForm[] Forms => forms;

    /// <summary>The forms of all the cells together.</summary>
    public CellForm Seen { get; private set; }

    /// <summary>The cells as they were written.</summary>
    public string?[]? Texts { get; set; }

    public bool IsBoolean { get; private init; }

    /// <summary>Cells that are objects already. Strings are read as a file's cells are.</summary>
    public static ColumnCells Of(string name, IReadOnlyList<object?> cells)
    {
        var column = new ColumnCells(name, cells.Count)
        {
            IsBoolean = cells.Any(cell => cell is bool) && cells.All(cell => cell is bool or null),
        };
        for (int row = 0; row < cells.Count; row++)
        {
            double value = double.NaN;
            CellForm form = cells[row] switch
            {
                null => CellForm.Missing,
                double number when double.IsFinite(value = number) => CellForm.Plain,
                bool flag when (value = flag ? 1 : 0) >= 0 => CellForm.Plain,
                int or float or decimal => NumberText.Read(TextOf(cells[row]), out value)
                    is var read
                        and (CellForm.Word or CellForm.Missing)
                    ? read
                    : CellForm.Plain,
                var other => NumberText.Read(TextOf(other), out value),
            };
            column.Set(row, form, value);
        }

        return column;
    }

    public static string? TextOf(object? cell) =>
        cell switch
        {
            null => null,
            string text => text,
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
                CultureInfo.InvariantCulture
            ),
            IList items => string.Join(
                ';',
                items.Cast<object?>().Select(item => Convert.ToString(item, CultureInfo.InvariantCulture))
            ),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
        };

    public bool Has(CellForm any) => (Seen & any) != 0;

    public void Set(int row, CellForm form, double value)
    {
        values[row] = value;
        forms[row] = form;
        Seen |= form;
    }

    /// <summary>Cuts the column to the rows that were read, and gathers their forms afresh.</summary>
    public void Keep(int rowCount)
    {
        if (rowCount < values.Length)
        {
            Array.Resize(ref values, rowCount);
            Array.Resize(ref forms, rowCount);
        }

        CellForm seen = CellForm.Missing;
        foreach (CellForm form in forms)
        {
            seen |= form;
        }

        Seen = seen;
    }
}
