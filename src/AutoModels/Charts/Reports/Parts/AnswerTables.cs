using System.Xml.Linq;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Findings.Effects;
using AutoModels.Data;
using AutoModels.Fitting;
using static AutoModels.Charts.Reports.Html;

namespace AutoModels.Charts.Reports.Parts;

/// <summary>The tables that give a report's answer in the reader's units.</summary>
internal static class AnswerTables
{
    private const string Interval = "95% interval";
    private const int TopAreas = 10;
    private const int MostAreas = 1000;

    /// <summary>An estimate for each session or season, which is its term.</summary>
    public static XElement ByPeriod(string period, string quantity, IEnumerable<Coefficient> rows) =>
        Table(
            "answers",
            [period, quantity, Interval],
            [.. rows.Select(row => new object[] { row.Term, Figure.Estimate(row), Figure.Limits(row) })]
        );

    public static XElement Effects(EffectSet set)
    {
        object[] Row(Effect effect, Contrast contrast) =>
            [
                new object[] { effect.Covariate.Name, Tag("small", contrast.Change) },
                Figure.Estimate(set.Size(contrast)),
                Figure.Limits(set.Size(contrast)),
                contrast.Difference switch
                {
                    { Lower: null } => "",
                    { Lower: > 0 } => "higher",
                    { Upper: < 0 } => "lower",
                    _ => "not clear",
                },
            ];
        return Table(
            "answers",
            ["Covariate and change", set.Outcome.Measure, Interval, "Effect"],
            [.. set.Effects.SelectMany(effect => effect.Contrasts.Select(contrast => Row(effect, contrast)))]
        );
    }

    /// <summary>The highest areas by name, and the rest folded away beneath them.</summary>
    public static XElement?[] Areas(FitFindings findings)
    {
        SpatialData table = findings.Surface!.Readable;
        Coefficient[] estimates = table.Estimates();
        string?[] names = table.OptionalLabels(findings.NameColumn!);
        double[] chances = table.Optional(ColumnName.Exceedance);
        (double[]? cases, double[]? expected) = Cases(findings);
        string Optional(double? value) => value is double known && !double.IsNaN(known) ? Figure.Of(known) : "";
        object[] Row(int site, int rank) =>
            [
                $"{Phrase.Whole(rank + 1)}.\u00a0{names[site] ?? "No name"}",
                Figure.Estimate(estimates[site]),
                Figure.Limits(estimates[site]),
                double.IsNaN(chances[site]) ? "" : Chance(chances[site]),
                Optional(cases?[site]),
                Optional(expected?[site]),
            ];
        int[] ranked =
        [
            .. Enumerable
                .Range(0, estimates.Length)
                .Where(site => !double.IsNaN(estimates[site].Estimate))
                .OrderByDescending(site => estimates[site].Estimate),
        ];
        object[][] rows = [.. ranked.Take(MostAreas).Select(Row)];
        string[] header =
        [
            "Area",
            findings.Outcome.Title,
            Interval,
            $"Chance above {Figure.Exact(table.Metadata.Note?.Threshold ?? 1)}",
            "Cases",
            "Expected",
        ];
        string rest = ranked.Length > MostAreas ? "next" : "other";
        return rows.Length <= TopAreas + 2
            ? [Table("answers", header, rows)]
            :
            [
                Table("answers", header, rows[..TopAreas]),
                Folded(
                    $"The {rest} {Phrase.Count(rows.Length - TopAreas, "area")}",
                    Table("answers", header, rows[TopAreas..])
                ),
            ];
    }

    // A chance that was found from draws is never known to be 0 or 1.
    private static string Chance(double chance) =>
        chance switch
        {
            > 0.99 => "over 99%",
            < 0.01 => "under 1%",
            _ => Figure.Percent(Math.Round(chance, 2)),
        };

    private static (double[]? Cases, double[]? Expected) Cases(FitFindings findings)
    {
        if (!findings.Outcome.IsRate || findings.Surface!.Request.NewData is not null)
        {
            return (null, null);
        }

        bool hasExpected = findings.Outcome.Kind == OutcomeKind.RelativeRisk;
        return (
            findings.Fit.Design.Response(),
            hasExpected ? Array.ConvertAll(findings.Fit.Design.Offset!, Math.Exp) : null
        );
    }
}
