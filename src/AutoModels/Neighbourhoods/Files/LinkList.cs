using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Joining;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;

namespace AutoModels.Neighbourhoods.Files;

/// <summary>The sites and links that a file of weights names, before they are matched to a table.</summary>
internal sealed class LinkList(SourceFile file, Work work)
{
    private readonly OrderedDictionary<string, int> lineOfId = new(StringComparer.Ordinal);
    private readonly OrderedDictionary<(int From, int To), double> links = [];

    /// <summary>The number of sites that the header gives.</summary>
    public int? StatedCount { get; set; }

    /// <summary>The id column that the header names.</summary>
    public string? IdColumn { get; set; }

    /// <summary>Whether the format names every site. Lists of pairs leave the islands out.</summary>
    public bool NamesIslands { get; set; }

    /// <summary>Whether the form is one that spdep uses for ids, though the header names no column.</summary>
    public bool FavoursIds { get; set; }

    /// <summary>Whether a listed pair whose number is 0 may be two sites at one place.</summary>
    public bool MayHoldDistances { get; set; }

    public int SiteCount => lineOfId.Count;

    public static AutoModelsException Invalid(SourceFile file, int line, string fault) =>
        Errors.BadData("InvalidWeightFile", $"Line {line} of {file.Name} {fault}. Correct it, or check -Format.");

    public int Site(string id, int line)
    {
        lineOfId.TryAdd(id, line, out int site);
        return id != "" ? site : throw Invalid(file, line, "lacks an id");
    }

    public bool Has(string id) => lineOfId.ContainsKey(id);

    public void Add(string from, string to, double weight, int line)
    {
        (int From, int To) pair = (Site(from, line), Site(to, line));
        if (weight != 0 && pair.From == pair.To)
        {
            throw Errors.BadData(
                "SelfNeighbour",
                $"'{from}' is its own neighbour on line {line} of {file.Name}. Remove that link, "
                    + "or give it a weight of 0."
            );
        }

        bool isLink = weight != 0 || (MayHoldDistances && pair.From != pair.To);
        if (isLink && !links.TryAdd(pair, weight) && links[pair] != weight)
        {
            throw Invalid(file, line, $"gives a second, different weight from '{from}' to '{to}'");
        }
    }

    /// <param name="data">
    /// The table whose sites the ids name. Without it, the weights are matched to a table when they are used.
    /// </param>
    public NeighbourhoodWeight ToWeights(SpatialData? data, bool undirected, bool binary)
    {
        if (SiteCount == 0 && (data is null || StatedCount is null))
        {
            throw Errors.BadData("NoRows", $"There are no sites in {file.Name}.");
        }

        SpatialData sites = data is null
            ? OwnSites()
            : data.WithId(data.IdColumn ?? data.FindColumn(IdColumn ?? "")?.Name);
        int[] rowOfSite = data is null ? [.. Enumerable.Range(0, SiteCount)] : Match(sites);
        if (!binary)
        {
            LeaveOutZeros();
        }

        CheckDirections(undirected);
        ILookup<int, (int, double)> byRow = links.ToLookup(
            link => rowOfSite[link.Key.From],
            link => (rowOfSite[link.Key.To], binary ? 1 : link.Value)
        );
        return new(sites, SparseRows.Of(sites.SiteCount, row => byRow[row]), new(file.Name), file.Warnings);
    }

    private void LeaveOutZeros()
    {
        if (!links.ContainsValue(0))
        {
            return;
        }

        KeyValuePair<(int From, int To), double>[] all = [.. links];
        links.Clear();
        foreach (((int From, int To) pair, double weight) in all.Where(link => link.Value != 0))
        {
            links.Add(pair, weight);
        }

        file.Warnings.Add(
            $"{file.Name} lists {Phrase.Count(all.Length - links.Count, "pair")} with a weight of 0, which is no link. "
                + "If its numbers are distances, add -Binary, which links every pair that is listed."
        );
    }

    private void CheckDirections(bool undirected)
    {
        KeyValuePair<(int From, int To), double>[] oneWay =
        [
            .. links.Where(link => !links.ContainsKey((link.Key.To, link.Key.From))),
        ];
        if (undirected)
        {
            Array.ForEach(oneWay, link => links.Add((link.Key.To, link.Key.From), link.Value));
        }
        else if (oneWay.Length > 0 && oneWay.Length == links.Count)
        {
            file.Warnings.Add(
                $"{file.Name} has each pair in one direction only, so the weights are not symmetric. "
                    + "If a pair stands for both directions, add -Undirected."
            );
        }
    }

    // Ids such as 346_798 are the locations of a table that had no ids, and match by coordinates.
    private SpatialData OwnSites()
    {
        if (StatedCount > SiteCount)
        {
            file.Warnings.Add(
                $"{file.Name} counts {Phrase.Count(StatedCount.Value, "site")} but names {Phrase.Whole(SiteCount)}, "
                    + "so the rest have no neighbours. Give the table with -Data to keep them."
            );
        }

        string name = IdColumn ?? "id";
        Column ids = Column.OfTexts(name, [.. lineOfId.Keys]);
        double?[][] places = [.. lineOfId.Keys.Select(id => Array.ConvertAll(id.Split('_'), NumberText.Decimal))];
        Column Coordinate(int axis) =>
            Column.OfNumbers($"{name}_{"xy"[axis]}", Array.ConvertAll(places, place => place[axis]!.Value));
        if (Positions(StatedCount ?? 0) is { } rows)
        {
            Column positions = Column.OfNumbers(RowNumbers.Column, Array.ConvertAll(rows, row => row + 1.0));
            return new(file.Path, [ids, positions], new(Id: name), [.. lineOfId.Values]);
        }

        return Array.TrueForAll(places, place => place is [not null, not null])
            ? new(
                file.Path,
                [ids, Coordinate(0), Coordinate(1)],
                new($"{name}_x", $"{name}_y", name),
                [.. lineOfId.Values]
            )
            : new(file.Path, [ids], new(Id: name), [.. lineOfId.Values]);
    }

    // The rows that the sites stand for, if the file numbers a table's rows and nothing names a column of ids.
    private int[]? Positions(int rowCount) =>
        IdColumn is null
        && StatedCount == rowCount
        && RowNumbers.Of([.. lineOfId.Keys], rowCount) is { } rows
        && Rises(rows)
            ? rows
            : null;

    // A program that writes positions goes through the rows in order.
    private bool Rises(int[] rows)
    {
        int[] listed = NamesIslands ? rows : [.. links.Keys.Select(link => rows[link.From])];
        return listed.SequenceEqual(listed.Order());
    }

    private int[] Match(SpatialData data)
    {
        if (Positions(data.SiteCount) is not { } positions)
        {
            work.Note($"The sites of {file.Name} are matched to {data.Name} by id.");
            return MatchIds(data);
        }

        Column? rival = RowNumbers.Rival(data);
        if (rival is not null && FavoursIds && rival.Name == data.IdColumn)
        {
            file.Warnings.Add(
                $"The numbers in {file.Name} were matched to the column '{rival.Name}' of {data.Name}, but its header "
                    + "names no column, and they may be the positions of the rows. If they are, leave only the number "
                    + $"of sites on its first line. If not, use Import-NeighbourhoodWeight -Id {rival.Name}."
            );
            return MatchIds(data);
        }

        work.Note($"The numbers in {file.Name} are the positions of the rows of {data.Name}.");
        if (rival is not null)
        {
            file.Warnings.Add(
                $"The numbers in {file.Name} were taken for the positions of the rows of {data.Name}, as spdep writes "
                    + $"them, but '{rival.Name}' has the same numbers in another order. "
                    + $"If they are its ids, use Import-NeighbourhoodWeight -Id {rival.Name}."
            );
        }

        return positions;
    }

    private int[] MatchIds(SpatialData data)
    {
        bool byLocation = lineOfId.Keys.All(id => id.Contains('_', StringComparison.Ordinal));
        SiteIds ids = data.IdColumn is null && byLocation ? SiteIds.OfLocations(data) : SiteIds.Of(data);
        int[] rows =
        [
            .. lineOfId.Select(site =>
                ids.RowOf(site.Key) is >= 0 and int row
                    ? row
                    : throw Errors.BadData(
                        "UnknownId",
                        $"Line {site.Value} of {file.Name} names the site '{site.Key}', which {data.Name} lacks: "
                            + $"its ids look like '{ids.Ids[0]}'. "
                            + (
                                IdColumn is null
                                && RowNumbers.Of([.. lineOfId.Keys], StatedCount ?? 0) is not null
                                && StatedCount != data.SiteCount
                                    ? $"If the file numbers rows, it needs a table of {StatedCount}. "
                                    : ""
                            )
                            + "Name the right column with -Id. If the site was left out on purpose, "
                            + "import without -Data and use New-NeighbourhoodWeight -Subset."
                    )
            ),
        ];
        if (rows.Length < data.SiteCount && (NamesIslands || StatedCount < data.SiteCount))
        {
            int absent = Enumerable.Range(0, data.SiteCount).Except(rows).First();
            throw Errors.BadData(
                "WeightsMismatch",
                $"The site '{ids.Ids[absent]}', on {data.Where(absent)}, is not in {file.Name}. Add it there, "
                    + "or remove its row."
            );
        }

        return rows;
    }
}
