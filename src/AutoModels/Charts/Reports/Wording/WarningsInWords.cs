using System.Text.RegularExpressions;
using AutoModels.Charts.Findings;
using AutoModels.Fitting.Diagnostics;

namespace AutoModels.Charts.Reports.Wording;

/// <summary>
/// A warning says what is in doubt, and then which command would mend it. A reader who does not use the commands needs
/// the first part alone.
/// </summary>
internal static partial class WarningsInWords
{
    private static readonly string[] ClauseBreaks = [": ", "; ", ", which "];

    private static readonly (string Analyst, string Reader)[] Phrases =
    [
        ("the mask's edge", "the edge of the mapped region"),
        ("The mask is wide enough elsewhere, so this is right", "That does no harm"),
        ("The mask's cells", "The map's cells"),
        ("PartialSill is estimated as 0: the", "The"),
        ("Nugget is estimated as 0: the", "The"),
        ("beyond the terms", "beyond what the covariates explain"),
        ("The coefficients' errors", "The intervals"),
    ];

    /// <summary>The warnings that head a report. They stay whole if the fit allows no conclusion.</summary>
    public static string[] Of(FitFindings findings) =>
        findings.Fit.AllowsConclusions()
            ? Array.ConvertAll(findings.Warnings, warning => ForReader(WithoutFigures(warning, findings.Checks)))
            : findings.Warnings;

    private static string ForReader(string warning)
    {
        string[] sentences = SentenceBreak().Split(warning);
        IEnumerable<string?> kept = sentences
            .Skip(1)
            .Select(WithoutCommand)
            .Prepend(WithoutCommand(sentences[0]) ?? sentences[0]);
        return Phrases.Aggregate(string.Join(' ', kept.OfType<string>()), (text, phrase) =>
            text.Replace(phrase.Analyst, phrase.Reader, StringComparison.Ordinal)
        );
    }

    // The table of checks has those figures.
    private static string WithoutFigures(string warning, GoodnessOfFit[] checks) =>
        checks.Aggregate(warning, (text, check) => text.Replace($" {check}.", "", StringComparison.Ordinal));

    // The clauses before the first that names a cmdlet, a parameter or a change to the mask, or null if there are none.
    private static string? WithoutCommand(string sentence)
    {
        if (Command().Match(sentence) is not { Success: true } command)
        {
            return sentence;
        }

        string before = sentence[..command.Index];
        int end = ClauseBreaks.Max(mark => before.LastIndexOf(mark, StringComparison.Ordinal));
        return end < 0 ? null : $"{before[..end]}.";
    }

    [GeneratedRegex(@"(?<=\.) (?=[A-Z'-])")]
    private static partial Regex SentenceBreak();

    [GeneratedRegex(
        @"(?<=^| )(?:Add|Compare|Convert|ConvertTo|Export|Get|Group|Import|Invoke|Join|Measure|Merge|New|Select|Sort|"
            + "Split|Test)?-[A-Z][a-z]|extend the mask"
    )]
    private static partial Regex Command();
}
