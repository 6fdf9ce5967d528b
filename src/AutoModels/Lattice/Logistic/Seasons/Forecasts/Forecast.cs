using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Seasons.Forecasts;

/// <summary>
/// Draws the seasons to come. Each future is drawn twice on the same random numbers: at the estimates, and at
/// coefficients drawn from their uncertainty. The difference then shows what that uncertainty does, with little noise.
/// </summary>
internal sealed class Forecast
{
    private const int DefaultCount = 1000;
    private const int BatchValues = 1 << 20;

    private readonly AutoLogisticModel model;
    private readonly SamplerChoice choice;
    private readonly SeasonStep[] steps;
    private readonly double[] factor;
    private readonly long seed;
    private readonly int ahead;

    private Forecast(AutoLogisticFit fit, AutoLogisticModel model, PredictionRequest request, SeasonStep[] steps)
    {
        this.model = model;
        this.steps = steps;
        choice = SamplerChoice.Of(request.Sampler, request.Sweeps);
        seed = request.Seed;
        ahead = request.Ahead!.Value;
        factor = fit.Result.Covariance?.Factor()
            ?? throw Errors.NoResult(
                "NoCovariance",
                "A forecast needs the uncertainty of the coefficients, and this fit has too few draws or replicates "
                    + "to give it. Fit it again with more."
            );
    }

    private int Size => model.State.Coefficients.Length;

    public static SpatialData Of(AutoLogisticFit fit, AutoLogisticModel model, PredictionRequest request, Work work)
    {
        SeasonPanel panel = model.Panel!;
        panel.Lags.RequireDrawable();
        int ahead = request.Ahead ?? throw Errors.Conflict("-Total counts the sites of a forecast. Add -Ahead.");
        SpatialData future = FutureTable.Of(panel, ahead, request.NewData);

        // The series starts at the last map that is wholly known.
        double[] response = model.StartingResponses();
        int first = Math.Max(
            0,
            Array.FindLastIndex(panel.RowsOf, rows => !rows.Any(row => double.IsNaN(response[row])))
        );
        SeasonStep[] past = SeasonStep.Of(model, response, first, panel.RowsOf.Length);
        var forecast = new Forecast(fit, model, request, [.. past, .. Future(past[^1], future, ahead)]);
        int count = request.Count ?? DefaultCount;
        SpatialData table = request.Total
            ? forecast.Totals(panel.Calendar.Future(ahead), count, work)
            : future.WithResults(forecast.Sites(future.SiteCount, count, work));
        string[] warnings =
        [
            .. future.Warnings,
            .. table.Warnings,
            .. LaggedExtrapolations(fit, panel, request.NewData),
            .. Unknowns(panel, response),
            .. SeasonDoubts.OfDraws(panel, response, first),
            .. forecast.choice.Warnings(),
        ];
        return table.With(warnings: warnings, seed: request.Seed);
    }

    // Those of the formula's own covariates are added to every prediction.
    private static IEnumerable<string> LaggedExtrapolations(
        AutoLogisticFit fit,
        SeasonPanel panel,
        SpatialData? newData
    )
    {
        string[] lagged = [.. panel.Lags.Covariates.Except(fit.Design.Formula.Covariates)];
        return newData is null ? [] : Extrapolation.Doubts(Formula.OfColumns(null, lagged), fit.Data, newData);
    }

    private static IEnumerable<string> Unknowns(SeasonPanel panel, double[] response)
    {
        int unknown = panel.RowsOf[^1].Count(row => double.IsNaN(response[row]));
        if (unknown > 0)
        {
            yield return $"{Phrase.Count(unknown, "response is", "responses are")} missing in "
                + $"{panel.Calendar.Labels[^1]}. The forecast draws them from the model, and then goes on from there.";
        }
    }

    private static IEnumerable<SeasonStep> Future(SeasonStep last, SpatialData future, int ahead)
    {
        int sites = last.Held.Length;
        int[] same = [.. Enumerable.Range(0, sites)];
        double[] unknown = Vectors.Filled(sites, double.NaN);
        for (int step = 0; step < ahead; step++)
        {
            SpatialData table = future.Take([.. Enumerable.Range(step * sites, sites)]);
            yield return new(
                last.Number + 1 + step,
                last.Map with
                {
                    Table = table,
                },
                last.Plan,
                same,
                unknown,
                unknown
            );
        }
    }

    private SpatialData Totals(Column seasons, int count, Work work)
    {
        double[][] expected = [.. Enumerable.Range(0, ahead).Select(_ => new double[count])];
        double[][] occupied = [.. Enumerable.Range(0, ahead).Select(_ => new double[count])];
        work.For(
            "Forecasting",
            count,
            () => new SeasonChain(model, steps, choice, work),
            (draw, chain) =>
            {
                Pair pair = DrawPair(chain, draw);
                int sites = pair.Central.Length / ahead;
                for (int step = 0; step < ahead; step++)
                {
                    expected[step][draw] = sites * Sample.Mean(pair.Central.AsSpan(step * sites, sites));
                    occupied[step][draw] = chain.Maps[steps.Length - ahead + step].Sum();
                }
            }
        );
        Coefficient[] spreads = Array.ConvertAll(occupied, draws => Coefficient.OfDraws(seasons.Name, draws));
        Column Of(string name, Func<int, double?> value) =>
            Column.OfNumbers(name, [.. Enumerable.Range(0, ahead).Select(step => value(step) ?? double.NaN)]);
        return new(
            "the forecast",
            [
                seasons,
                Of(ColumnName.Prediction, step => Sample.Mean(expected[step])),
                Of(ColumnName.StandardError, step => spreads[step].StandardError),
                Of(ColumnName.Lower, step => Math.Floor(spreads[step].Lower!.Value)),
                Of(ColumnName.Upper, step => Math.Ceiling(spreads[step].Upper!.Value)),
                Of(nameof(Coefficient.MonteCarloError), step => Math.Sqrt(Sample.Variance(expected[step]) / count)),
            ],
            new ColumnRoles()
        );
    }

    // Draws are added in their order, so the number of threads changes nothing.
    private Column[] Sites(int rows, int count, Work work)
    {
        var sums = new ForecastSums(rows, Size);
        SeasonChain[] chains =
        [
            .. Enumerable.Range(0, work.Threads).Select(_ => new SeasonChain(model, steps, choice, work)),
        ];
        int batch = chains.Length * Math.Clamp(BatchValues / rows / chains.Length, 1, 64);
        for (int done = 0; done < count; done += batch)
        {
            work.Report("Forecasting", done, count);
            var pairs = new Pair[Math.Min(batch, count - done)];
            work.Quiet()
                .For("Forecasting", chains.Length, thread =>
                {
                    for (int index = thread; index < pairs.Length; index += chains.Length)
                    {
                        pairs[index] = DrawPair(chains[thread], done + index);
                    }
                });
            Array.ForEach(pairs, pair => sums.Add(pair.Central, pair.Change, pair.Shift));
        }

        return sums.Columns();
    }

    /// <summary>Leaves the chain at the future whose coefficients were drawn.</summary>
    private Pair DrawPair(SeasonChain chain, int draw)
    {
        double[] Probabilities(double[] coefficients)
        {
            chain.Draw(seed, draw, coefficients);
            List<double> all = new(ahead * chain.Maps[^1].Length);
            for (int index = steps.Length - ahead; index < steps.Length; index++)
            {
                all.AddRange(chain.Probabilities(index));
            }

            return [.. all];
        }

        double[] estimates = model.State.Coefficients;
        double[] drawn = model.State.Posterior is null ? NormalDraw(draw) : model.CoefficientsOf(seed, draw);
        double[] shift = [.. drawn.Zip(estimates, (to, from) => to - from)];
        Cholesky.SolveLower(factor, Size, shift);
        double[] atEstimates = Probabilities(estimates);
        double[] atDrawn = Probabilities(drawn);
        double[] change = [.. atDrawn];
        Vectors.AddScaled(change, -1, atEstimates);
        return new(model.State.Posterior is null ? atEstimates : atDrawn, change, shift);
    }

    private double[] NormalDraw(int draw)
    {
        var random = new RandomSource(seed, draw, -1);
        double[] drawn = Array.ConvertAll(model.State.Coefficients, _ => random.NextNormal());
        Cholesky.MultiplyLower(factor, Size, drawn);
        Vectors.AddScaled(drawn, 1, model.State.Coefficients);
        return drawn;
    }

    /// <param name="Central">The conditional probabilities whose mean is the prediction.</param>
    /// <param name="Change">What the drawn coefficients add to those at the estimates.</param>
    /// <param name="Shift">The drawn coefficients less the estimates, scaled to unit covariance.</param>
    private sealed record Pair(double[] Central, double[] Change, double[] Shift);
}
