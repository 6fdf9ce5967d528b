using AutoModels.Data;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Resampling;
using AutoModels.Formulas;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting;

/// <summary>What every kind of fit reports. It is plain data, because it is what a saved fit holds.</summary>
internal sealed record FitResult
{
    public const string NoErrorsUnconverged = "none, because the fit did not converge",
        NoErrorsInvalid = "none, because the model is not valid";

    /// <summary>What marks a term's part where all the rows stand together, as in draws and replicates.</summary>
    public const string DetectionPrefix = "detection:",
        SigmaPrefix = "sigma:";

    /// <summary>The model in a few words: "Autologistic model (traditional)".</summary>
    public required string Model { get; init; }

    public required string Formula { get; init; }

    /// <summary>For a fit whose formula had another meaning when it was saved: one that has that meaning now.</summary>
    public string? CodedFormula { get; init; }

    /// <summary>What the fit is about, among others of a batch.</summary>
    public string? Label { get; init; }

    /// <summary>The value of the cmdlet's -Method.</summary>
    public required string Method { get; init; }

    public required SpatialData Data { get; init; }

    /// <summary>The sites that entered the fit.</summary>
    public required int SiteCount { get; init; }

    public required IReadOnlyList<Coefficient> Coefficients { get; init; }

    /// <summary>The terms of a detection formula, on its link scale.</summary>
    public IReadOnlyList<Coefficient> DetectionCoefficients { get; init; } = [];

    /// <summary>The terms of a formula for σ, on the log scale.</summary>
    public IReadOnlyList<Coefficient> SigmaCoefficients { get; init; } = [];

    public IReadOnlyList<Coefficient> Parameters { get; init; } = [];

    /// <summary>How the standard errors were made, or why there are none.</summary>
    public required string StandardErrorMethod { get; init; }

    /// <summary>The covariance of the coefficients, where there is one.</summary>
    public SquareMatrix? Covariance { get; init; }

    public bool Converged { get; init; } = true;

    public bool IsValid { get; init; } = true;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<Detail> Details { get; init; } = [];

    public long? Seed { get; init; }

    public double? LogLikelihood { get; init; }

    /// <summary>The Monte Carlo error of a simulated log-likelihood.</summary>
    public double? LogLikelihoodError { get; init; }

    public double? LogPseudoLikelihood { get; init; }

    public double? Deviance { get; init; }

    public Criterion? Criterion { get; init; }

    /// <summary>A Bayesian fit's posterior draws.</summary>
    public DrawTable? Draws { get; init; }

    public BootstrapRun? Bootstrap { get; init; }

    /// <summary>
    /// Every estimate: the coefficients, those of detection and of σ with their prefixes, and the parameters.
    /// </summary>
    public Coefficient[] Rows() =>
        [
            .. Coefficients,
            .. DetectionCoefficients.Select(row => row with { Term = DetectionPrefix + row.Term }),
            .. SigmaCoefficients.Select(row => row with { Term = SigmaPrefix + row.Term }),
            .. Parameters,
        ];

    /// <summary>The result with its estimates taken from rows that are laid out as <see cref="Rows"/> are.</summary>
    public FitResult WithRows(Coefficient[] rows, int coefficientCount)
    {
        int next = coefficientCount;
        List<Coefficient> TakePart(string prefix)
        {
            List<Coefficient> part = [];
            for (; next < rows.Length && rows[next].Term.StartsWith(prefix, StringComparison.Ordinal); next++)
            {
                part.Add(rows[next] with { Term = rows[next].Term[prefix.Length..] });
            }

            return part;
        }

        List<Coefficient> detection = TakePart(DetectionPrefix);
        List<Coefficient> sigma = TakePart(SigmaPrefix);
        return this with
        {
            Coefficients = rows[..coefficientCount],
            DetectionCoefficients = detection,
            SigmaCoefficients = sigma,
            Parameters = rows[next..],
        };
    }

    /// <summary>A result that has no estimates yet.</summary>
    public static FitResult Outline(
        string model,
        string method,
        Design design,
        int siteCount,
        IEnumerable<string> warnings,
        IEnumerable<Detail> details
    ) =>
        new()
        {
            Model = model,
            Formula = design.Formula.Text,
            Label = design.Data.Label,
            Method = method,
            Data = design.Data,
            SiteCount = siteCount,
            Coefficients = [],
            StandardErrorMethod = "none",
            Warnings = [.. warnings],
            Details =
            [
                .. Detail.Optional("Sites fitted", siteCount < design.Data.SiteCount ? Phrase.Whole(siteCount) : null),
                .. details,
            ],
        };
}
