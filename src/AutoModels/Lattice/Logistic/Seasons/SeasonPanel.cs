using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Data.Tables;
using AutoModels.Formulas;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice.Logistic.Seasons;

/// <summary>The columns that -Time and -Replicate name.</summary>
internal sealed record SeasonColumns(string Time, string? Replicate = null);

/// <summary>
/// A table with a row for each site and season, and what links its rows through time. Each map is autologistic given
/// the one before (Zhu, Zheng, Carroll and Aukema 2008), so the seasons are replicates whose covariates are lags.
/// </summary>
internal sealed class SeasonPanel
{
    private readonly bool isCentred;

    public SeasonPanel(Formula formula, SpatialData data, SeasonColumns columns, Parameterisation parameterisation)
    {
        isCentred = parameterisation == Parameterisation.Centred;
        Calendar = new(data, columns.Time);
        Columns = new(Calendar.Name, columns.Replicate is null ? null : data.Column(columns.Replicate).Name);
        if (Columns.Time == Columns.Replicate)
        {
            throw Errors.Conflict($"-Time and -Replicate both name '{Columns.Time}'. Leave out -Replicate.");
        }

        Lags = new(formula);
        Data = Columns.Replicate is null ? data : WithLayers(data, Columns.Replicate);
        RowsOf = RowsBySeason();
        SiteOfRow = SiteNumbers();
        Earlier = EarlierRows();
        IsStart = new bool[data.SiteCount];
        for (int row = 0; row < IsStart.Length; row++)
        {
            IsStart[row] = Back(row, Lags.Depth) < 0;
        }
    }

    public SeasonColumns Columns { get; }

    public Calendar Calendar { get; }

    public Lags Lags { get; }

    /// <summary>The table, with a <see cref="LayerColumn"/>.</summary>
    public SpatialData Data { get; }

    /// <summary>The column whose values mark the separate maps.</summary>
    public string LayerColumn => Columns.Replicate is null ? Columns.Time : $"{Columns.Replicate}:{Columns.Time}";

    /// <summary>Each season's rows.</summary>
    public int[][] RowsOf { get; }

    /// <summary>Each row's site, which is known by the first row that it has.</summary>
    public int[] SiteOfRow { get; }

    /// <summary>The same site's row in the season before, or -1.</summary>
    public int[] Earlier { get; }

    /// <summary>Whether a row has too short a past to be explained, so that the model takes it as given.</summary>
    public bool[] IsStart { get; }

    /// <summary>An error unless a table to draw on has the columns that a series starts from.</summary>
    public static void RequireStart(Formula formula, SpatialData data, string time)
    {
        Expression response = formula.RequireResponse();
        if (response.Columns().Any(name => data.FindColumn(name) is not { IsEmpty: false }))
        {
            throw SeasonDoubts.NoStart(data, response.Label(), $"the first '{time}'");
        }
    }

    /// <summary>Weights for <see cref="Data"/>, moved to a copy of it that has the formula's lags as columns.</summary>
    public NeighbourhoodWeight WithLags(NeighbourhoodWeight weights) =>
        new(Lagged(Data, weights.Set), weights.Set, weights.Origin, weights.BuildWarnings);

    /// <summary>A table of these rows, with the lags of its own responses.</summary>
    public SpatialData Lagged(SpatialData table, NeighbourhoodSet weights) =>
        ForCentring(Lags.AddAll(table, weights, Earlier), Earlier, RowsOf);

    /// <summary>
    /// The centred model needs a mean for a site that has just entered, since it is a neighbour. That is taken at its
    /// season's average lags.
    /// </summary>
    public SpatialData ForCentring(SpatialData table, int[] earlier, int[][] seasons) =>
        isCentred ? Lags.Averaged(table, earlier, seasons) : table;

    private int Back(int row, int seasons) => row < 0 || seasons == 0 ? row : Back(Earlier[row], seasons - 1);

    private SpatialData WithLayers(SpatialData data, string replicate)
    {
        Grouping fields = Grouping.By(data, replicate);
        string Layer(int field, int row) => $"{fields.Labels[field]}, {Calendar.Labels[Calendar.SeasonOfRow[row]]}";
        Column layers = Column.OfTexts(LayerColumn, [.. fields.GroupOfRow.Select(Layer)]);
        return data.WithColumns(layers).WithWarnings(data.Warnings);
    }

    private int[][] RowsBySeason()
    {
        List<int>[] rows = Array.ConvertAll(Calendar.Labels, _ => new List<int>());
        for (int row = 0; row < Data.SiteCount; row++)
        {
            rows[Calendar.SeasonOfRow[row]].Add(row);
        }

        return Array.ConvertAll(rows, season => season.ToArray());
    }

    // An id may number the rows and not the sites, so it serves only off a lattice, and only if it recurs.
    private int[] SiteNumbers()
    {
        if (Data.Grid is { } grid)
        {
            int[]? fields = Columns.Replicate is null ? null : Grouping.By(Data, Columns.Replicate).GroupOfRow;
            var index = new GridIndex(grid, fields);
            return [.. grid.X.Steps.Select((x, row) => index.Find(x, grid.Y.Steps[row], fields?[row] ?? 0))];
        }

        int[]? byId = Data.IdColumn is { } id ? FirstRows([id]) : null;
        bool recurs = byId is not null && byId.Where((first, row) => first != row).Any();
        return !recurs && Data is { XColumn: { } across, YColumn: { } up }
            ? FirstRows([across, up])
            : byId
                ?? throw Calendar.Invalid(
                    $"{Data.Name} has neither ids nor coordinates, so its sites cannot be followed from one season to "
                        + "the next. Use Import-SpatialData -Id."
                );
    }

    private int[] FirstRows(string[] names)
    {
        var firstRows = new Dictionary<string, int>(StringComparer.Ordinal);
        string[] keys = Data.Keys(Columns.Replicate is null ? names : [.. names, Columns.Replicate]);
        return [.. keys.Select((key, row) => firstRows.TryAdd(key, row) ? row : firstRows[key])];
    }

    private int[] EarlierRows()
    {
        int[] earlier = new int[Data.SiteCount];
        int[] latest = new int[Data.SiteCount];
        Array.Fill(latest, -1);
        for (int season = 0; season < RowsOf.Length; season++)
        {
            foreach (int row in RowsOf[season])
            {
                int before = latest[SiteOfRow[row]];
                int seasonBefore = before < 0 ? -1 : Calendar.SeasonOfRow[before];
                if (seasonBefore == season)
                {
                    throw SeasonDoubts.Repeated(Data, Columns.Time, before, row);
                }

                earlier[row] = Calendar.Follows(season) && seasonBefore == season - 1 ? before : -1;
                latest[SiteOfRow[row]] = row;
            }
        }

        return earlier;
    }
}
