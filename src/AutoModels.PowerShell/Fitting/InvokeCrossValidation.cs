using AutoModels.Fitting;
using AutoModels.Fitting.Validation;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Fitting;

[Cmdlet(VerbsLifecycle.Invoke, "CrossValidation")]
[OutputType(typeof(CrossValidation))]
public sealed class InvokeCrossValidation : FitCmdlet
{
    private readonly List<SpatialFit> fits = [];

    [Parameter]
    [ValidateRange(2, 1_000_000)]
    [Number]
    public int? Blocks { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? BlockSize { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? BlockColumn { get; set; }

    [Parameter]
    [ValidateRange(2, 1_000_000)]
    [Number]
    public int? Folds { get; set; }

    [Parameter]
    public SwitchParameter LeaveOneOut { get; set; }

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    protected override void BeginProcessing()
    {
        bool[] ways = [Blocks is not null, BlockSize is not null, BlockColumn is not null, LeaveOneOut];
        RefuseConflict(
            ways.Count(given => given) > 1 || (LeaveOneOut && Folds is not null)
                ? "Give one of -Blocks, -BlockSize, -BlockColumn and -LeaveOneOut. -Folds goes with the first three."
                : null
        );
    }

    // The default scheme depends on all of the fits.
    private protected override void Process(SpatialFit fit) => fits.Add(fit);

    protected override void EndProcessing()
    {
        CrossValidationPlan plan = new CrossValidationPlan(Seed ?? 1)
        {
            Blocks = Blocks,
            BlockSize = BlockSize,
            BlockColumn = BlockColumn,
            Folds = Folds,
            LeaveOneOut = LeaveOneOut,
        }.SharedBy(fits);
        if (CrossValidationPlan.Unshared(fits) is { } doubt)
        {
            WriteWarning(doubt);
        }

        foreach (SpatialFit fit in fits)
        {
            Attempt(fit, () => WriteResult(Compute(work => plan.Run(fit, work))));
        }
    }
}
