namespace AutoModels.Data.Reading.Cells;

/// <summary>
/// Settles whether 1,234 is a decimal or a thousand: by -Culture, else by its own column, else by the other columns.
/// </summary>
internal sealed class DecimalMark
{
    private readonly CellForm given,
        elsewhere;

    /// <param name="columns">The columns that hold numbers.</param>
    public DecimalMark(List<ColumnCells> columns, ReadOptions options)
    {
        given =
            options.Culture is null ? CellForm.Missing
            : options.Culture.NumberFormat.NumberDecimalSeparator == "," ? CellForm.Comma
            : CellForm.Point;
        foreach (ColumnCells column in columns)
        {
            elsewhere |= OwnMark(column);
        }
    }

    /// <summary>Whether anything but a guess decides the mark.</summary>
    public bool IsKnown => (given | elsewhere) != CellForm.Missing;

    public bool IsComma => (given == CellForm.Missing ? elsewhere : given) == CellForm.Comma;

    /// <summary>Whether only the other columns say that this column's 1.234 is a thousand.</summary>
    public bool BorrowsComma(ColumnCells column) =>
        given == CellForm.Missing
        && IsComma
        && OwnMark(column) == CellForm.Missing
        && column.Has(CellForm.PointOrThousands);

    /// <summary>Multiplies out the thousands, and makes a word of each cell that has the wrong mark.</summary>
    /// <returns>The first row that cannot be settled, or -1.</returns>
    public int Apply(ColumnCells column)
    {
        CellForm mark = given != CellForm.Missing ? given : OwnMark(column);
        if (mark == CellForm.Missing)
        {
            if (elsewhere is not (CellForm.Point or CellForm.Comma) && column.Has(CellForm.CommaOrThousands))
            {
                return Array.IndexOf(column.Forms, CellForm.CommaOrThousands);
            }

            if (elsewhere == (CellForm.Point | CellForm.Comma) && column.Has(CellForm.PointOrThousands))
            {
                return Array.IndexOf(column.Forms, CellForm.PointOrThousands);
            }

            mark = elsewhere == CellForm.Comma ? CellForm.Comma : CellForm.Point;
        }

        CellForm other = mark == CellForm.Point ? ColumnCells.CommaForms : ColumnCells.PointForms;
        for (int row = 0; column.Has(other) && row < column.Forms.Length; row++)
        {
            CellForm form = column.Forms[row] & other;
            if (form is CellForm.Point or CellForm.Comma)
            {
                column.Set(row, CellForm.Word, double.NaN);
            }
            else if (form != CellForm.Missing)
            {
                column.Set(row, CellForm.Plain, Math.Round(1000 * column.Values[row]));
            }
        }

        return -1;
    }

    private static CellForm OwnMark(ColumnCells column)
    {
        CellForm marks = column.Seen & (CellForm.Point | CellForm.Comma);
        return marks != (CellForm.Point | CellForm.Comma) ? marks
            : column.Forms.Count(form => form == CellForm.Comma) > column.Forms.Count(form => form == CellForm.Point)
                ? CellForm.Comma
            : CellForm.Point;
    }
}
