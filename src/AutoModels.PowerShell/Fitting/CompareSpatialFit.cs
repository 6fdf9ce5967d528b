using AutoModels.Fitting;
using AutoModels.Fitting.Diagnostics;

namespace AutoModels.PowerShell.Fitting;

[Cmdlet(VerbsData.Compare, "SpatialFit")]
[OutputType(typeof(RankedFit))]
public sealed class CompareSpatialFit : GatheredFitsCmdlet
{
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

        if (scored.Count > 0)
        {
            FitRanking ranking = Compute(work => FitRanking.Of(scored, work));
            WriteWarnings(ranking);
            WriteObject(ranking.Rows, enumerateCollection: true);
        }
    }
}
