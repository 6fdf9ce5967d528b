namespace AutoModels.Fitting.Capabilities;

/// <param name="Folds">Each row's block, from 0, or null to leave out one site at a time.</param>
internal sealed record CrossValidationRequest(int[]? Folds, long Seed);

/// <summary>
/// Predictions made without the responses that they predict. One entry a row, and NaN where there is none.
/// </summary>
internal sealed record HeldOutPredictions(
    double[] Observed,
    double[] Predicted,
    double[]? Variance = null,
    IReadOnlyList<string>? Warnings = null
)
{
    /// <summary>For a model that ranks its records against all cells, and has no absences to score.</summary>
    public double? Auc { get; init; }
}

/// <summary>A fit that can predict sites whose responses are hidden from it.</summary>
internal interface ICrossValidator
{
    /// <summary>
    /// Whether it can leave out one site at a time, which is then the default. Otherwise it is given blocks.
    /// </summary>
    bool LeavesOneOut { get; }

    /// <summary>The folds of a model that can be held out in only one way, or else null.</summary>
    OwnFolds? OwnFolds => null;

    HeldOutPredictions CrossValidate(CrossValidationRequest request, Work work);
}

/// <param name="Of">Each row's fold, from 0.</param>
/// <param name="Description">The scheme in a few words: "each year from those before it".</param>
internal sealed record OwnFolds(int[] Of, string Description);
