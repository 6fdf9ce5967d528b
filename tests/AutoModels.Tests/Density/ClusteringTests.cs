using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Density;
using AutoModels.Density.Masks;
using AutoModels.Density.Points;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Tests.Density;

public class ClusteringTests
{
    private const int Patterns = 200;
    private const double Points = 300;

    [Fact]
    public void ACovariateWithNoEffectIsSeldomFoundAmongClusteredPoints()
    {
        Coefficient[] rows = [.. Fits(parents: 30, spread: 0.03).Select(fit => fit.Coefficients["waves"]!)];
        Assert.InRange(rows.Count(row => row.PValue < 0.05), 1, (0.1 * Patterns) + Margin(0.1));
        Assert.True(rows.Count(row => Math.Abs(row.Estimate) > Tails.Z95 * row.NaiveStandardError) > 0.3 * Patterns);
    }

    [Fact]
    public void IndependentPointsAreSeldomTakenForClustered() =>
        Assert.InRange(Fits(Points, spread: 0).Count(fit => fit.IsClustered), 0, (0.02 * Patterns) + Margin(0.02));

    // A Thomas process has Var(N) = E(N) + (E(N)² / parents) × (the share of sibling pairs that the window keeps).
    [Fact]
    public void TheErrorOfTheTotalIsThatOfAThomasProcess()
    {
        const double Spread = 0.02;
        double kept = Math.Pow(1 - (2 * Spread / Math.Sqrt(Math.PI)), 2);
        double truth = Math.Sqrt(Points + (Points * Points / 60 * kept));
        double[] errors =
        [
            .. Fits(60, Spread).Select(fit => fit.Parameters["ExpectedN"]!.StandardError!.Value).Order(),
        ];

        // Weights that cannot be negative make the estimate err on the wide side.
        Assert.InRange(Sample.Quantile(errors, 0.5), 0.9 * truth, 1.4 * truth);
    }

    private static double Margin(double rate) => 3 * Math.Sqrt(Patterns * rate * (1 - rate));

    // In the unit square. With no spread, each parent is a point.
    private static IEnumerable<PointProcessFit> Fits(double parents, double spread)
    {
        SpatialData square = HabitatMask.OfRectangle([0, 1], [0, 1], 0.04);
        double[] waves = [.. square.Numbers("x").Zip(square.Numbers("y"), (x, y) => Math.Sin(9 * x) + Math.Cos(7 * y))];
        SpatialData mask = square.WithColumns(Column.OfNumbers("waves", waves));
        double side = 1 + (8 * spread);
        for (int pattern = 0; pattern < Patterns; pattern++)
        {
            var random = new RandomSource(1, pattern);
            List<double> x = [];
            List<double> y = [];
            for (double left = CountDraws.Poisson(parents * side * side, random); left > 0; left--)
            {
                double east = (side * random.NextDouble()) - (4 * spread);
                double north = (side * random.NextDouble()) - (4 * spread);
                for (double born = spread > 0 ? CountDraws.Poisson(Points / parents, random) : 1; born > 0; born--)
                {
                    double across = east + (spread * random.NextNormal());
                    double up = north + (spread * random.NextNormal());
                    if (across is > 0 and < 1 && up is > 0 and < 1)
                    {
                        x.Add(across);
                        y.Add(up);
                    }
                }
            }

            SpatialData points = SpatialData.OfPoints("pattern", [.. x], [.. y]);
            yield return PointFitter.Fit(points, Formula.Parse("~ waves"), mask, null, null, new(1));
        }
    }
}
