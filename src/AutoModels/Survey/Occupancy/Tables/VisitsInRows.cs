using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Fitting.Resampling;
using AutoModels.Formulas;

namespace AutoModels.Survey.Occupancy.Tables;

/// <summary>A table with a row for each visit. Rows are of one site if they share an id, or else a location.</summary>
internal sealed class VisitsInRows : VisitTable
{
    private readonly Column visit;

    public VisitsInRows(SpatialData data, Formula formula, VisitLayout layout)
        : base(data)
    {
        visit = data.Column(layout.VisitColumn!);
        int[] firstOfRow = FirstRows(data, layout.ReplicateColumn);
        int[] firsts = [.. firstOfRow.Distinct()];
        SiteOfRow = Array.ConvertAll(firstOfRow, first => Array.BinarySearch(firsts, first));
        RefuseRepeats();

        Column[] needed =
        [
            .. formula.Covariates.Append(data.XColumn).Append(data.YColumn).OfType<string>().Select(data.Column),
        ];
        Column?[] ofSites = [.. data.Columns.Select(column => OfSites(column, firsts.Length, needed.Contains(column)))];
        SpatialData sites = data.Take(firsts);
        Column[] kept = [.. ofSites.OfType<Column>()];
        bool keepsId = Array.Exists(kept, column => column.Name == data.IdColumn);
        Sites = sites.With(
            sites.Metadata with
            {
                Roles = data.Roles with { Id = keepsId ? data.IdColumn : null },
            },
            kept
        );
    }

    public override SpatialData Rows => Source;

    public override int[] SiteOfRow { get; }

    public override SpatialData Sites { get; }

    // Words may not sort as their visits did, so they stay in the file's order.
    public override int[][] RowsOfSites() =>
        visit.Kind == ColumnKind.Text
            ? base.RowsOfSites()
            : Array.ConvertAll(base.RowsOfSites(), rows => rows.OrderBy(row => visit.Numbers[row]).ToArray());

    public override SpatialData Filled(DrawnResponse response, double[] seen, Column ofSites) =>
        response.Blank.WithColumns(Column.OfNumbers(response.Name, seen), ofSites.Take(SiteOfRow));

    /// <summary>For each row, the first row of its site.</summary>
    private static int[] FirstRows(SpatialData data, string? replicate)
    {
        int[] rows = [.. Enumerable.Range(0, data.SiteCount)];
        if (data.IdColumn is { } id)
        {
            Column ids = data.Column(id);
            string[] keys = data.Keys(replicate is null ? [id] : [id, replicate]);
            Dictionary<string, int> firsts = [];
            int[] byId = Array.ConvertAll(rows, row =>
                ids.IsMissing(row) || firsts.TryAdd(keys[row], row) ? row : firsts[keys[row]]
            );

            // An id that never repeats numbers the records, and not the sites.
            if (data.XColumn is null || !byId.SequenceEqual(rows))
            {
                return byId;
            }
        }

        return data.XColumn is not null
            ? SharedLocations.FirstOf(data, rows, replicate)
            : throw Errors.BadData(
                "NoSites",
                $"Nothing says which rows of {data.Name} are visits to one site. "
                    + "Import it with -Id and the column that names the sites, or with -X and -Y."
            );
    }

    private void RefuseRepeats()
    {
        Dictionary<(int Site, string Visit), int> met = [];
        for (int row = 0; row < SiteOfRow.Length; row++)
        {
            if (visit.Label(row) is { } label && !met.TryAdd((SiteOfRow[row], label), row))
            {
                throw Errors.BadData(
                    "DuplicateVisit",
                    $"The site {Source.SiteName(row)} has '{visit.Name}' {label} twice: on "
                        + $"{Source.Where(met[(SiteOfRow[row], label)])} and {Source.Where(row)}. Remove or merge one. "
                        + "If the table holds several years, give that column to -Replicate. "
                        + "If it holds several species, split it with Group-SpatialData."
                );
            }
        }
    }

    /// <summary>The value that each site's rows agree on, passing over gaps. Null if some site's rows differ.</summary>
    private Column? OfSites(Column column, int siteCount, bool isNeeded)
    {
        int[] chosen = new int[siteCount];
        Array.Fill(chosen, -1);
        for (int row = 0; row < SiteOfRow.Length; row++)
        {
            ref int first = ref chosen[SiteOfRow[row]];
            if (column.IsMissing(row))
            {
                continue;
            }

            first = first < 0 ? row : first;
            bool agrees =
                column.Kind == ColumnKind.Text
                    ? column.Texts[row] == column.Texts[first]
                    : column.Numbers[row] == column.Numbers[first];
            if (!agrees)
            {
                return isNeeded ? throw Differs(column, first, row) : null;
            }
        }

        return column.Take(chosen);
    }

    private AutoModelsException Differs(Column column, int first, int row) =>
        Errors.BadData(
            "SiteCovariateVaries",
            $"'{column.Name}' must be the same on every visit to a site, but at {Source.SiteName(row)} it is "
                + $"{column.Label(first)} on {Source.Where(first)} and {column.Label(row)} on {Source.Where(row)}. "
                + (
                    Source.Roles.Names().Contains(column.Name)
                        ? "Give the site one location."
                        : "Correct it, or move the term to -DetectionFormula."
                )
        );
}
