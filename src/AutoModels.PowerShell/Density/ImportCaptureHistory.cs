using System.Globalization;
using System.Text;
using AutoModels.Data.Reading;
using AutoModels.Density;
using AutoModels.Density.Reading;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Paths;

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

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Delimiter { get; set; }

    [Parameter]
    [EncodingName]
    public Encoding? Encoding { get; set; }

    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    [Parameter]
    [ValidateNotNull]
    public string[] MissingValue { get; set; } = [];

    private protected override void Read(string file)
    {
        string[] trapFiles = Array.ConvertAll(TrapPath, path => FilePaths.Single(SessionState, path));
        var dialect = new ReadOptions
        {
            Delimiter = ReadArguments.Delimiter(Delimiter),
            Encoding = Encoding,
            Culture = Culture,
            MissingValues = MissingValue,
        };
        WriteResult(Compute(work => CaptureImport.Read(file, trapFiles, Detector, Occasions, dialect, work)));
    }
}
