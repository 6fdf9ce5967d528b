using System.Globalization;
using System.Text;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Reading.Delimited;

namespace AutoModels.Tests.Data.Reading;

public sealed class CellReadingTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    private Column Read(string cells, ReadOptions? options = null) =>
        folder
            .Read("n\tv\n" + string.Concat(cells.Split('|').Select((cell, row) => $"{row}\t{cell}\n")), options)
            .Column("v");

    [Fact]
    public void NumbersAreTheNearestDoubles()
    {
        var random = new Random(1);
        for (int i = 0; i < 50_000; i++)
        {
            string text = ((random.NextDouble() - 0.3) * Math.Pow(10, random.Next(-8, 19))).ToString(
                $"{"FGE"[i % 3]}{random.Next(0, 19)}",
                CultureInfo.InvariantCulture
            );
            NumberText.Read(Encoding.UTF8.GetBytes(text), out double value);
            Assert.True(double.Parse(text, CultureInfo.InvariantCulture) == value, text);
        }
    }

    [Theory]
    [InlineData("1,234.5|1,234|12", new[] { 1234.5, 1234, 12 })]
    [InlineData("1.234,5|1.234|12", new[] { 1234.5, 1234, 12 })]
    [InlineData("1,234,567|-1,001", new[] { 1234567.0, -1001 })]
    [InlineData("0,125|1,250", new[] { 0.125, 1.25 })]
    [InlineData("1.250|3.125", new[] { 1.25, 3.125 })]
    [InlineData("1 234,5|1\u202F000|2'500", new[] { 1234.5, 1000, 2500 })]
    [InlineData("\u22121.5|+2|1E-3|.5|5.|\u00A07", new[] { -1.5, 2, 0.001, 0.5, 5, 7 })]
    [InlineData(
        "1,5E+2|NA|n/a|#N/A|.||NULL|NaN",
        new[] { 150, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN }
    )]
    [InlineData("Yes|no|Y|0|PRESENT|absent|NA", new[] { 1, 0, 1, 0, 1, 0, double.NaN })]
    [InlineData("FALSE|false", new[] { 0.0, 0 })]
    public void CellsReadAsNumbers(string cells, double[] expected) => Assert.Equal(expected, Read(cells).Numbers);

    [Theory]
    [InlineData("F|M|F")]
    [InlineData("T|F|T")]
    [InlineData("N|N|N")]
    [InlineData("N|S|N")]
    [InlineData("Na|K|Ca")]
    [InlineData("yes|no|maybe")]
    [InlineData("007|7|12")]
    [InlineData("12345678901234567|12345678901234568")]
    [InlineData("1.2.2020|3.4.2020")]
    [InlineData("'s-Hertogenbosch|A|B")]
    public void CellsStayTextAndMakeAFactor(string cells)
    {
        Column column = Read(cells);
        Assert.Equal(cells.Split('|'), column.Texts);
        Assert.Null(column.StrayRow);
    }

    [Theory]
    [InlineData("1.5|2.5|approx 3|4", 2)]
    [InlineData("1.5|2,5|3.5", 1)]
    [InlineData("1|Inf|3", 1)]
    [InlineData("1|1e999|3", 1)]
    [InlineData("3|no|7", 1)]
    [InlineData("0|?|?|?|?|1", 1)]
    [InlineData("1.5|12,34.5|2.5", 1)]
    public void AStrayCellDoesNotMakeAFactor(string cells, int row) => Assert.Equal(row, Read(cells).StrayRow);

    [Fact]
    public void OtherColumnsOrTheCultureSettleAThousand()
    {
        Assert.Equal("AmbiguousNumber", Assert.Throws<AutoModelsException>(() => Read("1,234|5,678")).Id);
        Assert.Equal([1234, 5678], Read("1,234|5,678", new() { Culture = CultureInfo.InvariantCulture }).Numbers);
        Assert.Equal([1234], folder.Read("a;b\n1.234;0,5\n").Numbers("a"));
        Assert.Equal([1.234], folder.Read("a;b\n1,234;0,5\n").Numbers("a"));
        Assert.Equal([1234], folder.Read("a,b\n\"1,234\",0.5\n").Numbers("a"));
        Assert.Contains("-Culture", Assert.Single(folder.Read("a;b\n1.234;5\n").Warnings));
    }

    [Fact]
    public void MissingCodesMatchAsWordsAndAsNumbers()
    {
        Assert.Equal(
            [1.5, double.NaN, double.NaN, double.NaN],
            Read("1.5|-9999.0|?|-9999", new() { MissingValues = ["-9999", "?"] }).Numbers
        );
        Assert.Empty(folder.Read("a,b\n999,-9999\n998,-9000\n").Warnings);
        Assert.Equal(2, folder.Read("a,b\n999,-9999\n12,3\n").Warnings.Length);
    }

    [Fact]
    public void AFileWithoutAHeaderTakesTheNamesGiven()
    {
        const string Text = "# Detector locations\r\n# Detector  x  y\r\n01 -15  20 0011\r\n# moved\r\n 1 -15 30\r\n";
        SpatialData table = folder.Read(
            Text,
            new()
            {
                Header = ["trap", "x", "y"],
                TextColumns = ["TRAP", "Column4"],
                PadsShortRows = true,
            }
        );
        Assert.Null(TableOutline.Of(SourceFile.Load(folder.PathOf("table.csv"), new(), new()), new()).Header);
        Assert.Equal(["01", "1"], table.Column("trap").Texts);
        Assert.Equal(["0011", null], table.Column("Column4").Texts);
        Assert.Equal([20, 30], table.Numbers("y"));
        Assert.Equal([3, 5], table.Lines);
    }

    [Theory]
    [InlineData("x,y,a\n1,2,3\n4,5\n6,7,8\n", "RaggedRow", "Line 3")]
    [InlineData("x,y,a\n1,2,3\n4,5,6,5\n6,7,8\n", "RaggedRow", "Line 3")]
    [InlineData("x,y,a\n1,2,3,5\n1,3,4,5\n2,2,6,5\n", "RaggedRow", "Line 2")]
    [InlineData("x,y,a\n1,2,\"oak\n4,5,ash\n6,7,elm\n", "UnclosedQuote", "line 2")]
    [InlineData("x,y,x\n1,2,3\n", "DuplicateColumn", "'x'")]
    [InlineData("1,2,3\n4,5,6\n", "NoHeader", "-Layout Matrix")]
    [InlineData("1,NA,.\n4,5,6\n7,8,9\n", "NoHeader", "-Header")]
    [InlineData("lon,lat\n346000,798000\n", "InvalidDegrees", "-Planar")]
    [InlineData("x,y\n", "NoRows", "table.csv")]
    [InlineData("", "NoRows", "table.csv")]
    [InlineData("%PDF-1.4\n", "UnsupportedFormat", "PDF")]
    [InlineData("ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3     \n", "InvalidGrid", "3 cells")]
    [InlineData("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n", "InvalidGrid", "more than")]
    [InlineData("ncols 1000000\nnrows 1000000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1\n", "TooManyRows", "50,000,000")]
    public void AFileThatCouldBeMisreadIsRefused(string text, string id, string mention)
    {
        AutoModelsException error = Assert.Throws<AutoModelsException>(() => folder.Read(text));
        Assert.Equal(id, error.Id);
        Assert.Contains(mention, error.Message);
    }

    [Theory]
    [InlineData("1,2\n3,4\n", new[] { 0.0, 1, 0, 1 }, new[] { 1.0, 1, 0, 0 })]
    [InlineData("a,b\n1,2\n3,4\n", new[] { 0.0, 1, 0, 1 }, new[] { 1.0, 1, 0, 0 })]
    [InlineData("r1,1,2\nr2,3,4\n", new[] { 0.0, 1, 0, 1 }, new[] { 1.0, 1, 0, 0 })]
    [InlineData("\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",3,4\n", new[] { 0.0, 1, 0, 1 }, new[] { 1.0, 1, 0, 0 })]
    [InlineData("V1 V2\nA 1 2\nB 3 4\n", new[] { 0.0, 1, 0, 1 }, new[] { 1.0, 1, 0, 0 })]
    [InlineData(";10;20\n50;1;2\n40;3;4\n", new[] { 10.0, 20, 10, 20 }, new[] { 50.0, 50, 40, 40 })]
    [InlineData("Nests\n,,1\n2,,3\n,,\n,4,\n", new[] { 2.0, 0, 2, 1 }, new[] { 3.0, 2, 2, 0 })]
    public void AMatrixHasItsTopRowToTheNorth(string text, double[] x, double[] y)
    {
        SpatialData table = folder.Read(text, new() { Layout = DataLayout.Matrix }, "nests.csv");
        Assert.Equal([1, 2, 3, 4], table.Numbers("nests"));
        Assert.Equal(x, table.Numbers("x"));
        Assert.Equal(y, table.Numbers("y"));
    }

    [Theory]
    [InlineData(",", 20_001, "TooManyColumns")]
    [InlineData("a", 16_000_001, "LineTooLong")]
    [InlineData("\n", 50_000_002, "TooManyRows")]
    public void AFilePastALimitIsRefusedBeforeItIsHeld(string piece, int count, string id)
    {
        byte[] content = new byte[count];
        Array.Fill(content, (byte)piece[0]);
        string path = folder.Write("large.csv", content);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(id, Assert.Throws<AutoModelsException>(() => TableReader.Read(path, new(), new())).Id);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
    }

    [Theory]
    [InlineData("\n", "")]
    [InlineData("\r\n", "")]
    [InlineData("\n", "\"")]
    public void ALargeFileKeepsItsRowsAndLinesInOrder(string newLine, string quote)
    {
        // Every thousandth line is blank or a comment.
        int[] lines = [.. Enumerable.Range(2, 150_000).Where(line => line % 1000 != 0)];
        string text =
            "line,half,word"
            + string.Concat(
                Enumerable
                    .Range(2, 150_000)
                    .Select(line =>
                        newLine
                        + (
                            line % 1000 != 0 ? $"{line},{line / 2}.{line % 2 * 5},{quote}site {line}{quote}"
                            : line % 2000 == 0 ? "# note"
                            : ""
                        )
                    )
            );
        SpatialData table = folder.Read(text);
        Assert.True(lines.SequenceEqual(table.Lines!));
        Assert.True(lines.Select(line => line / 2.0).SequenceEqual(table.Numbers("half")));
        Assert.True(lines.Select(line => $"site {line}").SequenceEqual(table.Column("word").Texts));
        Assert.Contains(
            "Line 150002 ",
            Assert.Throws<AutoModelsException>(() => folder.Read(text + newLine + "1,2")).Message
        );
    }

    [Fact]
    public void MemoryGrowsWithTheRowsAndNoFaster()
    {
        long Allocated(int rows)
        {
            string path = folder.Write(
                "rows.csv",
                Encoding.UTF8.GetBytes(
                    "x,y,u\n"
                        + string.Concat(Enumerable.Range(0, rows).Select(row => $"{row % 100},{row / 100},0.{row}\n"))
                )
            );
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(rows, TableReader.Read(path, new(), new()).SiteCount);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // Three doubles, their forms, a line number and the text itself come to about 50 bytes a row.
        Assert.InRange(Allocated(200_000) - Allocated(20_000), 0, 60 * 180_000);
    }
}
