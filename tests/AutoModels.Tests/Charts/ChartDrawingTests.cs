using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using AutoModels.Charts.Drawing;
using AutoModels.Charts.Maps;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Data.Grids;

namespace AutoModels.Tests.Charts;

public partial class ChartDrawingTests
{
    [Fact]
    public void TickLabelsReadBackAsTheirPositionsAtAnyScale()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            double span = Math.Pow(10, (24 * random.NextDouble()) - 12),
                low = span * Math.Pow(10, 6 * random.NextDouble()) * (random.NextDouble() - 0.5);
            var axis = new Axis("", low, low + span);
            (double Value, string Label)[] ticks = axis.Ticks(axis.Step(7));
            Assert.InRange(ticks.Length, 2, 8);
            Assert.All(ticks, tick =>
                Assert.Equal(tick.Value, double.Parse(tick.Label, CultureInfo.InvariantCulture), 1e-6 * span)
            );
        }
    }

    [Fact]
    public void APngHoldsItsPixelsAndEndsWithTheStandardChecksum()
    {
        byte[] png = IndexedPng.Encode([0, 1, 2, 2, 1, 0], 3, ["#ff0000", "#0000ff"]);
        int start = png.AsSpan().IndexOf("IDAT"u8);
        using var inflate = new ZLibStream(
            new MemoryStream(png, start + 4, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(start - 4))),
            CompressionMode.Decompress
        );
        using var rows = new MemoryStream();
        inflate.CopyTo(rows);

        Assert.Equal([0, 0, 1, 2, 0, 2, 1, 0], rows.ToArray());
        Assert.EndsWith("49454E44AE426082", Convert.ToHexString(png), StringComparison.Ordinal);
    }

    [Fact]
    public void HalfBlocksInColourShowEveryCellOfAGridAsWideAsTheWindow()
    {
        const int Width = 79,
            Height = 42;
        var random = new Random(2);
        double[] values = [.. Enumerable.Range(0, Width * Height).Select(_ => (double)random.Next(2))];
        string[] lines =
        [
            .. new TerminalMap(
                MapLayer.OfNumbers(BlankGrid.Rectangle(Width, Height, 1), "obs", values),
                colour: true,
                Width,
                Height / 2,
                new Work()
            ).Lines(null),
        ];
        string present = Block().Matches(lines[^1])[^1].Groups[1].Value;

        Assert.Equal((Height / 2) + 2, lines.Length);
        for (int site = 0; site < values.Length; site++)
        {
            int down = Height - 1 - (site / Width);
            Assert.Equal(
                values[site] == 1,
                Block().Matches(lines[1 + (down / 2)])[site % Width].Groups[1 + (down % 2)].Value == present
            );
        }
    }

    [GeneratedRegex(@"38;5;(\d+);48;5;(\d+)m▀")]
    private static partial Regex Block();
}
