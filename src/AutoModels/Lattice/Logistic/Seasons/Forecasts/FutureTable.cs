using AutoModels.Data;
using AutoModels.Data.Columns;

namespace AutoModels.Lattice.Logistic.Seasons.Forecasts;

/// <summary>The last season's sites in each season to come, with their covariates, season after season.</summary>
internal static class FutureTable
{
    // For the table, the chains and the sums of a usual model.
    private const double BytesPerRow = 400;

    /// <summary>Its warnings say which covariates stay as they last were.</summary>
    public static SpatialData Of(SeasonPanel panel, int ahead, SpatialData? newData)
    {
        SpatialData data = panel.Data;
        int[] last = panel.RowsOf[^1];
        MemoryBudget.Require(
            BytesPerRow * last.Length * ahead,
            $"A forecast of {Phrase.Count(last.Length, "site")} in {Phrase.Count(ahead, "season")}",
            "Use a smaller -Ahead."
        );
        string[] placing = [.. data.Roles.Names(), panel.Columns.Time, .. Optional(panel.Columns.Replicate)];
        string[] covariates = [.. panel.Lags.Covariates.Select(name => data.Column(name).Name).Except(placing)];
        Column[] kept =
        [
            .. data.Columns.Where(column =>
                placing.Contains(column.Name) || covariates.Contains(column.Name) || IsFixed(panel, column)
            ),
        ];
        int[] rows = [.. Enumerable.Repeat(last, ahead).SelectMany(season => season)];
        int[] steps = [.. Enumerable.Range(0, rows.Length).Select(row => row / last.Length)];
        SpatialData future = data.With(columns: kept).Take(rows).WithColumns(panel.Calendar.Future(ahead).Take(steps));

        List<string> warnings = [];
        string[] given = [.. covariates.Where(name => newData?.FindColumn(name) is not null)];
        List<string> carried = [.. covariates.Except(given)];
        if (newData is not null)
        {
            int[] sources =
                given.Length > 0
                    ? Match(panel, future, newData, warnings)
                    : throw Errors.BadData(
                        "MissingCovariate",
                        $"{newData.Name} has no covariate of the model, so it would change nothing. Leave out -NewData."
                    );
            future = future.WithColumns(given.Select(name => Updated(future, newData, name, sources, last.Length)));
            warnings.AddRange(Partial(newData, given, sources));
        }

        if (carried.Count > 0)
        {
            warnings.Add(
                $"In the forecast, {Phrase.Quoted(carried)} {(carried.Count == 1 ? "stays" : "stay")} as in the last "
                    + $"season, {panel.Calendar.Labels[^1]}. Give other values with -NewData."
            );
        }

        return future.WithWarnings(warnings);
    }

    private static string[] Optional(string? name) => name is null ? [] : [name];

    /// <summary>Whether a column describes the sites, as a name does, and so holds for seasons to come.</summary>
    private static bool IsFixed(SeasonPanel panel, Column column)
    {
        bool Same(int first, int row) =>
            column.Kind == ColumnKind.Text
                ? column.Texts[first] == column.Texts[row]
                : column.Numbers[first].Equals(column.Numbers[row]);
        return !panel.Lags.IsAnswer(column.Name) && panel.SiteOfRow.Select(Same).All(same => same);
    }

    /// <summary>
    /// Each future row's row in the new data, or -1. New data that name no sites hold for all of them, and those that
    /// name no seasons likewise.
    /// </summary>
    private static int[] Match(SeasonPanel panel, SpatialData future, SpatialData newData, List<string> warnings)
    {
        string[] shared = [.. Optional(panel.Columns.Replicate), panel.Columns.Time];
        shared = Array.FindAll(shared, name => newData.FindColumn(name) is not null);
        (string[] ours, string[] theirs) = SiteColumns(future, newData);
        string[] keys = newData.Keys([.. theirs, .. shared]);
        var rowOfKey = new Dictionary<string, int>(StringComparer.Ordinal);
        for (int row = 0; row < keys.Length; row++)
        {
            if (!rowOfKey.TryAdd(keys[row], row))
            {
                throw Errors.BadData(
                    "DuplicateLocation",
                    $"Two rows of -NewData are for the same location and season: {newData.Where(rowOfKey[keys[row]])} "
                        + $"and {newData.Where(row)}. Tell them apart by coordinates, id or '{panel.Columns.Time}'."
                );
            }
        }

        int[] sources = Array.ConvertAll(future.Keys([.. ours, .. shared]), key => rowOfKey.GetValueOrDefault(key, -1));
        int[] unused = [.. Enumerable.Range(0, keys.Length).Except(sources)];
        string scope =
            $"a site of {panel.Calendar.Labels[^1]} in a season that is forecast, "
            + $"from {future.Column(panel.Columns.Time).Label(0)} on";
        if (unused.Length == keys.Length)
        {
            throw Calendar.Invalid($"No row of {newData.Name} is for {scope}. Check its sites and seasons.");
        }

        if (unused is [int first, ..])
        {
            warnings.Add(
                $"{Phrase.Count(unused.Length, "row of -NewData was", "rows of -NewData were")} not used, first "
                    + $"{newData.Where(first)}. A row must be for {scope}."
            );
        }

        return sources;
    }

    private static (string[] Ours, string[] Theirs) SiteColumns(SpatialData sites, SpatialData newData)
    {
        string? Theirs(string? name, string? role) => name is null ? null : newData.FindColumn(name)?.Name ?? role;
        string? id = Theirs(sites.IdColumn, newData.IdColumn);
        string? x = Theirs(sites.XColumn, newData.XColumn);
        string? y = Theirs(sites.YColumn, newData.YColumn);
        return x is not null && y is not null && (id is null || sites.IsLattice)
                ? ([sites.XColumn!, sites.YColumn!], [x, y])
            : id is not null ? ([sites.IdColumn!], [id])
            : ([], []);
    }

    /// <summary>Where the new data have no value, a site keeps that of its season before.</summary>
    private static Column Updated(SpatialData future, SpatialData newData, string name, int[] sources, int sites)
    {
        Column old = future.Column(name);
        Column given = newData.Column(name);
        T[] Merged<T>(T[] last, Func<int, T> valueAt)
        {
            T[] values = [.. last];
            for (int row = 0; row < values.Length; row++)
            {
                bool isGiven = sources[row] >= 0 && !given.IsMissing(sources[row]);
                values[row] = isGiven ? valueAt(sources[row]) : values[row < sites ? row : row - sites];
            }

            return values;
        }

        if (old.Kind == ColumnKind.Text)
        {
            return old with { Texts = Merged(old.Texts, given.Label) };
        }

        double[] numbers = newData.Numbers(name);
        return old with { Numbers = Merged(old.Numbers, row => numbers[row]) };
    }

    private static IEnumerable<string> Partial(SpatialData newData, string[] given, int[] sources) =>
        given
            .Select(name => (Name: name, Gaps: sources.Count(row => row < 0 || newData.Column(name).IsMissing(row))))
            .Where(column => column.Gaps > 0)
            .Select(column =>
                $"{newData.Name} has no '{column.Name}' for {Phrase.Whole(column.Gaps)} of the forecast's "
                + $"{Phrase.Count(sources.Length, "row")}. There it stays as it last was."
            );
}
