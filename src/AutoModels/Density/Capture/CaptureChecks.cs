using System.Globalization;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Surface;

namespace AutoModels.Density.Capture;

/// <summary>Whether a study can tell of what its model asks. Each check returns warnings, or throws.</summary>
internal static class CaptureChecks
{
    private const int FewMovers = 5;

    /// <param name="isInformed">For each anchor of σ, whether the user's prior can stand in for movements.</param>
    public static List<string> Movement(CaptureHistory history, AnimalClasses classes, bool[] isInformed)
    {
        List<string> warnings = [];
        int[] counts = Movers(history, classes, isInformed.Length);
        for (int anchor = 0; anchor < counts.Length; anchor++)
        {
            int movers = counts[anchor];
            string which = counts.Length == 1 ? "" : $" whose {classes.Trait} is '{classes.Names[anchor]}'";
            string none =
                $"No animal{which} in {history.Name} was recaptured at a second trap, so sigma cannot be estimated";
            if (movers == 0 && !isInformed[anchor])
            {
                string instead =
                    history.MovedCount > 0
                        ? $"Leave {classes.Trait} out of -SigmaBy or -SigmaFormula"
                        : "Set traps closer together or for longer";
                throw Errors.BadData(
                    "NoSpatialRecaptures",
                    $"{none}. {instead}, or use -Method Bayes with a -Prior for Sigma from another study."
                );
            }

            if (movers < FewMovers)
            {
                warnings.Add(
                    movers == 0
                        ? $"{none} from the data. It rests on its prior, and so does the density."
                        : $"Only {Phrase.Count(movers, "animal")}{which} came to a second trap. "
                            + "Sigma and the density rest on that, and their limits are rough."
                );
            }
        }

        return warnings;
    }

    /// <summary>For each anchor of σ, the number of its animals that were detected at two places.</summary>
    public static int[] Movers(CaptureHistory history, AnimalClasses classes, int anchors)
    {
        int OfClass(int animalClass) =>
            history.State.Sessions.Sum(session =>
                session.Animals.Count(animal => classes.Of(animal) == animalClass && session.Moved(animal))
            );
        return anchors == 1 ? [history.MovedCount] : [.. Enumerable.Range(0, anchors).Select(OfClass)];
    }

    /// <summary>Refuses a session in which no trap was set, where no animal could have been detected.</summary>
    public static void RequireEffort(CaptureHistory history)
    {
        if (Array.Find(history.State.Sessions, session => session.Traps.TotalEffort().Sum() == 0) is { } idle)
        {
            throw Errors.NoResult(
                "FitFailed",
                $"No trap has any effort in session '{idle.Name}' of {history.Name}, so it says nothing of density. "
                    + "Correct the effort, or remove that session's traps."
            );
        }
    }

    /// <summary>Refuses a term of occasions when the captures were totals, whose order is made up.</summary>
    public static void RequireOccasions(CaptureHistory history, StudyVariable[] variables)
    {
        if (history.State.HasTotalsOnly && Array.Find(variables, each => each.NeedsOccasions) is { } variable)
        {
            throw Errors.BadArgument(
                "NoOccasions",
                $"'{variable.Name}' needs the occasion of each capture, and {history.Name} has only totals. "
                    + "Give the capture file a column of occasions or dates, or leave the term out."
            );
        }
    }

    /// <summary>A trend counts sessions, which is not what is meant if their years have gaps.</summary>
    public static string[] Trend(Strata strata, DetectionScale scale)
    {
        static double Year(string name) =>
            int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int year) ? year : double.NaN;
        double[] steps = [.. strata.Sessions.Zip(strata.Sessions.Skip(1), (first, next) => Year(next) - Year(first))];
        bool isCounted = strata
            .SessionColumns.Concat(scale.Variables.Select(variable => variable.Values))
            .Any(column =>
                column.Name == StudyVariables.Trend
                && column.Numbers.SequenceEqual(strata.Sessions.Select((_, place) => (double)place))
            );
        return isCounted && !steps.Any(double.IsNaN) && steps.Distinct().Count() > 1
            ?
            [
                $"'trend' counts the sessions 0, 1, 2 and so on, but {Phrase.List(strata.Sessions)} are not evenly "
                    + "spaced. For a change each year, use as.numeric(session) in its place.",
            ]
            : [];
    }

    /// <summary>
    /// Columns named x and y may hold degrees, in which an array is tiny beside its distance from the origin.
    /// </summary>
    public static string[] Units(CaptureHistory history)
    {
        (double[] x, double[] y) = history.TrapLocations();
        double extent = Math.Max(x.Max() - x.Min(), y.Max() - y.Min()),
            across = Math.Abs(x[0]),
            up = Math.Abs(y[0]);
        return
            history.Traps.Metadata.Unit is null
            && extent is > 0 and < 2
            && Math.Max(across, up) > 10 * extent
            && Math.Max(across, up) <= 180
            && Math.Min(across, up) <= 90
            ?
            [
                $"The traps span only {Phrase.Number(extent, 2)} near ({Phrase.Number(x[0])}, {Phrase.Number(y[0])}), "
                    + "as longitude and latitude would. "
                    + "If they are degrees, every distance and area is wrong: give Import-CaptureHistory -Crs 4326.",
            ]
            : [];
    }
}
