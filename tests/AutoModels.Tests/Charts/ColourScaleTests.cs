using System.Globalization;
using AutoModels.Charts;
using AutoModels.Charts.Drawing;
using AutoModels.Charts.Maps.Colours;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Data.Grids;

namespace AutoModels.Tests.Charts;

public class ColourScaleTests
{
    private const int Sites = 400;

    [Theory]
    [InlineData(null)]
    [InlineData(MapScale.Linear)]
    [InlineData(MapScale.Log)]
    [InlineData(MapScale.Quantile)]
    public void EveryValueLiesInTheClassThatItsLabelNames(MapScale? asked)
    {
        var random = new Random(3);
        for (int trial = 0; trial < 200; trial++)
        {
            double[] values = Skewed(random, trial);
            var scale = new ColourScale(Layer(values) with { Scale = ScaleRequest.Of(asked, []) }, 1, shades: 1);
            string[] labels = scale.Labels ?? [.. scale.Bar!.StepLabels()];
            Assert.Equal(labels.Length, scale.Colours.Distinct().Count());
            foreach (double value in values)
            {
                (double low, double high) = Ends(labels[scale.Level(value)]);

                // The least and greatest values are rounded in the labels of the outer classes.
                Assert.InRange(value, low * 0.95, high * 1.05);
            }
        }
    }

    [Fact]
    public void TheDefaultScaleDoesNotGiveMostDistinctValuesOneColour()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 200; trial += 2)
        {
            double[] values = Skewed(random, trial);
            var scale = new ColourScale(Layer(values), 1, shades: 1);
            Assert.InRange(values.CountBy(scale.Level).Max(level => level.Value), 1, 0.7 * Sites);
        }
    }

    [Fact]
    public void ARatioAndItsReciprocalLieEquallyFarFromTheMiddle()
    {
        foreach (double reach in new[] { 1.02, 1.3, 2.5, 8, 25, 4000 })
        {
            var bar = Graduation.Ratios(reach);
            Assert.Equal(0.5, bar.Share(1), 1e-12);
            Assert.Equal(1, bar.Share(reach) + bar.Share(1 / reach), 1e-12);
            Assert.True(bar.Marks[^1] >= reach);
        }
    }

    [Fact]
    public void WrappedTextKeepsEveryWordWithinItsRoom()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 200; trial++)
        {
            string[] words =
            [
                .. Enumerable.Range(0, 40).Select(_ => new string("Wil"[random.Next(3)], random.Next(1, 9))),
            ];
            string[] lines = [.. TextFlow.Lines(string.Join(' ', words), 296)];
            Assert.Equal(words, lines.SelectMany(line => line.Split(' ')));
            Assert.All(lines, line => Assert.InRange(Sheet.Measure(line), 0, 296.001));
        }
    }

    private static MapLayer Layer(double[] values) => new(BlankGrid.Rectangle(20, 20, 1), "v", values);

    // Odd trials are counts, of which many are 0.
    private static double[] Skewed(Random random, int trial)
    {
        double unit = Math.Pow(10, random.Next(-9, 9));
        double skew = 0.2 + (4 * random.NextDouble());
        double Draw() => Math.Pow(-Math.Log(random.NextDouble()), skew);
        return [.. Enumerable.Range(0, Sites).Select(_ => trial % 2 == 0 ? unit * Draw() : Math.Floor(3 * Draw()))];
    }

    private static (double Low, double High) Ends(string label)
    {
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        return label.Split(' ') switch
        {
            ["under", var high] => (0, Number(high)),
            [var low, "or", "more"] => (Number(low), double.PositiveInfinity),
            [var low, "to", var high] => (Number(low), Number(high)),
            _ => (Number(label), Number(label)),
        };
    }
}
