using AutoModels.Fitting;
using AutoModels.Fitting.Diagnostics;

namespace AutoModels.PowerShell.Fitting;

[Cmdlet(VerbsData.Compare, "SpatialFit")]
[OutputType(typeof(RankedFit))]
public sealed class CompareSpatialFit : GatheredFitsCmdlet
{
    /// <summary>Positional here, where no path competes for the place.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("InputObject")]
    [FitArgument]
    public new SpatialFit[] Fit
    {
        get => base.Fit;
        set => base.Fit = value;
    }

    private protected override void Process(IReadOnlyList<SpatialFit> fits)
    {
        List<SpatialFit> scored = [];
        foreach (SpatialFit fit in fits)
        {
            Attempt(fit, () =>
            {
                FitRanking.CriterionOf(fit);
                scored.Add(fit);
            });
        }

        foreach (SpatialFit[] group in Compute(work => FitRanking.Groups(scored, work)))
        {
            // The target lends its label to the warnings and errors, so it must speak for the whole group.
            bool isOneLabel = group[0].Label is not null && Array.TrueForAll(group, fit => fit.Label == group[0].Label);
            Attempt(isOneLabel ? group[0] : group, () =>
            {
                FitRanking ranking = Compute(work => FitRanking.Of(group, work));
                WriteWarnings(ranking);
                WriteObject(ranking.Rows, enumerateCollection: true);
            });
        }
    }
}
