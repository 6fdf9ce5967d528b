using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Lattice.Logistic.Hidden;

namespace AutoModels.Survey.Occupancy;

/// <summary>What an occupancy fit refuses, and what it says of visits that tell little.</summary>
internal static class OccupancyDoubts
{
    // Detection is learnt from the sites that are known to be occupied and were visited more than once.
    private const int FewestRepeatedSites = 10;
    private const int FewestSeenTwice = 5;

    public static AutoModelsException NoNeighbours(AutoModelsException cause, OccupancyStudy study) =>
        cause.Saying(
            $"The sites of {study.Table.Source.Name} are not the touching cells of a grid, so nothing says which are "
                + "neighbours. Add -Independent for the classic model without space, or give -Neighbourhood weights "
                + "from New-NeighbourhoodWeight -Distance or -Nearest."
        );

    public static void RequireEstimable(OccupancyStudy study, int[] siteOfVisit, double[] seen)
    {
        string response = study.Occupancy.Formula.RequireResponse().Label();
        int visited = siteOfVisit.Distinct().Count();
        int coefficients = study.Occupancy.Names.Count + study.Detection.Names.Count;
        if (!study.HasRecords || visited <= coefficients)
        {
            throw Errors.BadData(
                "TooFewSites",
                $"Only {Phrase.Count(study.HasRecords ? visited : 0, "site has", "sites have")} a visit with a "
                    + $"value of '{response}' and all covariates, which is too few for {coefficients} coefficients. "
                    + "Check the columns, or use fewer terms."
            );
        }

        int occupied = siteOfVisit.Where((_, visit) => seen[visit] == 1).Distinct().Count();
        if (occupied == 0 || occupied == visited)
        {
            throw Errors.BadData(
                "ConstantResponse",
                $"The species was seen at {(occupied == 0 ? "none" : "every one")} of the "
                    + $"{Phrase.Count(visited, "visited site")}, so there is no occupancy to explain. "
                    + $"Check '{response}'."
            );
        }

        if (visited == siteOfVisit.Length && study.Detection.Names.Count > 0 && !Varies(study.Detection))
        {
            throw Errors.BadData(
                "NoRepeatVisits",
                "No site was visited twice, so an absence cannot be told from a miss. Give the visits as numbered "
                    + $"columns ({response}1, {response}2, ...), or as rows with -Visit. If each site was visited only "
                    + "once, use Invoke-AutoLogisticFit or Invoke-GlmFit, which take a 0 for a true absence."
            );
        }
    }

    public static IEnumerable<string> Of(OccupancyProblem problem) =>
        [.. OfGaps(problem), .. OfRepeats(problem.Visits)];

    /// <summary>The result with no errors for detection coefficients that ran off to infinity, and a warning.</summary>
    public static FitResult WithBoundsMarked(FitResult result, Visits visits)
    {
        bool IsAtBound(Coefficient row, int term) =>
            row.StandardError is double error
            && IndependentLikelihood.IsUnbounded(Math.Pow(error * visits.Basis.OwnSpread(term), 2));
        string[] terms = [.. result.DetectionCoefficients.Where(IsAtBound).Select(row => row.Term)];
        string warning =
            "Detection is at its bound: some kind of visit always saw the species where it was known to be, or never "
            + $"did. So there is no finite estimate or error for {Phrase.Quoted(terms)} of detection. "
            + "The estimates of occupancy still hold. Use fewer detection terms, or -Method Bayes.";
        return result with
        {
            DetectionCoefficients =
            [
                .. result.DetectionCoefficients.Select(row =>
                    terms.Contains(row.Term) ? new(row.Term, row.Estimate) : row
                ),
            ],
            Warnings = terms.Length == 0 || NeverMissed(visits) ? result.Warnings : [.. result.Warnings, warning],
        };
    }

    private static bool Varies(Design detection) => detection.Formula.Covariates.Any();

    private static bool NeverMissed(Visits visits) =>
        Array.TrueForAll(AtOccupiedSites(visits), site => site.Detections == site.Visits)
        && Array.Exists(AtOccupiedSites(visits), site => site.Visits > 1);

    private static (int Visits, int Detections)[] AtOccupiedSites(Visits visits) =>
        [
            .. visits
                .Seen.Zip(visits.Site)
                .GroupBy(visit => visit.Second)
                .Select(site => (Visits: site.Count(), Detections: site.Count(visit => visit.First == 1)))
                .Where(site => site.Detections > 0),
        ];

    private static IEnumerable<string> OfRepeats(Visits visits)
    {
        (int Visits, int Detections)[] occupied = AtOccupiedSites(visits);
        int repeated = occupied.Count(site => site.Visits > 1);
        int seenTwice = occupied.Count(site => site.Detections > 1);
        if (NeverMissed(visits))
        {
            yield return "Detection is at its bound of 1: wherever the species was seen, every visit saw it. So there "
                + "is no sign that it was ever missed, and occupancy is what a model of plain presence would give. "
                + "Check that the visits were separate searches, and not copies of one.";
        }

        if (visits.Basis.Size > 0 && (repeated < FewestRepeatedSites || seenTwice < FewestSeenTwice))
        {
            yield return "There are too few repeat visits to tell an absence from a miss: of the "
                + $"{Phrase.Count(occupied.Length, "site")} where the species was seen, {Phrase.Whole(repeated)} had "
                + $"more than one visit, and it was seen more than once at {Phrase.Whole(seenTwice)}. "
                + "Occupancy then rests on the form of the model, and may be far out. Make more visits to each site.";
        }
    }

    private static IEnumerable<string> OfGaps(OccupancyProblem problem)
    {
        OccupancyStudy study = problem.Study;
        int[] lacking = [.. Enumerable.Range(0, study.SiteCount).Where(site => !study.Occupancy.IsComplete(site))];
        if (lacking is [int firstSite, ..])
        {
            yield return $"{Phrase.Count(lacking.Length, "site has", "sites have")} a missing covariate "
                + $"({study.Occupancy.DescribeGap(firstSite)}). Such a site is not fitted or predicted. In the total, "
                + "and as a neighbour, it counts as occupied only if the species was seen there.";
        }

        int[] dropped =
        [
            .. Enumerable
                .Range(0, study.Recorded.Length)
                .Where(row =>
                    !double.IsNaN(study.Recorded[row]) && study.Occupancy.IsComplete(study.Table.SiteOfRow[row])
                )
                .Except(problem.Rows),
        ];
        if (dropped is [int firstVisit, ..])
        {
            yield return $"{Phrase.Count(dropped.Length, "visit has", "visits have")} a missing covariate "
                + $"({study.Detection.DescribeGap(firstVisit)}). Such a visit is not fitted, "
                + "though a site where it saw the species is mapped as occupied.";
        }
    }
}
