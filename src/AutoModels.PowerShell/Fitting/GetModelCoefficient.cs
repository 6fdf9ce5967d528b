using System.Collections;
using AutoModels.Fitting;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Fitting;

[Cmdlet(VerbsCommon.Get, "ModelCoefficient")]
[OutputType(typeof(ModelCoefficient))]
public sealed class GetModelCoefficient : FitCmdlet
{
    private readonly List<SpatialFit> fits = [];
    private EffectSizes sizes = null!;

    [Parameter]
    public SwitchParameter Exponentiate { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Per { get; set; }

    protected override void BeginProcessing() => sizes = new(Exponentiate, NumberTable.Read(Per));

    private protected override void Process(SpatialFit fit)
    {
        if (Per is null)
        {
            Write(fit);
            return;
        }

        // A step need suit only some fits of a batch, so a misspelt one is known only at the end.
        fits.Add(fit);
    }

    protected override void EndProcessing()
    {
        if (fits.Count > 0)
        {
            Require(() => sizes.RequireUsable(fits));
        }

        foreach (SpatialFit fit in fits)
        {
            Attempt(fit, () => Write(fit));
        }
    }

    private void Write(SpatialFit fit)
    {
        IEnumerable<ModelCoefficient> rows = sizes.Of(fit);
        foreach (string doubt in sizes.Doubts(fit))
        {
            WriteWarning(doubt);
        }

        WriteObject(rows, enumerateCollection: true);
    }
}
