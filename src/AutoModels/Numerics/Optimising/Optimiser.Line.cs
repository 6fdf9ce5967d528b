namespace AutoModels.Numerics.Optimising;

// Functions of one number.
internal static partial class Optimiser
{
    /// <summary>Brent's golden-section and parabolic search. It never evaluates the ends of the interval.</summary>
    public static Minimum MinimiseOnLine(
        Func<double, double> function,
        double lower,
        double upper,
        double tolerance,
        Work work
    )
    {
        const double Golden = 0.3819660112501051;
        double best = lower + (Golden * (upper - lower)),
            second = best,
            third = best;
        double bestValue = function(best),
            secondValue = bestValue,
            thirdValue = bestValue,
            step = 0,
            earlierStep = 0;
        for (int iteration = 0; iteration < 200; iteration++)
        {
            work.Report("Maximising the likelihood", iteration, 0);
            double middle = (lower + upper) / 2,
                least = (tolerance / 3) + (1e-12 * Math.Abs(best));
            if (Math.Max(best - lower, upper - best) <= 2 * least)
            {
                return new([best], bestValue, true);
            }

            double r = (best - second) * (bestValue - thirdValue),
                q = (best - third) * (bestValue - secondValue);
            double parabolic = (((best - second) * r) - ((best - third) * q)) / (2 * (q - r));
            if (
                Math.Abs(earlierStep) > least
                && Math.Abs(parabolic) < Math.Abs(earlierStep) / 2
                && best + parabolic > lower
                && best + parabolic < upper
            )
            {
                bool nearEnd = Math.Min(best + parabolic - lower, upper - best - parabolic) < 2 * least;
                earlierStep = step;
                step = nearEnd ? Math.CopySign(least, middle - best) : parabolic;
            }
            else
            {
                earlierStep = (best < middle ? upper : lower) - best;
                step = Golden * earlierStep;
            }

            double trial = best + Math.CopySign(Math.Max(Math.Abs(step), least), step),
                value = function(trial);
            if (value <= bestValue || !double.IsFinite(bestValue))
            {
                (lower, upper) = trial < best ? (lower, best) : (best, upper);
                (third, thirdValue) = (second, secondValue);
                (second, secondValue) = (best, bestValue);
                (best, bestValue) = (trial, value);
                continue;
            }

            (lower, upper) = trial < best ? (trial, upper) : (lower, trial);
            if (value <= secondValue || second == best)
            {
                (third, thirdValue) = (second, secondValue);
                (second, secondValue) = (trial, value);
            }
            else if (value <= thirdValue || third == best || third == second)
            {
                (third, thirdValue) = (trial, value);
            }
        }

        return new([best], bestValue, false);
    }

    /// <summary>
    /// For a function with several minima: it is evaluated at rising points, and searched round the lowest few dips.
    /// </summary>
    public static Minimum MinimiseByScan(
        Func<double, double> function,
        double[] points,
        int dips,
        double tolerance,
        Work work
    )
    {
        double[] values = Array.ConvertAll(points, point => function(point));
        Minimum Refine(int dip) =>
            MinimiseOnLine(
                function,
                points[Math.Max(dip - 1, 0)],
                points[Math.Min(dip + 1, points.Length - 1)],
                tolerance,
                work
            )
                is var inside
            && inside.Value < values[dip]
                ? inside
                : new([points[dip]], values[dip], true);
        return LowestDips(values, dips).DefaultIfEmpty().Select(Refine).MinBy(minimum => minimum.Value)!;
    }

    /// <summary>The places of the lowest local minima, lowest first. A level stretch counts once.</summary>
    public static IEnumerable<int> LowestDips(double[] values, int most) =>
        Enumerable
            .Range(0, values.Length)
            .Where(i => (i == 0 || values[i] < values[i - 1]) && (i == values.Length - 1 || values[i] <= values[i + 1]))
            .OrderBy(i => values[i])
            .Take(most);
}
