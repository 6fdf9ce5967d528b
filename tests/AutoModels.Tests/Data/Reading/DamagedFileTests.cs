using System.IO.Compression;
using System.Text;
using AutoModels.Data;
using AutoModels.Data.Projections;
using AutoModels.Data.Reading;
using AutoModels.Data.Writing.Gis;
using AutoModels.Neighbourhoods.Files;

namespace AutoModels.Tests.Data.Reading;

/// <summary>A damaged file must give a result or one of the product's own errors, and nothing else.</summary>
public sealed class DamagedFileTests : IDisposable
{
    private const long MostBytes = 300_000_000;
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

    // A binary file seldom survives a shift of its bytes, so most damage is done in place, where it reaches the counts.
    private static byte[] Overwritten(byte[] original, Random random)
    {
        if (random.Next(6) == 0)
        {
            return random.Next(2) == 0 ? Mutated(original, random) : original[..random.Next(original.Length)];
        }

        byte[] bytes = [.. original];
        int[] written =
        [
            .. Enumerable
                .Range(0, bytes.Length)
                .Where(at => original.AsSpan(Math.Max(0, at - 3)..(at + 1)).ContainsAnyExcept((byte)0)),
        ];
        for (int count = random.Next(1, 4); count > 0; count--)
        {
            bytes[written[random.Next(written.Length)]] = random.GetItems<byte>(
                [0, 1, 0x7F, 0xFF, (byte)random.Next(256)],
                1
            )[0];
        }

        return bytes;
    }

    private static byte[] Sample(string name) => File.ReadAllBytes(TestFiles.PathOf($"data/gis/{name}"));

    private static SpatialData SampleTable(string name) =>
        TableReader.Read(TestFiles.PathOf($"data/gis/{name}"), new(), new());

    private void Survive(string name, int count, Func<Random, byte[]> damage, Action<string> read)
    {
        int results = 0;
        for (int seed = 0; seed < count; seed++)
        {
            byte[] content = damage(new(seed));
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => read(folder.Write(name, content)));
            Assert.True(
                GC.GetAllocatedBytesForCurrentThread() - allocated < MostBytes,
                $"Seed {seed} took too much memory."
            );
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
        SpatialData table = TableReader.Read(path, options, new(threads: 1));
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

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void GeoTiffs(bool inStrips, bool isCut)
    {
        GeoTiffWriter.Write(SampleTable("heights.tif"), null, folder.PathOf("strips.tif"), [], new());
        byte[] image = inStrips ? File.ReadAllBytes(folder.PathOf("strips.tif")) : Sample("heights.tif");
        var options = new ReadOptions { Within = isCut ? SampleTable("parcels.geojson") : null };
        Survive("r.tif", 600, random => Overwritten(image, random), path => ReadTable(path, options));
    }

    [Theory]
    [InlineData(".shp")]
    [InlineData(".dbf")]
    [InlineData(".prj")]
    public void Shapefiles(string damaged)
    {
        foreach (string part in new[] { ".shp", ".dbf", ".prj", ".cpg" })
        {
            folder.Write("p" + part, Sample("parcels" + part));
        }

        // A system that cannot be read is only a warning, until something has to be converted.
        Survive(
            "p" + damaged,
            400,
            random => Overwritten(Sample("parcels" + damaged), random),
            _ => Reprojection.ToUtm(TableReader.Read(folder.PathOf("p.shp"), new(), new(threads: 1)), new())
        );
    }

    [Fact]
    public void ZippedShapefiles()
    {
        var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create))
        {
            foreach (string part in new[] { "parcels.shp", "parcels.dbf" })
            {
                using Stream entry = archive.CreateEntry(part).Open();
                entry.Write(Sample(part));
            }
        }

        Survive("p.zip", 300, random => Overwritten(zip.ToArray(), random), path => ReadTable(path, new()));
    }

    [Fact]
    public void GeoPackages()
    {
        GeoPackageWriter.Write(SampleTable("parcels.geojson"), folder.PathOf("parcels.gpkg"), [], new());
        byte[] package = File.ReadAllBytes(folder.PathOf("parcels.gpkg"));
        Survive("p.gpkg", 600, random => Overwritten(package, random), path => ReadTable(path, new()));
    }

    [Fact]
    public void GeoJson() =>
        Survive("p.geojson", 600, random => Mutated(Sample("parcels.geojson"), random), path => ReadTable(path, new()));

    [Fact]
    public void ColumnsOfWkt()
    {
        byte[] text = Encoding.UTF8.GetBytes(
            "WKT,n\n\"POLYGON ((0 0,9 0,9 9,0 9,0 0),(2 2,2 4,4 4,2 2))\",1\n\"MULTIPOLYGON (((9 0,12 0,9 "
                + "9,9 0)))\",2\n"
                + "POINT Z (3 4 5),3\n"
        );
        Survive("p.csv", 600, random => Mutated(text, random), path => ReadTable(path, new()));
    }
}
