using AutoModels.Data;
using AutoModels.Density.Masks;
using AutoModels.Formulas;

namespace AutoModels.Density.Surface;

/// <summary>
/// A density formula on each session's mask, for each class. Sessions that cannot differ share their layers, so a
/// formula of the habitat alone has just one.
/// </summary>
internal sealed class Layers
{
    private readonly int[] firstOfSession;

    /// <param name="design">The fitted design, whose levels and scales the layers keep.</param>
    public Layers(Design design, SpatialData mask, Strata strata, Work work)
    {
        Design = design;
        Mask = mask;
        Strata = strata;
        Habitat[] habitats = strata.Parts is null
            ? [new(mask, work)]
            : Array.ConvertAll(strata.Parts.Rows, rows => new Habitat(mask.Take(rows), work));
        firstOfSession = new int[strata.Sessions.Length];
        List<Quadrature> all = [];
        for (int session = 0; session < firstOfSession.Length; session++)
        {
            int part = strata.Parts?.OfSession[session] ?? 0;
            int alike =
                strata.SessionColumns.Length > 0 ? session : strata.Parts?.OfSession.AsSpan().IndexOf(part) ?? 0;
            firstOfSession[session] = alike < session ? firstOfSession[alike] : all.Count;
            for (int animalClass = 0; alike == session && animalClass < strata.ClassCount; animalClass++)
            {
                work.CheckCancelled();
                SpatialData table = strata.Table(habitats[part].Mask, session, animalClass);
                all.Add(new(ReferenceEquals(table, design.Data) ? design : design.On(table), habitats[part]));
            }
        }

        All = [.. all];
    }

    public Design Design { get; }

    public SpatialData Mask { get; }

    public Strata Strata { get; }

    public Quadrature[] All { get; }

    public int SessionCount => firstOfSession.Length;

    /// <summary>The area of a session's mask, on average.</summary>
    public double MeanArea => Strata.Parts is null ? HabitatOf(0).Area : Sessions.Average(each => HabitatOf(each).Area);

    public IEnumerable<int> Sessions => Enumerable.Range(0, SessionCount);

    public static Layers Of(Formula formula, SpatialData mask, Strata strata, Work work) =>
        new(DesignOf(formula, mask, strata), mask, strata, work);

    /// <summary>The formula on a table with each cell once for every session and class that it tells apart.</summary>
    public static Design DesignOf(Formula formula, SpatialData mask, Strata strata)
    {
        if (formula.Response is not null)
        {
            throw Errors.BadArgument(
                "InvalidFormula",
                $"The formula '{formula}' has a response, and a density formula has none. Start it with the '~', "
                    + "as in '~ elev'."
            );
        }

        if (strata is { SessionColumns: [], Classes: null })
        {
            return new(formula, mask);
        }

        List<int> rows = [];
        List<int> sessions = [];
        List<int> classes = [];
        int[] everyRow = [.. Enumerable.Range(0, mask.SiteCount)];
        bool bySession = strata.SessionColumns.Length > 0;
        for (int session = 0; session < (bySession ? strata.Sessions.Length : 1); session++)
        {
            int[] own = (bySession ? strata.RowsOf(session) : null) ?? everyRow;
            for (int animalClass = 0; animalClass < strata.ClassCount; animalClass++)
            {
                rows.AddRange(own);
                sessions.AddRange(Enumerable.Repeat(session, own.Length));
                classes.AddRange(Enumerable.Repeat(animalClass, own.Length));
            }
        }

        return new(formula, strata.Table(mask.Take([.. rows]), [.. sessions], [.. classes]));
    }

    /// <summary>A layer's place in <see cref="All"/>. Classes share one unless density is by class.</summary>
    public int IndexOf(int session, int animalClass) =>
        firstOfSession[session] + (Strata.Classes is null ? 0 : animalClass);

    /// <summary>The layers whose sum is a session's density.</summary>
    public Quadrature[] OfSession(int session) => All.AsSpan(firstOfSession[session], Strata.ClassCount).ToArray();

    public Habitat HabitatOf(int session) => All[firstOfSession[session]].Habitat;

    /// <summary>The same formula over another region.</summary>
    public Layers Over(SpatialData region, Work work)
    {
        (Strata strata, SpatialData sites) = Strata.At(region);
        return new(Design, sites, strata, work);
    }

    /// <summary>The summary's words on the mask.</summary>
    public override string ToString()
    {
        string nodes = All[0].IsContinuous
            ? $"; the coordinates vary within cells, over {All[0].Weights.Length} nodes"
            : "";
        if (Strata.Parts is null)
        {
            return $"{HabitatOf(0)}{nodes}";
        }

        IEnumerable<string> parts = Sessions
            .GroupBy(session => Strata.Parts.OfSession[session])
            .Select(site => $"{Phrase.List(site.Select(each => Strata.Sessions[each]))}: {HabitatOf(site.First())}");
        return $"each session's own. {string.Join(". ", parts)}{nodes}";
    }
}
