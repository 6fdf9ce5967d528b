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

internal static class Centring
{
    /// <summary>What is subtracted from every neighbour, or null if that differs from one to the next.</summary>
    public static double? FixedCentre(this Parameterisation parameterisation) =>
        parameterisation switch
        {
            Parameterisation.Traditional => 0,
            Parameterisation.Symmetric => 0.5,
            _ => null,
        };
}
