namespace AutoModels.Lattice;

/// <summary>How an auto-normal model is fitted.</summary>
public enum AutoNormalMethod
{
    PseudoLikelihood,
    MaximumLikelihood,
}
