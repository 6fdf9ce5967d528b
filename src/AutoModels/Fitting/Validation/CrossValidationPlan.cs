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

    private bool AsksForBlocks => this is not { Blocks: null, BlockSize: null, BlockColumn: null, Folds: null };

    /// <summary>
    /// The plan by which the scores of several fits can be compared. Leaving out one site is the easier test, so it is
    /// the default only if every fit can do it.
    /// </summary>
    public CrossValidationPlan SharedBy(IEnumerable<SpatialFit> fits) =>
        !LeaveOneOut
        && !AsksForBlocks
        && fits.Any(fit => fit is ICrossValidator { LeavesOneOut: false, OwnFolds: null })
            ? this with
            {
                Blocks = DefaultBlocks,
            }
            : this;

    public CrossValidation Run(SpatialFit fit, Work work)
    {
        ICrossValidator validator = fit.As<ICrossValidator>("be cross-validated");
        SpatialBlocks? blocks = Scheme(fit, validator);
        return new(fit, blocks, validator.CrossValidate(new(blocks?.Of, Seed), work), Seed);
    }

    /// <summary>A warning if some of the fits have a scheme of their own, which the others cannot share.</summary>
    public static string? Unshared(IReadOnlyList<SpatialFit> fits)
    {
        string?[] schemes = [.. fits.OfType<ICrossValidator>().Select(fit => fit.OwnFolds?.Description).Distinct()];
        return schemes.Length < 2
            ? null
            : $"Only some of these fits are scored by predicting {schemes.First(scheme => scheme is not null)}, "
                + "which is the one way that they allow. Compare scores only where their Method is the same.";
    }

    /// <summary>The groups that are hidden together, or null for one row at a time.</summary>
    private SpatialBlocks? Scheme(SpatialFit fit, ICrossValidator validator)
    {
        if (validator.OwnFolds is { } own)
        {
            return LeaveOneOut || AsksForBlocks
                ? throw Errors.NotForThisModel(
                    $"This fit ({fit.Model}) is cross-validated by predicting {own.Description}. "
                        + "Leave out -LeaveOneOut, -Blocks, -BlockSize, -BlockColumn and -Folds."
                )
                : new(own.Of, own.Of.Max() + 1, own.Description);
        }

        if (LeaveOneOut && !validator.LeavesOneOut)
        {
            throw Errors.NotForThisModel(
                $"This fit ({fit.Model}) is cross-validated by blocks. Leave out -LeaveOneOut."
            );
        }

        return validator.LeavesOneOut && !AsksForBlocks ? SpatialBlocks.ByLocation(fit.Data) : MakeBlocks(fit.Data);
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
