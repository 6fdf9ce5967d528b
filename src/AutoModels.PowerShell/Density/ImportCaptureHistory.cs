using AutoModels.Density;
using AutoModels.Density.Reading;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Density;

[Cmdlet(VerbsData.Import, "CaptureHistory", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(CaptureHistory))]
public sealed class ImportCaptureHistory : PathCmdlet
{
    [Parameter(Mandatory = true, Position = 1)]
    public string[] TrapPath { get; set; } = [];

    [Parameter]
    public Detector? Detector { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ValidateRange(1, FieldColumns.MostOccasions)]
    public int[] Occasions { get; set; } = [];

    private protected override void Read(string file)
    {
        string[] trapFiles = Array.ConvertAll(TrapPath, path => FilePaths.Single(SessionState, path));
        WriteResult(Compute(work => CaptureImport.Read(file, trapFiles, Detector, Occasions, work)));
    }
}
