using AutoModels.Data.Columns;

namespace AutoModels.Fitting.Baselines;

/// <summary>An estimate and its standard error.</summary>
internal sealed record RecordedEstimate(double Estimate, double? StandardError = null);

/// <summary>
/// What a fit was asked and what it answered, without its data or draws. A baseline file holds these, so their
/// property names are a file format.
/// </summary>
internal sealed record FitRecord
{
    public string? Label { get; init; }

    public required string Model { get; init; }

    public required string Formula { get; init; }

    public string? DetectionFormula { get; init; }

    public string? SigmaFormula { get; init; }

    public required string Method { get; init; }

    public string? Neighbourhood { get; init; }

    public required int SiteCount { get; init; }

    public required bool Converged { get; init; }

    public required bool IsValid { get; init; }

    public double? LogLikelihood { get; init; }

    public double? LogPseudoLikelihood { get; init; }

    public required string DataHash { get; init; }

    public required OrderedDictionary<string, RecordedEstimate> Estimates { get; init; }

    public static FitRecord Of(SpatialFit fit) => Of(fit, Data.Tables.DataHash.Of(fit.Inputs));

    /// <summary>A fit's <see cref="Key"/>, without the cost of hashing its data.</summary>
    public static string KeyOf(SpatialFit fit) => Of(fit, dataHash: "").Key();

    private static FitRecord Of(SpatialFit fit, string dataHash)
    {
        // A covariate may share its name with a parameter, as "Range" might.
        OrderedDictionary<string, RecordedEstimate> estimates = [];
        HashSet<string> taken = [];
        foreach (Coefficient row in fit.Rows)
        {
            estimates[Column.FreeName(row.Term, taken)] = new(row.Estimate, row.StandardError);
        }

        return new()
        {
            Label = fit.Label,
            Model = fit.Model,
            Formula = fit.Formula,
            DetectionFormula = fit.DetectionFormula,
            SigmaFormula = fit.SigmaFormula,
            Method = fit.Method,
            Neighbourhood = fit.Weights?.Description,
            SiteCount = fit.SiteCount,
            Converged = fit.Converged,
            IsValid = fit.IsValid,
            LogLikelihood = fit.LogLikelihood,
            LogPseudoLikelihood = fit.LogPseudoLikelihood,
            DataHash = dataHash,
            Estimates = estimates,
        };
    }

    /// <summary>What was asked of a fit, whatever data it was given.</summary>
    public (string Name, object? Value)[] Question() =>
        [
            (nameof(Model), Model),
            (nameof(Formula), WithoutSpaces(Formula)),
            (nameof(DetectionFormula), WithoutSpaces(DetectionFormula)),
            (nameof(SigmaFormula), WithoutSpaces(SigmaFormula)),
            (nameof(Method), Method),
            (nameof(Neighbourhood), Neighbourhood),
        ];

    /// <summary>The same for two fits only if they have one label and one question.</summary>
    public string Key() => string.Join('\n', Question().Select(part => part.Value).Prepend(Label));

    public override string ToString() => Labels.Prefixed(Label, $"{Model}: {Formula}");

    private static string? WithoutSpaces(string? formula) => formula?.Replace(" ", "", StringComparison.Ordinal);
}
