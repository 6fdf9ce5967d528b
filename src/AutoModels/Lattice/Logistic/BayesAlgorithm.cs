namespace AutoModels.Lattice.Likelihood;

/// <summary>How a Bayesian fit cancels the normalising constant.</summary>
public enum BayesAlgorithm
{
    /// <summary>Murray, Ghahramani and MacKay (2006).</summary>
    Exchange,

    /// <summary>Møller, Pettitt, Reeves and Berthelsen (2006).</summary>
    Moller,
}
