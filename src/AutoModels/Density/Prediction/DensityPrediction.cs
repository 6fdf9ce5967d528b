using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Density.Inference;
using AutoModels.Density.Masks;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density.Prediction;

/// <summary>
/// Expected density and numbers from a fit: by the delta method at the estimate, or over posterior draws.
/// </summary>
internal sealed class DensityPrediction
{
    public const string RealisedDensity = "RealisedDensity";
    private const int DefaultDraws = 500;
    private readonly DensityFit fit;
    private readonly Work work;
    private readonly Lazy<SquareMatrix?> covariance;

    public DensityPrediction(DensityFit fit, PredictionRequest request, Work work)
    {
        this.fit = fit;
        this.work = work;
        Request = request with { NewData = request.NewData?.LocatedLike(fit.Data, work) };
        Likelihood = fit.Likelihood(work);
        if (fit.Result.Draws is { } draws)
        {
            IEnumerable<int> chosen = Sample.EvenlySpaced(
                draws.Count,
                Math.Min(request.Count ?? DefaultDraws, draws.Count)
            );
            Points = [.. chosen.Select(draw => Likelihood.ToWorking(draws.Names, draws.Row(draw)))];
        }
        else
        {
            Points = [DensityFit.PointOf(Likelihood, fit.Result)];
        }

        covariance = new(() => fit.CovarianceAt(Likelihood, Points[0], work));
    }

    public PredictionRequest Request { get; }

    public DensityLikelihood Likelihood { get; }

    public bool IsBayesian => fit.Result.Draws is not null;

    /// <summary>The estimate, or evenly spaced posterior draws, on the working scale.</summary>
    public double[][] Points { get; }

    public SquareMatrix? Covariance => covariance.Value;

    private Population Population => Likelihood.Population;

    /// <summary>
    /// One row a site, with the density there and, if the sites are whole cells, the number expected in each.
    /// </summary>
    /// <param name="more">Further columns, given the predictions.</param>
    /// <param name="observed">The density seen in each cell, where there is one to take residuals from.</param>
    public SpatialData Map(Func<double[], Column[]> more, double[]? observed = null)
    {
        SpatialData given = Request.NewData ?? fit.Data;
        (Strata strata, SpatialData sites) = Request.NewData is null
            ? (Population.Strata, given)
            : Population.Strata.At(given);
        var densities = new SiteDensities(this, sites, AtOwnSites(strata, sites), work);
        double[] estimates = Array.ConvertAll(densities.Rows, row => row.Estimate);
        Population? cells =
            Request.NewData is null ? Population
            : Vectors.CountMissing(estimates) == 0 && AreCells(sites, strata) ? Population.Over(given, work)
            : null;
        List<Column> columns = [.. Uncertainty("", densities.Rows)];
        if (cells is not null)
        {
            columns.Add(Column.OfNumbers(ParameterName.ExpectedN, MeanCounts(cells, densities)));
        }

        if (densities.BySession.Length > 1)
        {
            columns.AddRange(
                densities.BySession.Select(
                    (values, session) => Column.OfNumbers(strata.Named(ColumnName.Prediction, session), values)
                )
            );
        }

        SpatialData table = Predictions.Table(given, estimates, observed, [.. columns, .. more(estimates)]);
        return table.WithWarnings([.. table.Warnings, .. Doubts(cells)]);
    }

    /// <summary>The number in the mask or in another region: one row, or one for each session.</summary>
    public SpatialData Total(RealisedDensity? realised)
    {
        Population? region = Request.NewData is null ? null : Population.Over(Request.NewData, work);
        Layers layers = (region ?? Population).Layers;

        // A region that gives a session's variables other values describes no session that was surveyed.
        if (layers.Strata is { Parts: null } own && own.SessionColumns.Length < Population.Strata.SessionColumns.Length)
        {
            realised = null;
        }

        bool bySession = realised is not null || layers.Strata.SessionsDiffer;
        int[] sessions = bySession ? [.. layers.Sessions] : [0];
        Coefficient[] expected = Array.ConvertAll(sessions, session =>
            region is null ? fit.ExpectedIn(layers.Strata, session) : ExpectedIn(region, session)
        );
        double[] estimates = Array.ConvertAll(expected, row => row.Estimate);
        List<Column> columns =
        [
            .. sessions.Length > 1 ? [Column.OfTexts("session", layers.Strata.Sessions)] : Array.Empty<Column>(),
            Column.OfNumbers("Area", Array.ConvertAll(sessions, session => layers.HabitatOf(session).Area)),
            Column.OfNumbers(ColumnName.Prediction, estimates),
            .. Uncertainty("", expected),
            Column.OfNumbers(ParameterName.ExpectedN, estimates),
        ];
        if (realised is not null)
        {
            Coefficient[] rows = Array.ConvertAll(sessions, session =>
                region is null
                    ? fit.Parameters.First(row => row.Term == layers.Strata.Named(ParameterName.RealisedN, session))
                    : realised.Within(region, session)
            );
            columns.Add(Column.OfNumbers(ParameterName.RealisedN, [.. rows.Select(row => row.Estimate)]));
            columns.AddRange(Uncertainty("Realised", rows));
        }

        var roles = new ColumnRoles(Id: sessions.Length > 1 ? "session" : null);
        return new($"the total in {layers.Mask.Name}", columns, roles, null, Doubts(region));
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

    // Where the sessions were at separate sites, a new place has the density of the site that it is nearest to.
    private Strata AtOwnSites(Strata strata, SpatialData sites) =>
        strata is { Parts: null, SessionColumns: [_, ..] }
        && sites.XColumn is not null
        && Population.Strata.Parts is { } parts
        && MaskParts.Marked(fit.Data, strata.Sessions) is null
            ? strata with
            {
                Parts = parts.Nearest(fit.Data, sites, work),
            }
            : strata;

    private bool AreCells(SpatialData sites, Strata strata) =>
        strata.Parts?.Rows.All(rows => Habitat.AreCells(sites.Take(rows), work)) ?? Habitat.AreCells(sites, work);

    private string[] Doubts(Population? cells) =>
        Request.NewData is not { } sites
            ? []
            :
            [
                .. RegionDoubts.UnusedClass(Population.Strata, sites),
                .. RegionDoubts.UnknownSession(Population.Strata, sites),
                .. cells is null ? [] : RegionDoubts.CellSize(Population.Layers, cells.Layers),
            ];

    private double[] MeanCounts(Population cells, SiteDensities densities)
    {
        Layers layers = cells.Layers;
        int[] sessions = layers.Strata.SessionsDiffer ? [.. layers.Sessions] : [0];
        double[][] means = Array.ConvertAll(sessions, session => new double[layers.HabitatOf(session).CellCount]);
        foreach (double[] point in Points)
        {
            work.CheckCancelled();
            cells.MoveTo(point);
            foreach (int session in sessions)
            {
                for (int animalClass = 0; animalClass < layers.Strata.ClassCount; animalClass++)
                {
                    Vectors.AddScaled(
                        means[session],
                        1.0 / Points.Length,
                        cells.SurfaceOf(session, animalClass).Counts
                    );
                }
            }
        }

        double[] WhereHeld(double[] counts, int session)
        {
            double[] own = densities.BySession[Math.Min(session, densities.BySession.Length - 1)];
            double[] all = SessionValues.OnMask(layers, session, counts);
            return [.. all.Zip(own, (count, density) => double.IsNaN(density) ? density : count)];
        }

        return SessionValues.Mean([.. means.Select(WhereHeld)]);
    }

    private Coefficient ExpectedIn(Population region, int session)
    {
        double[] totals = Array.ConvertAll(Points, point =>
        {
            work.CheckCancelled();
            region.MoveTo(point);
            return region.Expected(session);
        });
        return IsBayesian
            ? Coefficient.OfDraws("", totals)
            : Abundance.ExpectedRow("", region, [session], 1, Covariance);
    }
}
