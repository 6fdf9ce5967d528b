using System.Globalization;

namespace AutoModels.Fitting;

/// <summary>A fit as text that fits 80 columns. Values are rounded here and nowhere else.</summary>
internal static class FitSummary
{
    public static string Of(FitResult fit) =>
        new Summary(Title(fit))
            .Add(Setting(fit))
            .Add(Table("Term", fit.Coefficients))
            .Add(Table("Detection term", fit.DetectionCoefficients))
            .Add(Table("Sigma term", fit.SigmaCoefficients))
            .Add(Table("Parameter", fit.Parameters))
            .Add(Outcome(fit))
            .AddWarnings(fit.Warnings)
            .ToString();

    public static string Title(FitResult fit) =>
        fit.Model + (fit.IsValid ? "" : " - NOT A VALID MODEL") + (fit.Converged ? "" : " - NOT CONVERGED");

    /// <summary>What was fitted, and to what.</summary>
    public static IEnumerable<Detail> Setting(FitResult fit) =>
        [
            .. Detail.Optional("Label", fit.Label),
            new("Formula", fit.Formula),
            new("Data", fit.Data.ToString()),
            new("Method", fit.Method),
            .. fit.Details,
        ];

    /// <summary>How well it fits, and how its errors were made.</summary>
    public static IEnumerable<Detail> Outcome(FitResult fit)
    {
        yield return new(Detail.StandardErrors, fit.StandardErrorMethod);
        string?[] figures =
        [
            fit.LogLikelihood is double likelihood ? $"log-likelihood {Phrase.TwoDecimals(likelihood)}" : null,
            fit.LogLikelihoodError is double error ? $"with Monte Carlo error {Phrase.Number(error, 2)}" : null,
            fit.LogPseudoLikelihood is double pseudo ? $"log pseudo-likelihood {Phrase.TwoDecimals(pseudo)}" : null,
            fit.Criterion is { } criterion ? $"{criterion.Name} {Phrase.TwoDecimals(criterion.Value)}" : null,
        ];
        if (figures.Any(figure => figure is not null))
        {
            yield return new("Fit", string.Join(", ", figures.OfType<string>()));
        }

        if (fit.Seed is long seed)
        {
            yield return new(Detail.Seed, seed.ToString(CultureInfo.InvariantCulture));
        }
    }

    /// <summary>The titles of the columns that <see cref="Cells"/> fills.</summary>
    public static string[] Header(string first) =>
        [
            first,
            "Estimate",
            "Std error",
            "Lower 95%",
            "Upper 95%",
            "P-value",
            "Imputation SD",
            "MC error",
            "ESS",
            "R-hat",
        ];

    public static string[] Cells(Coefficient row) =>
        [
            row.Term,
            Phrase.Number(row.Estimate, Math.Max(4, LimitDigits(row))),
            Optional(row.StandardError, 3),
            Optional(row.Lower, LimitDigits(row)),
            Optional(row.Upper, LimitDigits(row)),
            Phrase.PValue(row.PValue),
            row.StandardError is null ? Optional(row.ImputationSd, 3) : "",
            Optional(row.MonteCarloError, 2),
            row.EffectiveSampleSize?.ToString("0", CultureInfo.InvariantCulture) ?? "",
            row.RHat?.ToString("0.00", CultureInfo.InvariantCulture) ?? "",
        ];

    public static TextTable Table(string first, IEnumerable<Coefficient> rows) =>
        new(Header(first), rows.Select(Cells));

    // A narrow interval needs more digits, or rounding would close it or leave the estimate outside.
    private static int LimitDigits(Coefficient row) =>
        Math.Abs(row.Estimate) / (row.Upper - row.Lower) is > 10 and double ratio
            ? (int)Math.Min(7, 3 + Math.Log10(ratio))
            : 3;

    private static string Optional(double? value, int digits) =>
        value is double known ? Phrase.Number(known, digits) : "";
}
