using AutoModels.Fitting.Capabilities;

namespace AutoModels.Lattice.Logistic.Samplers;

/// <summary>How binary maps are drawn.</summary>
/// <param name="GibbsSweeps">The sweeps behind each approximate draw, or null for perfect draws.</param>
internal sealed record SamplerChoice(int? GibbsSweeps = null)
{
    private const int DefaultSweeps = 500;

    /// <summary>The choice that -Sampler and -Sweeps make.</summary>
    public static SamplerChoice Of(Sampler? sampler, int? sweeps) =>
        sampler == Sampler.Gibbs ? new(sweeps ?? DefaultSweeps)
        : sweeps is null ? new()
        : throw Errors.Conflict(
            "-Sweeps is for -Sampler Gibbs: the perfect sampler chooses its own. Add -Sampler Gibbs, "
                + "or leave -Sweeps out."
        );

    public static SamplerChoice Of(DrawRequest request) => Of(request.Sampler, request.Sweeps);

    /// <summary>What refits draw with: the fit's own choice, unless the request names a sampler.</summary>
    public SamplerChoice UnlessAsked(DrawRequest request) => request.Sampler is null ? this : Of(request);

    public string Describe() =>
        GibbsSweeps is int sweeps ? $"approximate Gibbs draws ({Phrase.Count(sweeps, "sweep")} each)" : "perfect draws";

    /// <summary>A warning for a result that rests on Gibbs draws, or else none.</summary>
    public string[] Warnings() =>
        GibbsSweeps is int sweeps
            ?
            [
                $"This result is approximate: each map was drawn by {Phrase.Count(sweeps, "Gibbs sweep")}, "
                    + "and may remember where it started. "
                    + "Check that a larger -Sweeps gives the same.",
            ]
            : [];
}
