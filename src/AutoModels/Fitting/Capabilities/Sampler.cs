namespace AutoModels.Fitting.Capabilities;

/// <summary>How a lattice model is drawn from.</summary>
public enum Sampler
{
    /// <summary>Exactly, by coupling from the past.</summary>
    Perfect,

    /// <summary>Approximately, by a set number of sweeps.</summary>
    Gibbs,
}
