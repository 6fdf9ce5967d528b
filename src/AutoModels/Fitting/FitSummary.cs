using System.Globalization;

namespace AutoModels.Fitting;

/// <summary>A fit as text that fits 80 columns. Values are rounded here and nowhere else.</summary>
internal static class FitSummary
{
    private const int LabelWidth = 17, PageWidth = 79;

    public static string Of(FitResult fit) => string.Join('\n', [
        .. Phrase.Wrap(Title(fit), PageWidth),
        .. Setting(fit).SelectMany(Lines),
        .. Table("Term", fit.Coefficients),
        .. Table("Parameter", fit.Parameters),
        "",
        .. Outcome(fit).Concat(fit.Warnings.Select(warning => new Detail("Warning", warning))).SelectMany(Lines)]);

    public static string Title(FitResult fit) => fit.Model + (fit.IsValid ? "" : " - NOT A VALID MODEL") + (fit.Converged ? "" : " - NOT CONVERGED");

    /// <summary>What was fitted, and to what.</summary>
    public static IEnumerable<Detail> Setting(FitResult fit) =>
        [new("Formula", fit.Formula), new("Data", fit.Data.ToString()), new("Method", fit.Method), .. fit.Details];

    /// <summary>How well it fits, and how its errors were made.</summary>
    public static IEnumerable<Detail> Outcome(FitResult fit)
    {
        yield return new("Standard errors", fit.StandardErrorMethod);
        string?[] figures =
        [
            fit.LogLikelihood is double likelihood ? $"log-likelihood {Fixed(likelihood)}" : null,
            fit.LogLikelihoodError is double error ? $"with Monte Carlo error {Phrase.Number(error, 2)}" : null,
            fit.LogPseudoLikelihood is double pseudo ? $"log pseudo-likelihood {Fixed(pseudo)}" : null,
            fit.Criterion is { } criterion ? $"{criterion.Name} {Fixed(criterion.Value)}" : null,
        ];
        if (figures.Any(figure => figure is not null))
        {
            yield return new("Fit", string.Join(", ", figures.OfType<string>()));
        }

        if (fit.Seed is long seed)
        {
            yield return new("Seed", seed.ToString(CultureInfo.InvariantCulture));
        }
    }

    /// <summary>The titles of the columns that <see cref="Cells"/> fills.</summary>
    public static string[] Header(string first) => [first, "Estimate", "Std error", "Lower 95%", "Upper 95%", "P-value", "Imputation SD", "MC error", "ESS", "R-hat"];

    public static string[] Cells(Coefficient row) =>
    [
        row.Term,
        Phrase.Number(row.Estimate, Math.Max(4, LimitDigits(row))),
        Optional(row.StandardError, 3),
        Optional(row.Lower, LimitDigits(row)),
        Optional(row.Upper, LimitDigits(row)),
        row.PValue is not double p ? "" : p < 1e-4 ? "<0.0001" : Phrase.Number(p, 2),
        row.StandardError is null ? Optional(row.ImputationSd, 3) : "",
        Optional(row.MonteCarloError, 2),
        row.EffectiveSampleSize?.ToString("0", CultureInfo.InvariantCulture) ?? "",
        row.RHat?.ToString("0.00", CultureInfo.InvariantCulture) ?? "",
    ];

    public static IEnumerable<string> Table(string first, IReadOnlyList<Coefficient> rows)
    {
        var table = new TextTable(Header(first));
        table.AddRange(rows.Select(Cells));
        return rows.Count == 0 ? [] : table.Lines().Prepend("");
    }

    public static IEnumerable<string> Lines(Detail detail) => Phrase.Wrap(detail.Text, PageWidth - Math.Max(LabelWidth, detail.Label.Length + 2))
        .Select((line, index) => (index == 0 ? detail.Label + ": " : "").PadRight(LabelWidth) + line);

    // A narrow interval needs more digits, or rounding would close it or leave the estimate outside.
    private static int LimitDigits(Coefficient row) =>
        Math.Abs(row.Estimate) / (row.Upper - row.Lower) is > 10 and double ratio ? (int)Math.Min(7, 3 + Math.Log10(ratio)) : 3;

    private static string Optional(double? value, int digits) => value is double known ? Phrase.Number(known, digits) : "";

    public static string Fixed(double value) => value.ToString("0.00", CultureInfo.InvariantCulture);
}
