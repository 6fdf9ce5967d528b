namespace AutoModels;

/// <summary>Sizes past which input is refused before memory is spent on it.</summary>
internal static class Limits
{
    public const long FileBytes = 2_000_000_000;
    public const int LineBytes = 16_000_000;
    public const int Rows = 50_000_000;
    public const int Columns = 20_000;
    public const int Cells = 500_000_000;
    public const int MatrixFileSites = 5_000;
    public const int NeighbourPairs = 500_000_000;
    public const int TemplateReach = 200;
    public const int FactorLevels = 200;
    public const int ModelTerms = 500;
    public const int FormulaDepth = 50;
    public const int FormulaLength = 20_000;
}
