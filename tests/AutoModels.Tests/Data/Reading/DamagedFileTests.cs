using System.IO.Compression;
using System.Text;
using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.Neighbourhoods.Files;

namespace AutoModels.Tests.Data.Reading;

/// <summary>A damaged file must give a result or one of the product's own errors, and nothing else.</summary>
public sealed class DamagedFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    private static byte[] Mutated(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        ReadOnlySpan<byte> telling = ",;\t \n\r\"#.-'09eE_\0"u8;
        for (int count = random.Next(1, 6); count > 0 && bytes.Count > 0; count--)
        {
            int at = random.Next(bytes.Count),
                length = Math.Min(random.Next(1, 25), bytes.Count - at);
            byte value = random.Next(4) == 0 ? (byte)random.Next(256) : telling[random.Next(telling.Length)];
            switch (random.Next(12))
            {
                case < 4:
                    bytes[at] = value;
                    break;
                case < 7:
                    bytes.Insert(at, value);
                    break;
                case < 9:
                    bytes.RemoveRange(at, length);
                    break;
                case < 11:
                    bytes.InsertRange(at, bytes.GetRange(at, length));
                    break;
                default:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
            }
        }

        return [.. bytes];
    }

    private void Survive(string name, int count, Func<Random, byte[]> damage, Action<string> read)
    {
        int results = 0;
        for (int seed = 0; seed < count; seed++)
        {
            byte[] content = damage(new(seed));
            Exception? error = Record.Exception(() => read(folder.Write(name, content)));
            results += error is null ? 1 : 0;
            if (error is not (null or AutoModelsException))
            {
                Assert.Fail($"Seed {seed}: {error}\n{Encoding.Latin1.GetString(content)}");
            }
        }

        Assert.InRange(results, 1, count - 1);
    }

    private static void ReadTable(string path, ReadOptions options)
    {
        SpatialData table = TableReader.Read(path, options, new());
        Assert.All(table.Columns, column => Assert.Equal(table.SiteCount, table.GetColumn(column.Name).Length));
        Assert.Equal(table.SiteCount, table.Grid?.SiteCount ?? table.SiteCount);
    }

    [Theory]
    [InlineData(
        "t.csv",
        "id,x,y,cover,seen\n01,0,0,1.5,yes\n02,1,0,NA,no\n03,0,1,\"2,000.5\",no\n04,1,1,-3,yes\nTotal,2,2,9,\n",
        DataLayout.Table
    )]
    [InlineData(
        "t.csv",
        "sep=;\r\nTitle\r\n# note\r\nlon;lat;wood\r\n-3,1;57,1;\"é \"\"a\"\"\"\r\n-3,2;57,1;b\r\n;;\r\n-3,1;57,2;c\r\n",
        DataLayout.Table
    )]
    [InlineData("t.txt", "\"x\" \"y\" \"v\"\n\"1\"  0 0 1e3\n\"2\"  5 0 2\n\"3\"  0 5 3\n", DataLayout.Table)]
    [InlineData("m.csv", ",10,20,30\n50,1,,0\n40,NA,1,1\n30,0,0,1\n", DataLayout.Matrix)]
    [InlineData("m.txt", "a b c\nY N N\nN N Y\n", DataLayout.Matrix)]
    [InlineData(
        "g.asc",
        "ncols 3\nnrows 2\nxllcorner 0.5\nyllcenter 10\ncellsize 2\nNODATA_value -9\n1 2 -9\n4.5 5 6\n",
        DataLayout.Table
    )]
    public void Tables(string name, string text, DataLayout layout) =>
        Survive(
            name,
            500,
            random => Mutated((random.Next(8) == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(text), random),
            path => ReadTable(path, new() { Layout = layout })
        );

    [Fact]
    public void TablesWithoutAHeader() =>
        Survive(
            "t.txt",
            400,
            random => Mutated("# traps\nA1 0 0 0110\nA2 5 0 1111\nB1 0 5 0011\n"u8.ToArray(), random),
            path => ReadTable(path, new() { Header = ["id", "x", "y"], PadsShortRows = true })
        );

    [Theory]
    [InlineData("w.gal", "0 4 layer id\n1 2\n2 3\n2 1\n1\n3 1\n1\n4 0\n\n")]
    [InlineData("w.gwt", "0 4 layer id\n1 2 0.5\n2 1 0.5\n3 1 2\n1 3 2\n")]
    [InlineData("w.csv", "from,to,weight\n1,2,0.5\n2,1,0.5\n3,1,2\n4,,\n")]
    [InlineData("w.csv", ",1,2,3,4\n1,0,1,1,0\n2,1,0,0,0\n3,1,0,0,0\n4,0,0,0,0\n")]
    public void Weights(string name, string text)
    {
        SpatialData sites = folder.Read("id,cases\n1,5\n2,3\n3,0\n4,1\n");
        Survive(
            name,
            400,
            random => Mutated(Encoding.UTF8.GetBytes(text), random),
            path =>
            {
                WeightReader.Read(path, null, new(), new()).ToWeights(null, undirected: true, binary: false);
                WeightReader.Read(path, null, new(), new()).ToWeights(sites, undirected: false, binary: false);
            }
        );
    }

    [Fact]
    public void Workbooks()
    {
        byte[] book = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "plots.xlsx"));
        byte[] WithDamagedPart(Random random)
        {
            var copy = new MemoryStream();
            copy.Write(book);
            using (var archive = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
            {
                using Stream part = (
                    random.Next(2) == 0
                        ? archive.GetEntry("xl/worksheets/sheet1.xml")!
                        : archive.Entries[random.Next(archive.Entries.Count)]
                ).Open();
                byte[] content = new byte[part.Length];
                part.ReadExactly(content);
                part.SetLength(0);
                part.Write(Mutated(content, random));
            }

            return copy.ToArray();
        }

        Survive(
            "b.xlsx",
            200,
            random => random.Next(3) == 0 ? Mutated(book, random) : WithDamagedPart(random),
            path => ReadTable(path, new())
        );
    }
}
