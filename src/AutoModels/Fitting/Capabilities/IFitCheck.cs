namespace AutoModels.Fitting.Capabilities;

/// <summary>A statistic of the data that a faulty model would not reproduce.</summary>
/// <param name="Name">A few plain words: "Recaptures at the same trap".</param>
/// <param name="IfHigh">What it means, and what to do, if the data's value is above the model's.</param>
/// <param name="IfLow">The same for a value below, or null if that is no fault.</param>
internal sealed record Discrepancy(string Name, string IfHigh, string? IfLow = null);

/// <summary>A fit whose data can be held against data simulated from it.</summary>
internal interface IFitCheck
{
    IReadOnlyList<Discrepancy> Discrepancies { get; }

    /// <summary>Each discrepancy's value in the data.</summary>
    double[] Observe(Work work);

    /// <summary>The same values in each of the request's simulated studies. Null marks one that failed.</summary>
    IReadOnlyList<double[]?> Rehearse(DrawRequest request, Work work);
}
