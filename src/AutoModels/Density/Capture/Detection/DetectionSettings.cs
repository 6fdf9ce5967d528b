using AutoModels.Data;
using AutoModels.Data.Columns;

namespace AutoModels.Density.Capture.Detection;

/// <summary>
/// Every setting in which a study can detect an animal: a session, and as much of the trap, the occasion and the
/// animal's experience as the formulas read. The formulas are worked out on <see cref="Table"/>.
/// </summary>
internal sealed class DetectionSettings
{
    private readonly List<Setting> settings = [];
    private readonly CaptureSession[] sessions;

    /// <param name="classes">The animals' classes, or none.</param>
    public DetectionSettings(CaptureSession[] sessions, StudyVariable[] variables, string[] classes)
    {
        this.sessions = sessions;
        ClassCount = Math.Max(1, classes.Length);
        Sessions = [.. sessions.Select((_, session) => OfSession(session, variables))];
        Column[] columns =
        [
            .. variables.DistinctBy(variable => variable.Name).Select(variable => Values(variable, classes)),
        ];
        Column rows = Column.OfNumbers("", new double[Count * ClassCount]);
        Table = new("the traps and occasions", [rows, .. columns], new());
    }

    public SessionSettings[] Sessions { get; }

    public int Count => settings.Count;

    public int ClassCount { get; }

    /// <summary>A row for each setting, for each class in turn.</summary>
    public SpatialData Table { get; }

    /// <summary>The experiences that some setting has.</summary>
    public IEnumerable<Experience> Experiences => settings.Select(setting => setting.Experience).Distinct().Order();

    /// <summary>The mean by effort of a column of the table, for one class and experience.</summary>
    public double Mean(double[] column, int animalClass, Experience experience) =>
        Mean(column, animalClass, settings.FindAll(setting => setting.Experience == experience));

    /// <summary>The least of those means for a naive animal, over the sessions and classes.</summary>
    public double LeastMean(double[] column)
    {
        double least = double.PositiveInfinity;
        for (int session = 0; session < sessions.Length; session++)
        {
            List<Setting> own = settings.FindAll(each =>
                each.Session == session && each.Experience == Experience.Naive
            );
            for (int animalClass = 0; animalClass < ClassCount && own.Count > 0; animalClass++)
            {
                least = Math.Min(least, Mean(column, animalClass, own));
            }
        }

        return least;
    }

    private static int[] OccasionKinds(int session, int occasions, StudyVariable[] variables)
    {
        StudyVariable[] ofOccasions = Array.FindAll(variables, variable => variable.Level == Level.Occasion);
        Dictionary<string, int> known = [];
        int[] kinds = new int[occasions];
        for (int occasion = 0; occasion < occasions && ofOccasions.Length > 0; occasion++)
        {
            string key = string.Join(
                '\0',
                ofOccasions.Select(variable => variable.Values.Label(variable.Starts[session] + occasion))
            );
            known.TryAdd(key, known.Count);
            kinds[occasion] = known[key];
        }

        return kinds;
    }

    private double Mean(double[] column, int animalClass, List<Setting> among)
    {
        // About the first value, so that a constant comes out exactly.
        int start = animalClass * Count;
        double first = column[start + among[0].Number];
        double sum = 0;
        double effort = 0;
        foreach (Setting setting in among)
        {
            sum += setting.Effort * (column[start + setting.Number] - first);
            effort += setting.Effort;
        }

        return first + (sum / effort);
    }

    private SessionSettings OfSession(int session, StudyVariable[] variables)
    {
        bool Reads(Level level) => Array.Exists(variables, variable => variable.Level == level);
        TrapLayout traps = sessions[session].Traps;
        int[] kinds = OccasionKinds(session, traps.Effort.Length, variables);
        bool byTrap = Reads(Level.Trap);
        var known = new Setting?[byTrap ? traps.Names.Length : 1, kinds.Max() + 1, (int)Experience.CaughtHere + 1];
        int SettingOf(int trap, int occasion, Experience experience, double effort)
        {
            ref Setting? setting = ref known[byTrap ? trap : 0, kinds[occasion], (int)experience];
            if (setting is null)
            {
                setting = new(settings.Count, session, trap, occasion, experience);
                settings.Add(setting);
            }

            setting.Effort += effort;
            return setting.Number;
        }

        return new(traps, kinds, Reads(Level.CaughtBefore), Reads(Level.CaughtHere), SettingOf);
    }

    private Column Values(StudyVariable variable, string[] classes)
    {
        if (variable.Level == Level.Animal)
        {
            return Column.OfLevels(variable.Name, [.. classes.SelectMany(name => Enumerable.Repeat(name, Count))]);
        }

        int[] rows = new int[Count * ClassCount];
        for (int row = 0; row < rows.Length; row++)
        {
            Setting setting = settings[row % Count];
            rows[row] = variable.Level switch
            {
                Level.Trap => variable.Starts[setting.Session] + setting.Trap,
                Level.Occasion => variable.Starts[setting.Session] + setting.Occasion,
                Level.Session => setting.Session,
                _ => (int)setting.Experience,
            };
            if (variable.Values.IsMissing(rows[row]))
            {
                throw Gap(variable, setting);
            }
        }

        return variable.NeedsOccasions && Array.TrueForAll(sessions, session => session.Traps.Effort.Length == 1)
            ? throw Errors.BadArgument(
                "NoOccasions",
                $"'{variable.Name}' needs two or more occasions, and the study has one. Leave the term out."
            )
            : variable.Values.Take(rows);
    }

    private AutoModelsException Gap(StudyVariable variable, Setting setting)
    {
        CaptureSession session = sessions[setting.Session];
        string where = variable.Level switch
        {
            Level.Trap => $"trap '{session.Traps.Names[setting.Trap]}' in ",
            Level.Occasion => $"occasion {setting.Occasion + 1} of ",
            _ => "",
        };
        string how =
            variable.Level == Level.Trap
                ? "Fill it in"
                : "A capture file gives no value where nothing was caught: put the column in the trap file";
        return Errors.BadData(
            "MissingCovariate",
            $"'{variable.Name}' is missing for {where}session '{session.Name}'. {how}, or leave the term out."
        );
    }

    // The trap and occasion are the first that have the setting.
    private sealed record Setting(int Number, int Session, int Trap, int Occasion, Experience Experience)
    {
        public double Effort { get; set; }
    }
}
