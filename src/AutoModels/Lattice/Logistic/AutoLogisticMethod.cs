namespace AutoModels.Lattice;

/// <summary>How an autologistic model is fitted.</summary>
public enum AutoLogisticMethod
{
    PseudoLikelihood,

    /// <summary>By Monte Carlo.</summary>
    MaximumLikelihood,
    Bayes,
}
