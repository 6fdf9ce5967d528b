namespace AutoModels.PowerShell.Binding.Arguments;

/// <summary>The most that a parameter may be, which is the same in every cmdlet that has it.</summary>
internal static class ParameterLimits
{
    /// <summary>Draws, iterations, sweeps or animals.</summary>
    public const int Count = 100_000_000;
    public const int Chains = 1024,
        Threads = 1024;
}
