using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Density.Capture;
using AutoModels.Density.Masks;
using AutoModels.Formulas;

namespace AutoModels.Density.Surface;

/// <summary>What density may differ by, beside place: the sessions, and the classes of animal.</summary>
/// <param name="SessionColumns">The density formula's variables that have a value for each session.</param>
/// <param name="Classes">The classes, under the name of their trait, if the formula has it.</param>
/// <param name="Parts">Null if the sessions share the whole mask.</param>
internal sealed record Strata(string[] Sessions, Column[] SessionColumns, Column? Classes, MaskParts? Parts)
{
    /// <summary>Those of a pattern of points.</summary>
    public static Strata None => new([""], [], null, null);

    /// <summary>The number of surfaces that a session's density is the sum of.</summary>
    public int ClassCount => Classes?.Length ?? 1;

    /// <summary>Whether the sessions differ in their density or their ground.</summary>
    public bool SessionsDiffer => SessionColumns.Length > 0 || Parts is not null;

    /// <param name="classes">The animals' classes, or none.</param>
    public static Strata Of(StudyVariables study, Formula formula, SpatialData mask, string[] classes, MaskParts? parts)
    {
        StudyVariable[] variables = [.. study.OfDensity(formula, mask).DistinctBy(variable => variable.Name)];
        string[] sessions = Array.ConvertAll(study.Sessions, session => session.Name);
        Column[] columns = [.. variables.Where(each => each.Level == Level.Session).Select(each => each.Values)];
        foreach (Column column in columns)
        {
            if (sessions.Where((_, session) => column.IsMissing(session)).FirstOrDefault() is { } blank)
            {
                throw Errors.BadData(
                    "MissingCovariate",
                    $"'{column.Name}' is missing for session '{blank}'. Give it in the trap file, which has rows even "
                        + "for a session with no captures, or leave the term out."
                );
            }
        }

        string? trait = StudyVariables.TraitAmong(variables);
        return new(sessions, columns, trait is null ? null : Column.OfLevels(trait, classes), parts);
    }

    /// <summary>A quantity's name, with the session's if there are several.</summary>
    public string Named(string quantity, int session) =>
        Sessions.Length > 1 ? $"{quantity}:{Sessions[session]}" : quantity;

    /// <summary>The rows of the mask that a session has, or null for all.</summary>
    public int[]? RowsOf(int session) => Parts?.Rows[Parts.OfSession[session]];

    /// <summary>The sites with the formula's other variables, given each one's session and class.</summary>
    public SpatialData Table(SpatialData sites, int[] sessions, int[] classes)
    {
        List<Column> added = [.. SessionColumns.Select(column => column.Take(sessions))];
        added.AddRange(Classes is null ? [] : [Classes.Take(classes)]);
        return added.Count == 0 ? sites : sites.WithColumns(added);
    }

    /// <summary>The sites as they are for one session and class.</summary>
    public SpatialData Table(SpatialData sites, int session, int animalClass) =>
        SessionColumns.Length == 0 && Classes is null
            ? sites
            : Table(
                sites,
                [.. Enumerable.Repeat(session, sites.SiteCount)],
                [.. Enumerable.Repeat(animalClass, sites.SiteCount)]
            );

    /// <summary>
    /// The strata of other sites. Those may name their own sessions, or give a session's variables other values.
    /// </summary>
    /// <returns>The strata, and the sites with whatever variables they settle.</returns>
    public (Strata Strata, SpatialData Sites) At(SpatialData sites)
    {
        Column[] open = Array.FindAll(SessionColumns, column => sites.FindColumn(column.Name) is null);
        if (MaskParts.Marked(sites, Sessions) is { } parts)
        {
            return (this with { SessionColumns = open, Parts = parts }, sites);
        }

        return MaskParts.SessionOfEachRow(sites, Sessions) is { } named && !named.Contains(-1)
            ? (
                this with
                {
                    SessionColumns = [],
                    Parts = null,
                },
                sites.WithColumns(open.Select(each => each.Take(named)))
            )
            : (this with { SessionColumns = open, Parts = null }, sites);
    }
}
