using AutoModels.PowerShell.Binding.Paths;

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
        foreach (string path in literal ? LiteralPath : Path)
        {
            Attempt(path, () =>
            {
                foreach (string file in FilePaths.Existing(SessionState, path, literal))
                {
                    Attempt(file, () => Read(file));
                }
            });
        }
    }

    private protected abstract void Read(string file);
}
