using AutoModels.Charts.Drawing;

namespace AutoModels.Charts.Maps.Colours;

/// <summary>The marks of a smooth colour bar, which stand at equal distances along it.</summary>
/// <param name="IsLog">Whether values between two marks are placed by their logarithms.</param>
internal sealed record Graduation(double[] Marks, string[] Labels, bool IsLog)
{
    private const int MostSteps = 7;

    // The marks above 1 of a scale of ratios. Those below are their reciprocals.
    private static readonly double[][] RatioLadders =
    [
        [1.05, 1.1],
        [1.1, 1.25],
        [1.1, 1.25, 1.5],
        [1.25, 1.5, 2],
        [1.5, 2, 3],
        [2, 3, 5],
        [2, 5, 10],
        [3, 10, 30],
    ];

    private static readonly double[][] LogLadders =
    [
        [1, 1.5, 2, 3, 5, 7],
        [1, 2, 5],
        [1, 3],
        [1],
    ];

    public int Steps => Marks.Length - 1;

    public bool IsEven => Math.Abs(Marks[^1] - Marks[^2] - (Marks[1] - Marks[0])) < 0.01 * (Marks[1] - Marks[0]);

    public static Graduation Given(double[] marks, bool isLog) =>
        new(marks, Array.ConvertAll(marks, mark => Phrase.Number(mark, 10)), isLog);

    public static Graduation Linear(double least, double most)
    {
        Axis exact = Axis.Around("", [least, most], margin: 0);
        double step = exact.Step(MostSteps);
        (double Value, string Label)[] ticks = exact.Rounded(step).Ticks(step);
        return ticks.Length < 2
            ? Given([least, most], isLog: false)
            : new([.. ticks.Select(tick => tick.Value)], [.. ticks.Select(tick => tick.Label)], IsLog: false);
    }

    /// <summary>Round numbers that rise by nearly equal ratios, from the finest ladder that needs few steps.</summary>
    public static Graduation Log(double least, double most)
    {
        int first = (int)Math.Floor(Math.Log10(least));
        int decades = (int)Math.Ceiling(Math.Log10(most)) - first;
        double[] Covering(double[] ladder, int stride)
        {
            double[] all =
            [
                .. Enumerable
                    .Range(0, (decades / stride) + 2)
                    .SelectMany(decade => ladder.Select(rung => rung * Math.Pow(10, first + (decade * stride)))),
            ];
            int low = Math.Max(0, Array.FindLastIndex(all, mark => mark <= least));
            int high = Math.Max(low + 1, Array.FindIndex(all, mark => mark >= most));
            return all[low..(high + 1)];
        }

        double[] marks = LogLadders
            .Select(ladder => Covering(ladder, 1))
            .FirstOrDefault(all => all.Length <= MostSteps + 1)
            ?? Covering([1], (decades / MostSteps) + 1);
        return Given(marks, isLog: true);
    }

    /// <summary>Marks on which a half and a double lie equally far from 1.</summary>
    /// <param name="reach">The greatest ratio, or reciprocal of one, that is to be covered.</param>
    public static Graduation Ratios(double reach)
    {
        double stride = Math.Pow(10, Math.Ceiling(Math.Log10(reach) / 2));
        double[] above = Array.Find(RatioLadders, ladder => ladder[^1] >= reach) ?? [stride, stride * stride];
        double[] below = [.. above.Reverse().Select(ratio => 1 / ratio)];
        return new(
            [.. below, 1, .. above],
            [.. below.Select(mark => Phrase.Number(mark, 2)), "1", .. above.Select(mark => Phrase.Number(mark, 3))],
            IsLog: true
        );
    }

    /// <summary>The same marks, with a sign on either end that values lie beyond.</summary>
    public Graduation OpenedFor(double[] values)
    {
        double slack = 1e-6 * (Marks[1] - Marks[0]);
        string[] labels = [.. Labels];
        labels[0] = (Array.Exists(values, value => value < Marks[0] - slack) ? "<" : "") + labels[0];
        labels[^1] = (Array.Exists(values, value => value > Marks[^1] + slack) ? ">" : "") + labels[^1];
        return this with { Labels = labels };
    }

    /// <summary>Where a value lies, from 0 at the first mark to 1 at the last.</summary>
    public double Share(double value)
    {
        int step = 0;
        while (step < Steps - 1 && value >= Marks[step + 1])
        {
            step++;
        }

        double low = Marks[step];
        double high = Marks[step + 1];
        double inside = Math.Clamp(value, low, high);
        double part = IsLog ? Math.Log(inside / low) / Math.Log(high / low) : (inside - low) / (high - low);
        return (step + part) / Steps;
    }

    /// <summary>The name of each stretch between two marks.</summary>
    public IEnumerable<string> StepLabels() => Labels.Zip(Labels.Skip(1), (from, to) => from[0] == '<'
                ? $"under {to.TrimStart('>')}"
            : to[0] == '>' ? $"{from} or more"
            : $"{from} to {to}");
}
