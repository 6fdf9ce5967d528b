using AutoModels.Data;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Fitting.Validation;

/// <summary>How the user asked for the sites to be held out. With nothing set, the model chooses.</summary>
internal sealed record CrossValidationPlan(long Seed)
{
    private const int DefaultBlocks = 10,
        BlocksToAFold = 4;

    public bool LeaveOneOut { get; init; }

    public int? Blocks { get; init; }

    public double? BlockSize { get; init; }

    public string? BlockColumn { get; init; }

    public int? Folds { get; init; }

    public CrossValidation Run(SpatialFit fit, Work work)
    {
        ICrossValidator validator = fit.As<ICrossValidator>("be cross-validated");
        if (LeaveOneOut && !validator.LeavesOneOut)
        {
            throw Errors.NotForThisModel(
                $"This fit ({fit.Model}) is cross-validated by blocks. Leave out -LeaveOneOut."
            );
        }

        SpatialBlocks? blocks =
            validator.LeavesOneOut && this is { Blocks: null, BlockSize: null, BlockColumn: null, Folds: null }
                ? null
                : MakeBlocks(fit.Data);
        return new(fit, blocks, validator.CrossValidate(new(blocks?.Of, Seed), work), Seed);
    }

    private SpatialBlocks MakeBlocks(SpatialData data)
    {
        SpatialBlocks blocks =
            BlockColumn is not null ? SpatialBlocks.ByColumn(data, BlockColumn)
            : BlockSize is double side ? SpatialBlocks.Squares(data, side)
            : SpatialBlocks.Equal(data, Blocks ?? BlocksToAFold * Folds ?? DefaultBlocks);
        if (blocks.Count < 2)
        {
            throw Errors.BadArgument(
                "TooFewBlocks",
                $"All of {data.Name} falls in {blocks.Description}, so nothing would be left to fit. "
                    + "Make smaller blocks."
            );
        }

        return Folds is int folds ? blocks.Dealt(folds, Seed) : blocks;
    }
}
