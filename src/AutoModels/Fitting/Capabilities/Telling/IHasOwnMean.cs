namespace AutoModels.Fitting.Capabilities.Telling;

/// <summary>A fit whose mean may be more than the inverse of its link, as that of positive counts is.</summary>
internal interface IHasOwnMean
{
    /// <summary>Whether the fit leaves out zeros, so that its mean is that of an occupied site.</summary>
    bool LeavesOutZeros { get; }

    /// <summary>The mean of the response, for one trial, at a value of the linear predictor.</summary>
    double MeanAt(double predictor);
}
