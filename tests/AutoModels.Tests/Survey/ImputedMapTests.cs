using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Formulas;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Survey;
using AutoModels.Survey.Imputation;

namespace AutoModels.Tests.Survey;

public class ImputedMapTests
{
    private const double Unknown = double.NaN;
    private static readonly double[] Observed = [1, Unknown, 0, Unknown, Unknown, Unknown, 0, Unknown, 1];
    private static readonly SpatialData Sites = BlankGrid
        .Rectangle(3, 3, 1)
        .WithColumns(Column.OfNumbers("obs", Observed));

    [Theory]
    [InlineData(0.9, -1)]
    [InlineData(-0.7, 0.5)]
    [InlineData(0, -6.5)]
    public void VisitsEachMapAsOftenAsEnumerationSays(double dependence, double intercept)
    {
        const int Draws = 200_000,
            Thinning = 3;
        SparseRows weights = NeighbourhoodTemplate.FirstOrder().WeightsFor(Sites, null, new()).Matrix;
        var survey = PartialSurvey.Of(new Design(Formula.Parse("obs ~ 1"), Sites), new());
        double[] field = [.. Enumerable.Range(0, 9).Select(site => intercept + (0.1 * site))],
            exact = new double[32],
            seen = new double[32];
        for (int state = 0; state < exact.Length; state++)
        {
            double[] y = [.. Observed];
            foreach ((int place, int site) in survey.Unsurveyed.Index())
            {
                y[site] = (state >> place) & 1;
            }

            exact[state] = Math.Exp(Vectors.Dot(y, field) + (dependence / 2 * Vectors.Dot(y, weights.Multiply(y))));
        }

        var map = new ImputedMap(survey, new(weights));
        var random = new RandomSource(1);
        for (int sweep = 1; sweep <= Draws * Thinning; sweep++)
        {
            map.Sweep(field, [dependence], random);
            if (sweep % Thinning == 0)
            {
                seen[survey.Unsurveyed.Select((site, place) => (int)map.Values[site] << place).Sum()]++;
            }
        }

        foreach ((double weight, double count) in exact.Zip(seen))
        {
            double expected = Draws * weight / exact.Sum();
            Assert.Equal(expected, count, 1 + (4.5 * Math.Sqrt(expected)));
        }
    }

    [Fact]
    public void KeepsItsAutocovariatesEvenUnderAsymmetricWeights()
    {
        SparseRows weights = NeighbourhoodTemplate
            .FirstOrder()
            .WeightsFor(Sites, null, new())
            .WithScheme(WeightingScheme.WeightedMean)
            .Matrix;
        var map = new ImputedMap(
            PartialSurvey.Of(new Design(Formula.Parse("obs ~ 1"), Sites), new()),
            new(weights.Transposed())
        );
        var random = new RandomSource(2);
        for (int sweep = 0; sweep < 10_000; sweep++)
        {
            map.Sweep(new double[9], [0.5], random);
        }

        Assert.All(weights.Multiply(map.Values).Zip(map.Sums[0]), pair => Assert.Equal(pair.First, pair.Second, 1e-11));
        Assert.Equal(map.Values.Sum(), map.Occupied);
    }
}
