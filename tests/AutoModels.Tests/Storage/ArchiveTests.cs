using System.Text;
using System.Text.Json.Nodes;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Storage;

namespace AutoModels.Tests.Storage;

public class ArchiveTests
{
    private static readonly SpatialData Table = RandomGrids.Ragged(new(1), 3);
    private static readonly NeighbourhoodWeight Weights = NeighbourhoodTemplate
        .FirstOrder()
        .WeightsFor(Table, null, new());

    [Fact]
    public void AwkwardValuesComeBackBitForBit()
    {
        double[] numbers =
        [
            double.NaN,
            double.PositiveInfinity,
            double.Epsilon,
            double.MaxValue,
            0.1 + 0.2,
            Math.Pow(2, -25),
            Math.Pow(2, -958),
            Math.Pow(2, 60),
        ];
        string[] texts = ["<b>&\"", null, "", "\0\n", "Ø雪😀", "NaN", "\\u0041", " "];
        var table = new SpatialData("t", [Column.OfNumbers("n", numbers), Column.OfTexts("t", texts)], new(Id: "t"));
        var loaded = (SpatialData)Read(Write(table));
        Assert.Equal(numbers, loaded.Numbers("n"));
        Assert.Equal(texts, loaded.Column("t").Texts);
        Assert.Equal(table.Roles, loaded.Roles);
    }

    [Fact]
    public void AChangedByteIsRefusedOrChangesNothing()
    {
        byte[] clean = Write(Weights);
        var random = new RandomSource(1);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            byte[] changed = [.. clean];
            changed[random.Next(changed.Length)] = (byte)(trial % 2 == 0 ? '0' + random.Next(10) : random.Next(256));
            try
            {
                Assert.Equal(clean, Write(Read(changed)));
            }
            catch (AutoModelsException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 200, 400);
    }

    [Theory]
    [InlineData("\"kind\": \"NeighbourhoodWeight\"", "\"kind\": \"System.IO.FileInfo\"")]
    [InlineData("\"origin\": {", "\"origin\": { \"$type\": \"System.IO.FileInfo\",")]
    [InlineData("\"neighbours\": [", "\"neighbours\": [9999")]
    [InlineData("\"sites\": 0", "\"sites\": 7")]
    public void AFileWithASoundChecksumStillCannotNameATypeOrLeaveItsBounds(string before, string after)
    {
        string text = Encoding.UTF8.GetString(Write(Weights));
        Assert.Contains(before, text, StringComparison.Ordinal);
        JsonNode forged = JsonNode.Parse(text.Replace(before, after, StringComparison.Ordinal));
        forged["checksum"] = JsonChecksum.Of(Encoding.UTF8.GetBytes(forged["content"].ToJsonString()), new());
        AutoModelsException error = Assert.Throws<AutoModelsException>(() =>
            Read(Encoding.UTF8.GetBytes(forged.ToJsonString()))
        );
        Assert.Equal("DamagedFitFile", error.Id);
        Assert.DoesNotContain("checksum", error.Message, StringComparison.Ordinal);
    }

    private static byte[] Write(object item)
    {
        using var stream = new MemoryStream();
        Archive.Write(stream, [item], new());
        return stream.ToArray();
    }

    private static object Read(byte[] bytes) => Archive.Read(new MemoryStream(bytes), "the test", new()).Single();
}
