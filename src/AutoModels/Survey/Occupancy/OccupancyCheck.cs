using AutoModels.Fitting.Capabilities;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Survey.Occupancy;

/// <summary>
/// Statistics that a faulty occupancy model would not reproduce. Each is measured against the model with independent
/// sites, fitted afresh to the study in hand, which takes out most of what mere estimation would add to it.
/// </summary>
internal sealed class OccupancyCheck
{
    private const int Classes = 10;
    private readonly OccupancyProblem problem;
    private readonly int[][] visitsOfSites;
    private readonly List<(Discrepancy Meaning, Func<Residuals, double> Measure)> checks = [];

    /// <param name="neighbours">Weights to look for clumping with, or null if the sites have none.</param>
    public OccupancyCheck(OccupancyProblem problem, SparseRows? neighbours)
    {
        this.problem = problem;
        int VisitOf(int row) => Array.BinarySearch(problem.Rows, row);
        visitsOfSites = Array.ConvertAll(problem.Study.Table.RowsOfSites(), rows =>
            rows.Select(VisitOf).Where(visit => visit >= 0).ToArray()
        );
        int mostVisits = visitsOfSites.Max(visits => visits.Length);
        Add(
            true,
            Calibration,
            "Misfit of sightings to occupancy",
            "The species was seen more or less often than expected over part of the range of occupancy. "
                + "Try a curve, such as a squared term, or another covariate."
        );
        Add(
            mostVisits > 1,
            Spread,
            "Spread of detections between sites",
            "The species is easier to find at some occupied sites than at others, as when its numbers vary, and "
                + "occupancy is then underestimated. Add a covariate of the site to -DetectionFormula."
        );
        Add(
            mostVisits > 1,
            residuals => BetweenVisits(residuals, mostVisits),
            "Differences between visits",
            "Detection changes from one round of visits to the next. Add the visit or its date to -DetectionFormula."
        );
        Add(
            mostVisits > 2,
            Runs,
            "Likeness of consecutive visits",
            "A visit tends to repeat the one before. Observers may remember where they found the species, "
                + "or it may come and go during the survey. Use visits that are separate and close in time."
        );
        Add(
            neighbours is not null && problem.Terms is null,
            residuals => Likeness(residuals.OfSites, neighbours!.Multiply(residuals.OfSites)),
            "Likeness of neighbours",
            "Neighbouring sites are more alike than their covariates explain. Leave out -Independent."
        );
        Add(
            neighbours is not null && problem.Terms is not null,
            residuals => TwoSteps(residuals.OfSites, neighbours!),
            "Likeness of sites two steps apart",
            "Sites are alike over a longer distance than the model allows. Try a wider -Neighbourhood, or a trend."
        );
    }

    public OccupancyProblem Problem => problem;

    public IReadOnlyList<Discrepancy> Discrepancies => checks.ConvertAll(check => check.Meaning);

    public double[] Measure(Evidence evidence, Work work)
    {
        Residuals residuals = Fit(evidence, work);
        return [.. checks.Select(check => check.Measure(residuals))];
    }

    /// <summary>
    /// Each visited site's Pearson residual for whether the species was seen there, and NaN elsewhere.
    /// </summary>
    public double[] SiteResiduals(Evidence evidence, Work work) =>
        [.. Fit(evidence, work).OfSites.Select((value, site) => visitsOfSites[site].Length > 0 ? value : double.NaN)];

    private static double Likeness(double[] residuals, double[] around) =>
        Vectors.Dot(residuals, around) / Vectors.Dot(residuals, residuals);

    private static double TwoSteps(double[] residuals, SparseRows weights)
    {
        double[] around = weights.Multiply(weights.Multiply(residuals));
        for (int site = 0; site < around.Length; site++)
        {
            around[site] -= Vectors.Dot(weights.WeightsOf(site), weights.WeightsOf(site)) * residuals[site];
        }

        return Likeness(residuals, around);
    }

    private void Add(bool applies, Func<Residuals, double> measure, string name, string ifHigh)
    {
        if (applies)
        {
            checks.Add((new(name, ifHigh), measure));
        }
    }

    private Residuals Fit(Evidence evidence, Work work)
    {
        IndependentLikelihood likelihood = problem.Independent with { Evidence = evidence };
        double[] working = likelihood.Maximise(work).Point;
        double[] field = likelihood.Field(working);
        double[] found = Array.ConvertAll(problem.MissChances(working), miss => 1 - miss);
        double[] sighting = [.. field.Select((logit, site) => LogisticCurve.Probability(logit) * found[site])];
        double[] ofSites = new double[field.Length];
        foreach (int site in likelihood.Sites)
        {
            ofSites[site] =
                (evidence.Known[site] - sighting[site]) / Math.Sqrt(Floored(sighting[site] * (1 - sighting[site])));
        }

        // Given that a site's visits saw the species at all, nothing about them depends on the map.
        double[] chances = evidence.Visits!.Probabilities(working.AsSpan(^evidence.Size));
        SeenSite[] seen =
        [
            .. likelihood
                .Sites.Where(site => evidence.Known[site] == 1)
                .Select(site => new SeenSite(
                    Vectors.Gather(evidence.Visits.Seen, visitsOfSites[site]),
                    Vectors.Gather(chances, visitsOfSites[site]),
                    found[site]
                )),
        ];
        return new(ofSites, field, seen);
    }

    private static double Floored(double variance) => Math.Max(variance, 1e-3);

    // As Hosmer and Lemeshow's test does, in classes of fitted occupancy.
    private double Calibration(Residuals residuals)
    {
        int[] sites = [.. problem.Independent.Sites.OrderBy(site => residuals.Field[site])];
        return sites
            .Chunk((sites.Length + Classes - 1) / Classes)
            .Sum(group => Math.Pow(group.Sum(site => residuals.OfSites[site]), 2) / group.Length);
    }

    private static double Spread(Residuals residuals) =>
        residuals
            .Seen.Where(site => site.Seen.Length > 1)
            .Select(site => site.SquaredPearson)
            .DefaultIfEmpty()
            .Average();

    private static double BetweenVisits(Residuals residuals, int mostVisits) =>
        Enumerable
            .Range(0, mostVisits)
            .Select(visit =>
                residuals.Seen.Where(site => site.Seen.Length > visit).Select(site => site.Residual(visit)).ToArray()
            )
            .Sum(round => Math.Pow(round.Sum(), 2) / Floored(Vectors.Dot(round, round)));

    private static double Runs(Residuals residuals) =>
        residuals.Seen.Sum(site => site.ExcessOfRuns) / Math.Max(1, residuals.Seen.Length);

    /// <param name="OfSites">Pearson residuals for whether the species was seen, and 0 at sites with no visit.</param>
    /// <param name="Field">Each site's log odds of occupancy.</param>
    private sealed record Residuals(double[] OfSites, double[] Field, SeenSite[] Seen);

    /// <summary>
    /// The visits to a site where the species was seen, which had the chance <paramref name="Found"/>.
    /// </summary>
    private sealed record SeenSite(double[] Seen, double[] Chances, double Found)
    {
        /// <summary>For its number of detections, given that there was one.</summary>
        public double SquaredPearson
        {
            get
            {
                double mean = Chances.Sum() / Found;
                double meanSquare = (Chances.Sum(chance => chance * (1 - chance)) + Math.Pow(Chances.Sum(), 2)) / Found;
                return Math.Pow(Seen.Sum() - mean, 2) / Floored(meanSquare - (mean * mean));
            }
        }

        /// <summary>The products of consecutive visits' residuals, less what they would be in any order.</summary>
        public double ExcessOfRuns
        {
            get
            {
                double[] own = [.. Enumerable.Range(0, Seen.Length).Select(Residual)];
                double inAnyOrder = (Math.Pow(own.Sum(), 2) - Vectors.Dot(own, own)) / own.Length;
                return Vectors.Dot(own.AsSpan(1), own) - inAnyOrder;
            }
        }

        public double Residual(int visit) => Seen[visit] - (Chances[visit] / Found);
    }
}
