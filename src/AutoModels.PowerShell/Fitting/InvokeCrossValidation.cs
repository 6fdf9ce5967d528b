using AutoModels.Fitting;
using AutoModels.Fitting.Validation;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Fitting;

[Cmdlet(VerbsLifecycle.Invoke, "CrossValidation")]
[OutputType(typeof(CrossValidation))]
public sealed class InvokeCrossValidation : FitCmdlet
{
    [Parameter]
    [ValidateRange(2, 1_000_000)]
    public int? Blocks { get; set; }

    [Parameter]
    [Positive]
    public double? BlockSize { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? BlockColumn { get; set; }

    [Parameter]
    [ValidateRange(2, 1_000_000)]
    public int? Folds { get; set; }

    [Parameter]
    public SwitchParameter LeaveOneOut { get; set; }

    [Parameter]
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

    private protected override void Process(SpatialFit fit)
    {
        var plan = new CrossValidationPlan(Seed ?? 1)
        {
            Blocks = Blocks,
            BlockSize = BlockSize,
            BlockColumn = BlockColumn,
            Folds = Folds,
            LeaveOneOut = LeaveOneOut,
        };
        WriteResult(Compute(work => plan.Run(fit, work)));
    }
}
