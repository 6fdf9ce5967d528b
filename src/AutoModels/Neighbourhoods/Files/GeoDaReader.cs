using System.Globalization;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Reading.Delimited;

namespace AutoModels.Neighbourhoods.Files;

/// <summary>Reads GAL and GWT files. Their header is a count of sites, or "0 count layer idColumn".</summary>
internal static class GeoDaReader
{
    public static LinkList ReadGal(SourceFile file, Work work)
    {
        List<TextRecord> records = Records(file, work);
        LinkList list =
            records.Count > 0 && Header(file, records[0]) is { } header
                ? header
                : throw LinkList.Invalid(
                    file,
                    records.FirstOrDefault()?.Line ?? 1,
                    "is not a GAL header, which gives the number of sites"
                );
        list.NamesIslands = true;

        // The sites come first, so that a neighbour that has no entry of its own shows.
        List<(string Id, TextRecord Neighbours)> entries = [];
        for (int at = 1; at < records.Count; at++)
        {
            TextRecord entry = records[at];
            if (entry.Cells is not [string id, string text] || Count(text) is not int count || list.Has(id))
            {
                throw LinkList.Invalid(file, entry.Line, "should have a new site's id and its number of neighbours");
            }

            list.Site(id, entry.Line);
            if (count > 0)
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
        LinkList? header = records.Count > 0 ? Header(file, records[0]) : null;
        LinkList list = header ?? new(file);
        foreach (TextRecord record in records.Skip(header is null ? 0 : 1))
        {
            if (
                record.Cells is not [string from, string to, string text]
                || NumberText.Decimal(text) is not double weight
            )
            {
                throw LinkList.Invalid(file, record.Line, "should have two ids and a weight");
            }

            list.Add(from, to, weight, record.Line);
        }

        return list.SiteCount > list.StatedCount ? throw WrongCount(file, list, records[0]) : list;
    }

    private static List<TextRecord> Records(SourceFile file, Work work) =>
        [
            .. new DelimitedText(file.Name, file.Text, ' ')
                .Records(work, strictly: true)
                .Where(record => record.UsedWidth > 0 && record.Cells[0] != "#")
                .Select(record => record with { Cells = Array.ConvertAll(record.Cells, CellText.Clean) }),
        ];

    private static int? Count(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) ? count : null;

    private static LinkList? Header(SourceFile file, TextRecord record) =>
        record.Cells switch
        {
            [var text] when Count(text) is int count => new(file) { StatedCount = count },
            ["0", var text, .. var names]
                when Count(text) is int count && !(names is [var weight] && NumberText.IsNumber(weight)) => new(file)
            {
                StatedCount = count,
                IdColumn = names is [_, .., var column] ? column : null,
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
