namespace AutoModels.Lattice;

/// <summary>What is subtracted from a neighbour's response before it is weighted.</summary>
public enum Parameterisation
{
    /// <summary>Nothing.</summary>
    Traditional,

    /// <summary>Its mean under independence.</summary>
    Centred,

    /// <summary>One half, so that presence and absence count alike.</summary>
    Symmetric,
}
