using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Data.Tables;
using AutoModels.Density.Capture;
using AutoModels.Density.Inference;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density.Surface;

/// <summary>
/// Expected density and numbers from a fit: by the delta method at the estimate, or over posterior draws.
/// </summary>
internal sealed class DensityPrediction
{
    private const int DefaultDraws = 500;
    private readonly DensityFit fit;
    private readonly Work work;
    private readonly Lazy<SquareMatrix?> covariance;

    public DensityPrediction(DensityFit fit, PredictionRequest request, Work work)
    {
        (this.fit, Request, this.work) = (fit, request with { NewData = request.NewData?.LocatedLike(fit.Data) }, work);
        Likelihood = fit.Likelihood(work);
        if (fit.Result.Draws is { } draws)
        {
            int count = Math.Min(request.Count ?? DefaultDraws, draws.Count);
            Points = [.. Sample.EvenlySpaced(draws.Count, count).Select(draw => Likelihood.ToWorking(draws.Row(draw)))];
        }
        else
        {
            Points = [Likelihood.ToWorking(fit.Estimates)];
        }

        covariance = new(() => DensityMaximum.Covariance(Likelihood, Points[0], work));
    }

    public PredictionRequest Request { get; }

    public DensityLikelihood Likelihood { get; }

    public Habitat Habitat => Likelihood.Surface.Habitat;

    public bool IsBayesian => fit.Result.Draws is not null;

    /// <summary>The estimate, or evenly spaced posterior draws, on the working scale.</summary>
    public double[][] Points { get; }

    public SquareMatrix? Covariance => covariance.Value;

    /// <summary>
    /// One row a site, with the density there and, if the sites are whole cells, the number expected in each.
    /// </summary>
    /// <param name="observed">The density seen in each cell, where there is one to take residuals from.</param>
    public SpatialData Map(Column[] realised, double[]? observed = null)
    {
        SpatialData sites = Request.NewData ?? fit.Data;
        Design design = fit.Design.On(sites);
        double[][] terms = Likelihood.Surface.Basis.Express(design.Columns);
        SquareMatrix? spread = IsBayesian ? null : Covariance;
        var rows = new Coefficient[sites.SiteCount];
        work.For("Predicting", rows.Length, site =>
        {
            double[] row = new double[Likelihood.Size];
            for (int term = 0; term < terms.Length; term++)
            {
                row[term] = terms[term][site];
            }

            double[] logs = Array.ConvertAll(Points, point => Vectors.Dot(row, point) + (design.Offset?[site] ?? 0));
            rows[site] =
                !design.IsComplete(site) ? new("", double.NaN)
                : IsBayesian ? Coefficient.OfDraws("", Array.ConvertAll(logs, Math.Exp))
                : Coefficient.Transformed(
                    "",
                    logs[0],
                    spread is null ? null : Math.Sqrt(spread.QuadraticForm(row)),
                    Math.Exp
                );
        });
        bool isMask =
            sites.Grid is { SiteCount: > 1 } grid
            && !sites.IsGeographic
            && new GridIndex(grid).FirstRepeat is null
            && Array.TrueForAll(rows, row => !double.IsNaN(row.Estimate));
        Column[] counts = isMask
            ? [Column.OfNumbers(ParameterName.ExpectedN, MeanCounts(Likelihood.Surface.Over(sites)))]
            : [];
        SpatialData table = Predictions.Table(
            sites,
            Array.ConvertAll(rows, row => row.Estimate),
            observed,
            [.. Uncertainty("", rows), .. counts, .. realised]
        );
        return isMask && Request.NewData is not null
            ? table.WithWarnings([.. table.Warnings, .. Habitat.CellSizeDoubts(new(sites))])
            : table;
    }

    /// <summary>The columns of a realised number in each cell of the mask.</summary>
    public Column[] RealisedColumns(double[] counts, Func<string, string> name) =>
        [
            Column.OfNumbers(name("RealisedDensity"), Array.ConvertAll(counts, count => count / Habitat.CellArea)),
            Column.OfNumbers(name(ParameterName.RealisedN), counts),
        ];

    /// <summary>The number in the mask or in another region: one row, or one for each session.</summary>
    public SpatialData Total(RealisedDensity? realised)
    {
        DensitySurface? region = Request.NewData is null ? null : Likelihood.Surface.Over(Request.NewData);
        Coefficient expected = region is null ? fit.Parameters[ParameterName.ExpectedN]! : ExpectedIn(region);
        Coefficient[] sessions =
            realised is null ? []
            : region is null ? [.. Likelihood.RealisedNames.Select(name => fit.Parameters[name]!)]
            : realised.Within(region);
        Coefficient[] rows = [.. Enumerable.Repeat(expected, Math.Max(1, sessions.Length))];
        Column Each(string name, double value) => Column.OfNumbers(name, Array.ConvertAll(rows, _ => value));
        Column[] realisedColumns = realised is null
            ? []
            :
            [
                Column.OfNumbers(ParameterName.RealisedN, [.. sessions.Select(row => row.Estimate)]),
                .. Uncertainty("Realised", sessions),
            ];
        return new SpatialData(
            $"the total in {(Request.NewData ?? fit.Data).Name}",
            [
                .. realised?.SessionColumn(_ => 1) ?? [],
                Each("Area", (region?.Habitat ?? Habitat).Area),
                Each(ColumnName.Prediction, expected.Estimate),
                .. Uncertainty("", rows),
                Each(ParameterName.ExpectedN, expected.Estimate),
                .. realisedColumns,
            ],
            new(Id: sessions.Length > 1 ? "session" : null)
        ).WithWarnings(region is null ? [] : Habitat.CellSizeDoubts(region.Habitat));
    }

    private static Column[] Uncertainty(string prefix, Coefficient[] rows) =>
        [
            Column.OfNumbers(
                prefix + ColumnName.StandardError,
                Array.ConvertAll(rows, row => row.StandardError ?? double.NaN)
            ),
            Column.OfNumbers(prefix + ColumnName.Lower, Array.ConvertAll(rows, row => row.Lower ?? double.NaN)),
            Column.OfNumbers(prefix + ColumnName.Upper, Array.ConvertAll(rows, row => row.Upper ?? double.NaN)),
        ];

    private double[] MeanCounts(DensitySurface surface)
    {
        double[] mean = new double[surface.Counts.Length];
        foreach (double[] point in Points)
        {
            work.CheckCancelled();
            surface.MoveTo(point);
            Vectors.AddScaled(mean, 1.0 / Points.Length, surface.Counts);
        }

        return mean;
    }

    private Coefficient ExpectedIn(DensitySurface region)
    {
        double[] totals = Array.ConvertAll(Points, point =>
        {
            work.CheckCancelled();
            region.MoveTo(point);
            return region.Expected;
        });
        return IsBayesian ? Coefficient.OfDraws("", totals) : Abundance.ExpectedRow(region, Covariance);
    }
}
