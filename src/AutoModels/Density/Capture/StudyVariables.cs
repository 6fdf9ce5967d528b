using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Density.Masks;
using AutoModels.Formulas;

namespace AutoModels.Density.Capture;

/// <summary>What a variable has one value for.</summary>
internal enum Level
{
    Trap,
    Occasion,
    Session,
    Animal,
    CaughtBefore,
    CaughtHere,
}

/// <summary>A name in a formula, with its values: each session's traps, occasions or one value in turn.</summary>
/// <param name="Starts">Where each session's values begin.</param>
internal sealed record StudyVariable(Level Level, Column Values, int[] Starts)
{
    public string Name => Values.Name;

    /// <summary>Whether it tells occasions apart, or needs them to be in order.</summary>
    public bool NeedsOccasions => Level is Level.Occasion or Level.CaughtBefore or Level.CaughtHere;

    /// <summary>The same as a variable of sessions, or null unless it has one value in each.</summary>
    public StudyVariable? BySession()
    {
        if (Level is not (Level.Trap or Level.Occasion or Level.Session))
        {
            return null;
        }

        int[] ends = [.. Starts[1..], Values.Length];
        bool IsConstant(int start, int end) =>
            Enumerable.Range(start, end - start).All(row => Values.Label(row) == Values.Label(start));
        return Starts.Zip(ends, IsConstant).All(constant => constant)
            ? new(Level.Session, Values.Take(Starts), [.. Enumerable.Range(0, Starts.Length)])
            : null;
    }
}

/// <summary>
/// The names that a study's formulas may use. A covariate of the traps, occasions, sessions or animals is taken in
/// that order, and comes before a built-in term of the same name.
/// </summary>
/// <param name="source">The study, for messages.</param>
/// <param name="chosenTrait">A name that means the animals' trait, whatever else has it.</param>
internal sealed class StudyVariables(string source, CaptureSession[] sessions, string[] traits, string? chosenTrait)
{
    public const string Session = "session";
    public const string Trend = "trend";
    private const string Occasion = "occasion";
    private static readonly string[] BuiltIn = [Session, Trend, Occasion, "b", "bk", "caughtBefore", "caughtHere"];

    public CaptureSession[] Sessions => sessions;

    public static StudyVariables Of(CaptureHistory history, string? chosenTrait) =>
        new(history.Name, history.State.Sessions, history.State.TraitNames, chosenTrait);

    /// <summary>The variable, or null if the study has none of that name.</summary>
    public StudyVariable? Find(string name) =>
        (Same(name, chosenTrait) ? Trait(name) : null)
        ?? Covariate(name, Level.Trap, session => session.Traps.Covariates)
        ?? Covariate(name, Level.Occasion, session => session.OccasionCovariates)
        ?? Covariate(name, Level.Session, session => session.Covariates)
        ?? Trait(name)
        ?? OwnTerm(name);

    /// <summary>The variables of a formula for detection or σ.</summary>
    public StudyVariable[] Of(Formula formula) =>
        [.. formula.Covariates.Select(name => Find(name) ?? throw Unknown(name, formula))];

    /// <summary>The variables of a density formula that the mask does not supply.</summary>
    public StudyVariable[] OfDensity(Formula formula, SpatialData? mask)
    {
        StudyVariable ForDensity(StudyVariable variable) =>
            variable.Level == Level.Animal
                ? variable
                : variable.BySession()
                    ?? throw Errors.BadArgument(
                        "InvalidFormula",
                        $"'{variable.Name}' varies within a session, where the population is closed, so it cannot "
                            + $"be in the density formula '{formula}'. Put it in -DetectionFormula or -SigmaFormula. "
                            + "A covariate of the habitat must be a column of -Mask."
                    );
        string[] names = Array.ConvertAll(sessions, session => session.Name);
        bool IsOfMask(string name) =>
            mask is null
                ? Same(name, "x") || Same(name, "y")
                : mask.FindColumn(name) is not null && !(Same(name, Session) && MaskParts.Marked(mask, names) != null);
        return
        [
            .. formula
                .Covariates.Where(name => !IsOfMask(name))
                .Select(Find)
                .OfType<StudyVariable>()
                .Select(ForDensity),
        ];
    }

    /// <summary>The one trait of the animals that some variables hold, or null.</summary>
    public static string? TraitAmong(IEnumerable<StudyVariable> variables)
    {
        string[] names =
        [
            .. variables.Where(variable => variable.Level == Level.Animal).Select(variable => variable.Name).Distinct(),
        ];
        return names.Length < 2
            ? names.FirstOrDefault()
            : throw Errors.BadArgument(
                "InvalidClasses",
                $"The formulas use {Phrase.Quoted(names)}, but animals can be classed by only one trait. "
                    + "Join them in one column of the capture file, with values such as 'adult F'."
            );
    }

    private static bool Same(string name, string? other) =>
        string.Equals(name, other, StringComparison.OrdinalIgnoreCase);

    private static int Length(CaptureSession session, Level level) =>
        level switch
        {
            Level.Trap => session.Traps.Names.Length,
            Level.Occasion => session.Traps.Effort.Length,
            _ => 1,
        };

    private StudyVariable Variable(Level level, Column values)
    {
        int[] starts = new int[sessions.Length];
        for (int session = 1; session < starts.Length; session++)
        {
            starts[session] = starts[session - 1] + Length(sessions[session - 1], level);
        }

        return new(level, values, starts);
    }

    private StudyVariable? Covariate(string name, Level level, Func<CaptureSession, Column[]> columns)
    {
        Column?[] found = Array.ConvertAll(sessions, session =>
            Array.Find(columns(session), column => Same(column.Name, name))
        );
        if (Array.Find(found, column => column is not null) is not { } first)
        {
            return null;
        }

        Column Blank(CaptureSession session) => Column.OfTexts(name, new string?[Length(session, level)]);
        return Variable(
            level,
            StackedColumn.Of(first.Name, [.. found.Zip(sessions, (column, of) => column ?? Blank(of))])
        );
    }

    private StudyVariable? Trait(string name) =>
        Array.Find(traits, trait => Same(trait, name)) is { } found
            ? Variable(Level.Animal, Column.OfTexts(found, []))
            : null;

    // b and bk keep their case, since B and Bk are other responses in secr.
    private StudyVariable? OwnTerm(string name)
    {
        if (name == "b" || Same(name, "caughtBefore"))
        {
            return Variable(Level.CaughtBefore, Column.OfNumbers(name, [0, 1, 1]));
        }

        if (name == "bk" || Same(name, "caughtHere"))
        {
            return Variable(Level.CaughtHere, Column.OfNumbers(name, [0, 0, 1]));
        }

        if (Same(name, Occasion))
        {
            IEnumerable<int> numbers = sessions.SelectMany(session => Enumerable.Range(1, session.Traps.Effort.Length));
            return Variable(Level.Occasion, Column.OfLevels(Occasion, [.. numbers.Select(n => Phrase.Exact(n))]));
        }

        Column? values =
            Same(name, Session) ? Column.OfLevels(Session, Array.ConvertAll(sessions, session => session.Name))
            : Same(name, Trend) ? Column.OfNumbers(Trend, [.. sessions.Select((_, place) => (double)place)])
            : null;
        return values is null ? null
            : sessions.Length > 1 ? Variable(Level.Session, values)
            : throw Errors.BadArgument(
                "InvalidFormula",
                $"'{name}' compares sessions, but {source} has only one. Leave the term out."
            );
    }

    private AutoModelsException Unknown(string name, Formula formula)
    {
        string[] known =
        [
            .. sessions
                .SelectMany(session =>
                    session.Traps.Covariates.Concat(session.OccasionCovariates).Concat(session.Covariates)
                )
                .Select(column => column.Name)
                .Concat(traits)
                .Concat(BuiltIn)
                .Distinct(),
        ];
        string advice = name switch
        {
            "t" => "For a level on each occasion, write 'occasion'.",
            "T" => "For a trend over occasions, write 'as.numeric(occasion)'.",
            "B" or "Bk" => "A response that lasts for one occasion is not offered. 'b' and 'bk' last for the session.",
            _ => Spelling.Suggest(name, known),
        };
        return Errors.NotFound(
            "UnknownColumn",
            $"The formula '{formula}' uses '{name}', which is no covariate of the traps, occasions, sessions or "
                + $"animals of {source}. {advice}"
        );
    }
}
