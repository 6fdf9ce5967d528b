using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Formulas;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Seasons;

/// <summary>Rows of sites, and the weights between them.</summary>
internal sealed record SeasonMap(SpatialData Table, NeighbourhoodSet Weights);

/// <summary>Works out a formula's previous() and neighbours(), each as a column of its own name.</summary>
internal sealed class Lags
{
    private readonly Expression response;
    private readonly HashSet<string> sources;

    // Inner ones first. Some need their own season's responses, as neighbours(y) does inside previous().
    private readonly LagReference[] all;

    public Lags(Formula formula)
    {
        response = formula.RequireResponse();
        sources = new(response.Columns(), StringComparer.OrdinalIgnoreCase);
        Expression[] pieces = [.. formula.Terms.SelectMany(term => term.Parts), .. formula.Offsets];
        all = [.. pieces.SelectMany(Within).DistinctBy(lag => lag.Name)];
        Depth = pieces.Select(DepthOf).Append(1).Max();
        Covariates = [.. pieces.SelectMany(PlainColumns).Where(name => !sources.Contains(name)).Distinct()];
        if (Within(response).FirstOrDefault() is { } lagged)
        {
            throw Invalid(formula, $"'{lagged.Text}' cannot be part of the response.");
        }

        // A season is drawn alone, and would be scaled by its own values.
        if (Array.Find(all, lag => Summarises(lag.Argument)) is { } scaled)
        {
            throw Invalid(formula, $"'{scaled.Text}' must have scale(), sum() or mean() outside it, and not inside.");
        }

        if (Array.Find(pieces, piece => ReadsOwnSeason(piece) && Within(piece).Any()) is { } circular)
        {
            throw Invalid(
                formula,
                $"'{circular.Text}' reads the season's own responses. Their sum over the neighbours is the "
                    + "autocovariate, which the model adds itself. "
                    + $"For the season before, write neighbours(previous({response.Text}))."
            );
        }
    }

    /// <summary>How many seasons before its own a row needs.</summary>
    public int Depth { get; }

    /// <summary>The table's own columns that the terms read, apart from the response's.</summary>
    public string[] Covariates { get; }

    public IEnumerable<string> Names => all.Select(lag => lag.Name);

    private bool IsComputed => response is not ColumnReference;

    /// <summary>Whether a column holds the response, or a lag.</summary>
    public bool IsAnswer(string column) => sources.Contains(column) || Names.Contains(column);

    /// <summary>Every lag, in a table that holds all the seasons.</summary>
    public SpatialData AddAll(SpatialData table, NeighbourhoodSet weights, int[] earlier) =>
        Add(all, new(table, weights), null, earlier).WithWarnings(table.Warnings);

    /// <summary>The lags that one season has before it is drawn.</summary>
    /// <param name="earlier">Each row's place in the season before, or -1.</param>
    public SpatialData AddBeforeDraw(SeasonMap season, SeasonMap before, int[] earlier) =>
        Add(all.Where(lag => !ReadsOwnSeason(lag)), season, before, earlier);

    /// <summary>One season with its drawn responses, and with the lags that had to wait for them.</summary>
    public SeasonMap AddAfterDraw(SeasonMap season, double[] drawn)
    {
        SeasonMap answered = season with { Table = WithResponse(season.Table, drawn) };
        return season with { Table = Add(all.Where(ReadsOwnSeason), answered, null, []) };
    }

    /// <summary>A computed response cannot be undone, so its draws get a column of their own.</summary>
    public SpatialData WithResponse(SpatialData table, double[] drawn) =>
        table.WithColumns(Column.OfNumbers(response.Label(), drawn));

    /// <summary>An error if a lag needs more of a season than its presences, which are all that is drawn.</summary>
    public void RequireDrawable()
    {
        bool NeedsMore(LagReference lag) => !IsResponse(lag.Argument) && OwnColumns(lag.Argument).Any(sources.Contains);
        if (IsComputed && Array.Find(all, NeedsMore) is { } lag)
        {
            throw Errors.NotForThisModel(
                $"The model draws only '{response.Text}', from which '{lag.Text}' cannot be worked out for the next "
                    + $"season. To simulate or forecast, write {lag.Function}({response.Text})."
            );
        }
    }

    /// <summary>The table with its season's mean for each lag of a row that has no row before it.</summary>
    public SpatialData Averaged(SpatialData table, int[] earlier, int[][] seasons)
    {
        Column Filled(Column lag)
        {
            double[] values = [.. lag.Numbers];
            foreach (int[] rows in seasons)
            {
                double mean = Sample.Mean(Sample.Known(Vectors.Gather(values, rows)));
                foreach (int row in rows.Where(row => earlier[row] < 0 && double.IsNaN(values[row])))
                {
                    values[row] = mean;
                }
            }

            return lag with
            {
                Numbers = values,
            };
        }

        IEnumerable<Column> numbers = Names.Select(table.FindColumn).OfType<Column>();
        return table
            .WithColumns(numbers.Where(lag => lag.Kind != ColumnKind.Text).Select(Filled))
            .WithWarnings(table.Warnings);
    }

    private static AutoModelsException Invalid(Formula formula, string reason) =>
        Errors.BadArgument("InvalidFormula", $"In the formula '{formula}', {reason}");

    private static Expression[] Children(Expression piece) =>
        piece switch
        {
            LagReference lag => [lag.Argument],
            Call call => [call.Argument],
            Operation operation => [operation.Left, operation.Right],
            _ => [],
        };

    private static IEnumerable<LagReference> Within(Expression piece) =>
        Children(piece).SelectMany(Within).Concat(piece is LagReference lag ? [lag] : []);

    private static bool IsPrevious(Expression piece) => piece is LagReference { Function: LagReference.Previous };

    private static bool Summarises(Expression piece) =>
        (piece is Call call && (call.Function == "scale" || Functions.OfColumn(call.Function) is not null))
        || Children(piece).Any(Summarises);

    private static int DepthOf(Expression piece) =>
        (IsPrevious(piece) ? 1 : 0) + Children(piece).Select(DepthOf).Append(0).Max();

    private static IEnumerable<string> PlainColumns(Expression piece) =>
        piece is ColumnReference column and not LagReference ? [column.Name] : Children(piece).SelectMany(PlainColumns);

    /// <summary>The columns that a piece reads outside any lag.</summary>
    private static IEnumerable<string> OwnColumns(Expression piece) =>
        piece is LagReference ? []
        : piece is ColumnReference column ? [column.Name]
        : Children(piece).SelectMany(OwnColumns);

    private bool ReadsOwnSeason(Expression piece) =>
        piece is ColumnReference column and not LagReference
            ? sources.Contains(column.Name)
            : !IsPrevious(piece) && Children(piece).Any(ReadsOwnSeason);

    private bool IsResponse(Expression piece) =>
        string.Equals(piece.Key(), response.Key(), StringComparison.OrdinalIgnoreCase);

    /// <param name="before">Null if the earlier rows are in the same table.</param>
    private SpatialData Add(IEnumerable<LagReference> lags, SeasonMap now, SeasonMap? before, int[] earlier)
    {
        foreach (LagReference lag in lags)
        {
            Column column = lag switch
            {
                { Function: LagReference.Previous } => Values(lag.Argument, before ?? now).Take(earlier),

                // The sum is over the earlier map, in which a neighbour that has since left still counts.
                { Argument: LagReference { Function: LagReference.Previous } inner } => Sums(
                        inner.Argument,
                        before ?? now
                    )
                    .Take(earlier),
                _ => Sums(lag.Argument, now),
            };
            now = now with { Table = now.Table.WithColumns(column with { Name = lag.Name }) };
        }

        return now.Table;
    }

    private Column Values(Expression piece, SeasonMap map) =>
        piece is ColumnReference reference
        && map.Table.Column(reference.Name) is { Kind: ColumnKind.Text } text
        && text.StrayRow is null
            ? text
            : Column.OfNumbers(piece.Text, Numbers(piece, map.Table));

    private Column Sums(Expression piece, SeasonMap map) =>
        Column.OfNumbers(piece.Text, map.Weights.Links.Multiply(Numbers(piece, map.Table)));

    private double[] Numbers(Expression piece, SpatialData table) =>
        IsComputed && IsResponse(piece) && table.FindColumn(response.Label()) is { } drawn
            ? drawn.Numbers
            : new ExpressionEvaluator(table).Numbers(piece);
}
