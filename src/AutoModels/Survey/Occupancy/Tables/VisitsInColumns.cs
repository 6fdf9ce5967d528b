using System.Globalization;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Fitting.Resampling;
using AutoModels.Formulas;

namespace AutoModels.Survey.Occupancy.Tables;

/// <summary>
/// A table with a row for each site, in which 'seen' stands for seen1, seen2 and so on. A plain column is the same on
/// every visit, and a plain response is a single visit.
/// </summary>
internal sealed class VisitsInColumns : VisitTable
{
    /// <summary>In a detection formula: the visit's number, as a factor, unless the table has such a column.</summary>
    private const string VisitFactor = "visit";
    private readonly string[] responses;

    // The visits' numbers. It is empty for a single visit in a plain column.
    private readonly int[] numbers;

    public VisitsInColumns(SpatialData data, Formula formula, Formula detection, VisitLayout layout)
        : base(data)
    {
        responses = [.. formula.RequireResponse().Columns().Distinct()];
        numbers = VisitNumbers(detection, layout.VisitCount);
        if (numbers.Length == 0)
        {
            RefuseRepeatedSites(layout.ReplicateColumn);
        }

        RefuseVisitTerms(formula);
        SiteOfRow = [.. Enumerable.Range(0, data.SiteCount * Visits).Select(row => row / Visits)];
        string[] names = [.. responses.Where(Has).Union(detection.Covariates, StringComparer.OrdinalIgnoreCase)];
        Column[] columns = names.Length == 0 ? [Stacked(VisitFactor)] : Array.ConvertAll(names, Stacked);
        int[]? lines = data.Lines is { } own ? Array.ConvertAll(SiteOfRow, site => own[site]) : null;
        Rows = new(lines is null ? $"the visits of {data.Name}" : data.Source, columns, new(), lines);
    }

    public override SpatialData Rows { get; }

    public override int[] SiteOfRow { get; }

    public override SpatialData Sites => Source;

    private int Visits => Math.Max(1, numbers.Length);

    /// <summary>
    /// The columns that are a name and then a number, such as seen2, seen_2 or seen.2, by that number.
    /// </summary>
    public static SortedDictionary<int, Column> Numbered(SpatialData data, string name)
    {
        SortedDictionary<int, Column> found = [];
        foreach (
            Column column in data.Columns.Where(column =>
                column.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            string rest = column.Name[name.Length..];
            bool isSeparated = rest is ['_' or '.' or ' ', ..];

            // bio12 is not the second visit's bio1.
            if (
                (isSeparated || !char.IsAsciiDigit(name[^1]))
                && int.TryParse(
                    isSeparated ? rest[1..] : rest,
                    NumberStyles.None,
                    CultureInfo.InvariantCulture,
                    out int number
                )
                && !found.TryAdd(number, column)
            )
            {
                throw Errors.BadData(
                    "DuplicateVisit",
                    $"Both '{found[number].Name}' and '{column.Name}' could be visit {number} of '{name}'. Rename one."
                );
            }
        }

        return found;
    }

    public override SpatialData Filled(DrawnResponse response, double[] seen, Column ofSites)
    {
        SortedDictionary<int, Column> existing = Numbered(Source, response.Name);
        Column OfVisit(int visit) =>
            Column.OfNumbers(
                numbers.Length == 0
                    ? response.Name
                    : existing.GetValueOrDefault(numbers[visit])?.Name ?? NumberedName(response.Name, numbers[visit]),
                [.. Enumerable.Range(0, Source.SiteCount).Select(site => seen[(site * Visits) + visit])]
            );

        // What lay behind a computed response is dropped, lest it be fitted in mistake for the draw.
        IEnumerable<Column> stale = responses
            .Where(name => response.Blank.FindColumn(name) is null && Has(name))
            .SelectMany(Parts);
        return Source
            .With(columns: [.. Source.Columns.Except(stale)])
            .WithColumns([.. Enumerable.Range(0, Visits).Select(OfVisit), ofSites]);
    }

    private static string NumberedName(string name, int number) =>
        string.Create(CultureInfo.InvariantCulture, $"{name}{(char.IsAsciiDigit(name[^1]) ? "_" : "")}{number}");

    private bool Has(string name) => Source.FindColumn(name) is not null || Numbered(Source, name).Count > 0;

    /// <summary>Those of the response's columns, else those planned, else those of a detection covariate.</summary>
    private int[] VisitNumbers(Formula detection, int? planned)
    {
        int[] NumbersOf(IEnumerable<string> names) =>
            names
                .Select(name => (Name: name, Numbers: Numbered(Source, name).Keys.ToArray()))
                .Where(found => found.Numbers.Length > (Source.FindColumn(found.Name) is null ? 0 : 1))
                .Select(found => found.Numbers)
                .FirstOrDefault([]);
        return NumbersOf(responses) is [_, ..] own ? own
            : planned is int count ? [.. Enumerable.Range(1, count)]
            : responses.Any(Has) ? []
            : NumbersOf(detection.Covariates);
    }

    /// <summary>The column that a name stands for on each visit.</summary>
    private Column[] Parts(string name)
    {
        SortedDictionary<int, Column> numbered = Numbered(Source, name);
        int[] lacking = [.. numbers.Where(number => !numbered.ContainsKey(number))];
        if (numbers.Length > 0 && lacking.Length == 0)
        {
            return Array.ConvertAll(numbers, number => numbered[number]);
        }

        return Source.FindColumn(name) is not null || lacking.Length == numbers.Length
            ? [.. Enumerable.Repeat(Source.Column(name), Visits)]
            : throw Errors.NotFound(
                "UnknownColumn",
                $"{Source.Name} has '{numbered.Values.First().Name}', but no '{name}' for visit {lacking[0]}. "
                    + "A covariate of detection needs a numbered column for every visit, or one plain column."
            );
    }

    private Column Stacked(string name)
    {
        if (name.Equals(VisitFactor, StringComparison.OrdinalIgnoreCase) && !Has(name))
        {
            string[] labels = [.. numbers.DefaultIfEmpty(1).Select(number => Phrase.Exact(number))];
            return Column.OfTexts(name, [.. SiteOfRow.Select((_, row) => labels[row % Visits])]);
        }

        Column[] parts = Parts(name);
        if (Array.Exists(parts, part => part.Kind == ColumnKind.Text && part.StrayRow is null && !part.IsEmpty))
        {
            return Column.OfTexts(name, [.. SiteOfRow.Select((site, row) => parts[row % Visits].Label(site))]);
        }

        double[][] values = Array.ConvertAll(parts, part => Source.Numbers(part.Name));
        Column stacked = Column.OfNumbers(name, [.. SiteOfRow.Select((site, row) => values[row % Visits][site])]);
        bool isLogical = Array.TrueForAll(parts, part => part.Kind == ColumnKind.Boolean || part.IsEmpty);
        return isLogical ? stacked with { Kind = ColumnKind.Boolean } : stacked;
    }

    private void RefuseVisitTerms(Formula formula)
    {
        bool IsOfVisits(string name) =>
            numbers.Length > 0 && Source.FindColumn(name) is null && Numbered(Source, name).Keys.SequenceEqual(numbers);
        if (formula.Covariates.FirstOrDefault(IsOfVisits) is { } name)
        {
            throw Errors.BadData(
                "SiteCovariateVaries",
                $"'{name}' has a column for each visit, but a site is occupied or not on all of them. "
                    + "Move the term to -DetectionFormula."
            );
        }
    }

    private void RefuseRepeatedSites(string? replicate)
    {
        int[] rows = [.. Enumerable.Range(0, Source.SiteCount)];
        int[] firsts = SharedLocations.FirstOf(Source, rows, replicate);
        if (Array.FindIndex(rows, row => firsts[row] != row) is >= 0 and int repeat)
        {
            throw Errors.BadData(
                "DuplicateLocation",
                $"Two rows lie at one location: {Source.Where(firsts[repeat])} and {Source.Where(repeat)}. "
                    + "If they are visits, name the column that tells them apart with -Visit."
            );
        }
    }
}
