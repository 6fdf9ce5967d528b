using AutoModels.Data;

namespace AutoModels.Fitting.Capabilities;

/// <summary>The options of Get-ModelPrediction that only some models understand.</summary>
[Flags]
internal enum PredictionOptions
{
    None = 0,
    NewData = 1,
    Threshold = 2,
    ActivityCentre = 4,
    Total = 8,
    Count = 16,
    Sampler = 32,
    Sweeps = 64,
    Ahead = 128,
    BackTransform = 256,
}

internal sealed record PredictionRequest
{
    public SpatialData? NewData { get; init; }

    /// <summary>For predictions made by simulation.</summary>
    public long Seed { get; init; }

    /// <summary>The number of draws behind predictions made by simulation, or null for the model's default.</summary>
    public int? Count { get; init; }

    /// <summary>How an auto-model's maps are drawn, or null for its default.</summary>
    public Sampler? Sampler { get; init; }

    public int? Sweeps { get; init; }

    /// <summary>The relative risk, or value of the response, whose exceedance probability is wanted.</summary>
    public double? Threshold { get; init; }

    /// <summary>One row an animal, in place of one a cell.</summary>
    public bool ActivityCentre { get; init; }

    /// <summary>One row for the whole region, in place of one a cell.</summary>
    public bool Total { get; init; }

    /// <summary>The number of seasons to forecast.</summary>
    public int? Ahead { get; init; }

    /// <summary>On the original scale of a response that was transformed.</summary>
    public bool BackTransform { get; init; }

    public PredictionOptions Options =>
        (NewData is null ? 0 : PredictionOptions.NewData)
        | (Threshold is null ? 0 : PredictionOptions.Threshold)
        | (ActivityCentre ? PredictionOptions.ActivityCentre : 0)
        | (Total ? PredictionOptions.Total : 0)
        | (Count is null ? 0 : PredictionOptions.Count)
        | (Sampler is null ? 0 : PredictionOptions.Sampler)
        | (Sweeps is null ? 0 : PredictionOptions.Sweeps)
        | (Ahead is null ? 0 : PredictionOptions.Ahead)
        | (BackTransform ? PredictionOptions.BackTransform : 0);
}

/// <summary>A fit that predicts at sites.</summary>
internal interface IPredictor
{
    PredictionOptions Understands { get; }

    /// <summary>What the Prediction column holds, for a legend: "Probability of presence".</summary>
    string PredictionMeaning { get; }

    /// <summary>The sites with Prediction appended, and Residual and StandardError where they exist.</summary>
    SpatialData Predict(PredictionRequest request, Work work);
}
