namespace AutoModels.Data.Tables;

/// <summary>What a table of predictions holds, so that its map can say so without the fit.</summary>
/// <param name="Meaning">That of the Prediction column: "Relative risk".</param>
internal sealed record PredictionNote(string Meaning)
{
    public const string RelativeRisk = "Relative risk";

    /// <summary>The value whose chance of being passed is in the Exceedance column.</summary>
    public double? Threshold { get; init; }

    /// <summary>The column of seasons, sessions or replicates, each of which has a map of its own.</summary>
    public string? PanelColumn { get; init; }

    /// <summary>What is counted, if the predictions are numbers per squared unit of length: "Animals".</summary>
    public string? DensityOf { get; init; }

    /// <summary>That unit of length, which is the fit's and need not be the table's. Null if it is not known.</summary>
    public double? MetresPerUnit { get; init; }

    /// <summary>What is still true once the user has given a column other values.</summary>
    public PredictionNote AfterReplacing(string column) =>
        column is "Prediction" or "Lower" or "Upper" ? new("Prediction") { PanelColumn = PanelColumn } : this;
}
