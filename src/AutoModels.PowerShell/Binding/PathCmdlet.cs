namespace AutoModels.PowerShell.Binding;

/// <summary>
/// A cmdlet that reads each file named by -Path or -LiteralPath. A bad file does not stop the others.
/// </summary>
public abstract class PathCmdlet : TableCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[] LiteralPath { get; set; } = [];

    protected override void ProcessRecord()
    {
        bool literal = ParameterSetName == nameof(LiteralPath);
        ForEachFile(literal ? LiteralPath : Path, literal, Read);
    }

    private protected abstract void Read(string file);
}
