using System.Runtime.CompilerServices;
using CSparse;
using CSparse.Double;
using CSparse.Ordering;

namespace AutoModels.Numerics.Sparse;

/// <summary>
/// Where the entries of a sparse Cholesky factor lie, under CSparse's minimum-degree ordering. Column j eliminates row
/// Order[j] of the matrix. Neighbouring columns with the same rows form a panel, which lists those rows once.
/// </summary>
internal sealed class SparsePattern
{
    private const long MostEntries = 500_000_000;

    /// <param name="starts">Row n's entries are at starts[n] up to starts[n + 1].</param>
    /// <param name="columns">The off-diagonal entries of both triangles, in any order within a row.</param>
    public SparsePattern(int[] starts, int[] columns)
    {
        Starts = starts;
        Columns = columns;
        Size = starts.Length - 1;
        Order =
            columns.Length == 0
                ? [.. Enumerable.Range(0, Size)]
                : AMD.Generate(
                    new SparseMatrix(Size, Size, new double[columns.Length], [.. columns], [.. starts]),
                    ColumnOrdering.MinimumDegreeAtPlusA
                )[..Size];
        Place = Permutation.Invert(Order);
        (PanelOf, ValueStarts) = (new int[Size], new int[Size + 1]);
        Analyse();
    }

    public int Size { get; }

    public int[] Starts { get; }

    public int[] Columns { get; }

    public int[] Order { get; }

    /// <summary>The inverse of <see cref="Order"/>.</summary>
    public int[] Place { get; }

    public int[] PanelOf { get; }

    /// <summary>
    /// Each panel's first column's rows, ascending from its diagonal. Each later column has one row fewer.
    /// </summary>
    public List<int[]> Panels { get; } = [];

    /// <summary>Where each column's values start, diagonal first.</summary>
    public int[] ValueStarts { get; }

    /// <summary>A column's rows, diagonal first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> RowsOf(int column)
    {
        int[] rows = Panels[PanelOf[column]];
        return rows.AsSpan(column - rows[0]);
    }

    // A column's rows are its own entries and the rows of the columns whose first row below the diagonal it is.
    [MethodImpl(Vectors.Hot)]
    private void Analyse()
    {
        int[] firstChild = new int[Size],
            nextChild = new int[Size],
            seenBy = new int[Size],
            found = new int[Size];
        Array.Fill(firstChild, -1);
        Array.Fill(seenBy, -1);
        for (int column = 0; column < Size; column++)
        {
            int count = 1;
            found[0] = column;
            seenBy[column] = column;
            foreach (int other in Columns.AsSpan(Starts[Order[column]]..Starts[Order[column] + 1]))
            {
                if (Place[other] > column)
                {
                    found[count++] = Place[other];
                    seenBy[Place[other]] = column;
                }
            }

            for (int child = firstChild[column]; child >= 0; child = nextChild[child])
            {
                foreach (int row in RowsOf(child)[1..])
                {
                    if (seenBy[row] != column)
                    {
                        found[count++] = row;
                        seenBy[row] = column;
                    }
                }
            }

            if (column == 0 || firstChild[column] != column - 1 || RowsOf(column - 1).Length != count + 1)
            {
                Array.Sort(found, 0, count);
                Panels.Add(found[..count]);
            }

            PanelOf[column] = Panels.Count - 1;
            ValueStarts[column + 1] =
                ValueStarts[column] + (long)count <= MostEntries
                    ? ValueStarts[column] + count
                    : throw Errors.OverLimit(
                        "TooManyNeighbours",
                        $"Exact work with these {Phrase.Count(Size, "site")} needs more than the "
                            + $"limit of {Phrase.Whole(MostEntries)} stored values. "
                            + "Use a smaller neighbourhood or fewer sites."
                    );
            if (count > 1)
            {
                int parent = RowsOf(column)[1];
                nextChild[column] = firstChild[parent];
                firstChild[parent] = column;
            }
        }
    }
}
