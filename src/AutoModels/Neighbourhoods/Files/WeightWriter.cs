using System.Globalization;
using AutoModels.Data.Joining;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Writing;
using CsvHelper;

namespace AutoModels.Neighbourhoods.Files;

/// <summary>Writes weights with their sites' ids, or with their locations where the table has no ids.</summary>
internal sealed class WeightWriter
{
    private readonly NeighbourhoodWeight weights;
    private readonly string[] ids;
    private readonly Work work;

    private WeightWriter(NeighbourhoodWeight weights, Work work)
    {
        (this.weights, this.work) = (weights, work);
        ids = (weights.Sites.IdColumn is null ? SiteIds.OfLocations(weights.Sites) : SiteIds.Of(weights.Sites)).Ids;
    }

    public static void Write(NeighbourhoodWeight weights, string path, WeightFormat format, Work work)
    {
        var writer = new WeightWriter(weights, work);
        writer.Check(format);
        if (format is WeightFormat.Gal or WeightFormat.Gwt)
        {
            WholeFile.WriteText(path, text => writer.WriteGeoDa(text, format), work);
            return;
        }

        WholeFile.Write(
            path,
            stream =>
            {
                using CsvWriter table = TableWriter.Open(stream);
                (format == WeightFormat.Matrix ? writer.WriteMatrix : (Action<CsvWriter>)writer.WriteEdges)(table);
            },
            work
        );
    }

    private static bool IsOneWord(string id) =>
        id != "#" && !id.Any(letter => char.IsWhiteSpace(letter) || letter == '"') && CellText.Clean(id) == id;

    private void Check(WeightFormat format)
    {
        if (format == WeightFormat.Gal && Array.Exists(weights.Matrix.Weights, weight => weight != 1))
        {
            throw Errors.BadArgument(
                "WeightsNotBinary",
                "A GAL file lists neighbours without weights, and these weights are not all 1. "
                    + "Write a .gwt file or an edge list."
            );
        }

        if (format is WeightFormat.Gal or WeightFormat.Gwt && Array.Find(ids, id => !IsOneWord(id)) is { } spaced)
        {
            throw Errors.BadData(
                "IdNotWritable",
                $"The id '{spaced}' has a space or a quote, which GAL and GWT files cannot hold. "
                    + "Write an edge list, or use other ids."
            );
        }

        if (format == WeightFormat.Matrix && ids.Length > Limits.MatrixFileSites)
        {
            throw Errors.OverLimit(
                "TooManyCells",
                $"A matrix of {Phrase.Count(ids.Length, "site")} is over the limit of "
                    + $"{Phrase.Whole(Limits.MatrixFileSites)}. Write a .gwt file or an edge list."
            );
        }
    }

    private IEnumerable<(string Id, (int Neighbour, double Weight)[] Links)> Sites()
    {
        for (int site = 0; site < ids.Length; site++)
        {
            work.Report("Writing weights", site, ids.Length);
            yield return (ids[site], [.. weights.Matrix.EntriesOf(site).Order()]);
        }
    }

    private void WriteGeoDa(TextWriter text, WeightFormat format)
    {
        text.WriteLine(
            $"0 {Phrase.Exact(ids.Length)} sites "
                + $"{weights.Sites.IdColumn switch { null => "location", var name => IsOneWord(name) ? name : "id" }}"
        );
        foreach ((string id, (int Neighbour, double Weight)[] links) in Sites())
        {
            text.Write(
                format == WeightFormat.Gal
                    ? $"{id} "
                        + $"{Phrase.Exact(links.Length)}\n{string.Join(' ', links.Select(link => ids[link.Neighbour]))}\n"
                    : string.Concat(
                        links.Select(link =>
                            $"{id} {ids[link.Neighbour]} {link.Weight.ToString(CultureInfo.InvariantCulture)}\n"
                        )
                    )
            );
        }
    }

    // An island gets a row with no neighbour.
    private void WriteEdges(CsvWriter table)
    {
        void Row(params string[] cells)
        {
            Array.ForEach(cells, cell => TableWriter.WriteText(table, cell));
            table.EndRecord();
        }

        Row("from", "to", "weight");
        foreach ((string id, (int Neighbour, double Weight)[] links) in Sites())
        {
            Array.ForEach(links, link =>
                Row(id, ids[link.Neighbour], link.Weight.ToString(CultureInfo.InvariantCulture))
            );
            if (links.Length == 0)
            {
                Row(id, "", "");
            }
        }
    }

    private void WriteMatrix(CsvWriter table)
    {
        Array.ForEach(["", .. ids], id => TableWriter.WriteText(table, id));
        table.EndRecord();
        foreach ((string id, (int Neighbour, double Weight)[] links) in Sites())
        {
            double[] row = new double[ids.Length];
            Array.ForEach(links, link => row[link.Neighbour] = link.Weight);
            TableWriter.WriteText(table, id);
            Array.ForEach(row, weight => table.WriteField(weight, ""));
            table.EndRecord();
        }
    }
}
