using AutoModels.Fitting.Capabilities;
using AutoModels.Numerics;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Fitting;

/// <summary>A cmdlet that makes numbered draws from a model.</summary>
public abstract class DrawCmdlet : TableCmdlet
{
    [Parameter]
    [ValidateRange(1, ParameterLimits.Count)]
    [Number]
    public int? Count { get; set; }

    [Parameter]
    [ValidateRange(0, 1_000_000_000)]
    [Number]
    public int Skip { get; set; }

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    [Parameter]
    public Sampler? Sampler { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Count)]
    [Number]
    public int? Sweeps { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Threads)]
    [Number]
    public int? ThrottleLimit { get; set; }

    private protected override int? Threads => ThrottleLimit;

    private protected DrawRequest Request(int defaultCount) =>
        Skip > 0 && Seed is null
            ? throw Errors.BadArgument(
                "SkipWithoutSeed",
                "-Skip continues a numbered series of draws, so it needs the -Seed of that series."
            )
            : new(Seed ?? RandomSource.FreshSeed(), Count ?? defaultCount, Skip) { Sampler = Sampler, Sweeps = Sweeps };
}
