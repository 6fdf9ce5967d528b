using System.Globalization;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Reading.Delimited;

namespace AutoModels.Neighbourhoods.Files;

/// <summary>
/// Reads GAL and GWT files, whose header is a count of sites or "0 count layer idColumn". The graph that nb2INLA writes
/// is a GAL file with each site's neighbours on the site's own line.
/// </summary>
internal static class GeoDaReader
{
    public static LinkList ReadGal(SourceFile file, Work work)
    {
        List<TextRecord> records = Records(file, work);
        LinkList list =
            records.Count > 0 && Header(file, records[0], work) is { } header
                ? header
                : throw LinkList.Invalid(
                    file,
                    records.FirstOrDefault()?.Line ?? 1,
                    "is not a GAL header, which gives the number of sites"
                );
        list.NamesIslands = true;
        list.FavoursIds = records[0].Cells.Length > 1;

        // The sites come first, so that a neighbour that has no entry of its own shows.
        List<(string Id, TextRecord Neighbours)> entries = [];
        for (int at = 1; at < records.Count; at++)
        {
            TextRecord entry = records[at];
            if (
                entry.Cells is not [string id, string text, .. var inline]
                || Count(text) is not int count
                || list.Has(id)
                || (inline is not [] && inline.Length != count)
            )
            {
                throw LinkList.Invalid(file, entry.Line, "should have a new site's id and its number of neighbours");
            }

            list.Site(id, entry.Line);
            if (inline is not [])
            {
                entries.Add((id, entry with { Cells = inline }));
            }
            else if (count > 0)
            {
                entries.Add(
                    ++at < records.Count && records[at].Cells.Length == count
                        ? (id, records[at])
                        : throw LinkList.Invalid(
                            file,
                            entry.Line + 1,
                            $"should list the {Phrase.Count(count, "neighbour")} of '{id}'"
                        )
                );
            }
        }

        foreach ((string id, TextRecord neighbours) in entries)
        {
            foreach (string neighbour in neighbours.Cells)
            {
                list.Add(
                    id,
                    list.Has(neighbour)
                        ? neighbour
                        : throw Errors.BadData(
                            "UnknownId",
                            $"Line {neighbours.Line} of {file.Name} lists '{neighbour}', "
                                + "which has no entry of its own. Correct it, or add the site."
                        ),
                    1,
                    neighbours.Line
                );
            }
        }

        return list.SiteCount == list.StatedCount ? list : throw WrongCount(file, list, records[0]);
    }

    public static LinkList ReadGwt(SourceFile file, Work work)
    {
        List<TextRecord> records = Records(file, work);
        LinkList? header = records.Count > 0 ? Header(file, records[0], work) : null;
        LinkList list = header ?? new(file, work);
        list.MayHoldDistances = true;
        HashSet<string> targets = [.. records.Select(record => record.Cells.ElementAtOrDefault(1) ?? "")];
        foreach (TextRecord record in records.Skip(header is null ? 0 : 1))
        {
            // A site whose id starts with # is also someone's neighbour.
            if (record.IsComment && !targets.Contains(record.Cells[0]))
            {
                continue;
            }

            if (
                record.Cells is not [string from, string to, string text, .. var rest]
                || rest is not ([] or [['#', ..], ..])
                || NumberText.Decimal(text) is not double weight
            )
            {
                throw LinkList.Invalid(file, record.Line, "should have two ids and a weight");
            }

            list.Add(from, to, weight, record.Line);
        }

        return list.SiteCount > list.StatedCount ? throw WrongCount(file, list, records[0]) : list;
    }

    /// <summary>
    /// Whether a file starts as a GAL file or a graph does: a count alone, then that many sites at least.
    /// </summary>
    public static bool IsGraph(SourceFile file, Work work)
    {
        ReadOnlySpan<byte> text = file.Text.Span.TrimStart(" \t\r\n"u8);
        int end = text.IndexOfAny("\r\n"u8);
        return end > 0
            && int.TryParse(text[..end], out int count)
            && !text.ContainsAny(",;|\""u8)
            && Records(file, work) is var records
            && records.Count > count
            && records.Skip(1).FirstOrDefault()?.Cells is [_, var neighbours, .. var inline]
            && Count(neighbours) is int listed
            && (inline is [] || inline.Length == listed);
    }

    private static List<TextRecord> Records(SourceFile file, Work work) =>
        [
            .. new DelimitedText(file.Name, file.Text, ' ')
                .Records(work, strictly: true)
                .Where(record => record.UsedWidth > 0 && record.Cells[0] != "#")
                .SkipWhile(record =>
                    record.IsComment && !(record.Cells is [_, _, var weight] && NumberText.IsNumber(weight))
                )
                .Select(record => record with { Cells = Array.ConvertAll(record.Cells, CellText.Clean) }),
        ];

    private static int? Count(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) ? count : null;

    private static LinkList? Header(SourceFile file, TextRecord record, Work work) =>
        record.Cells switch
        {
            [var text] when Count(text) is int count => new(file, work) { StatedCount = count },
            [var flag, var text, .. var names]
                when Count(text) is int count
                    && (flag == "0" || (Count(flag) is not null && names.Length == 2))
                    && !(names is [_] or [_, ['#', ..]] && NumberText.IsNumber(names[0])) => new(file, work)
            {
                StatedCount = count,
                IdColumn = names is [_, .., not ("unknown" or "Unknown" or "NA") and var column] ? column : null,
            },
            _ => null,
        };

    private static AutoModelsException WrongCount(SourceFile file, LinkList list, TextRecord header) =>
        LinkList.Invalid(
            file,
            header.Line,
            $"counts {Phrase.Count(list.StatedCount ?? 0, "site")}, but the file has {Phrase.Whole(list.SiteCount)}"
        );
}
