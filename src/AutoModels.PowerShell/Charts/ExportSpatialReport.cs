using System.Collections;
using AutoModels.Charts;
using AutoModels.Charts.Maps.Colours;
using AutoModels.Charts.Reports;
using AutoModels.Data;
using AutoModels.Data.Writing;
using AutoModels.Fitting;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Fitting;

namespace AutoModels.PowerShell.Charts;

[Cmdlet(VerbsData.Export, "SpatialReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSpatialReport : GatheredFitsCmdlet
{
    private ReportRequest request = new();
    private string? file;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    [ValidateNotNullOrEmpty]
    public string Path { get; set; } = "";

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Title { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] Note { get; set; } = [];

    [Parameter]
    [ValidateNotNull]
    public object? NewData { get; set; }

    [Parameter]
    [ValidateRange(double.MinValue, double.MaxValue)]
    [Number]
    public double? Threshold { get; set; }

    [Parameter]
    public SwitchParameter BackTransform { get; set; }

    [Parameter]
    [ValidateRange(1, 1000)]
    [Number]
    public int? Ahead { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Per { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Landmark { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Outline { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? NameColumn { get; set; }

    [Parameter]
    public MapScale? Scale { get; set; }

    [Parameter]
    [ValidateCount(1, ScaleRequest.MostBreaks)]
    [Number]
    public double[] Breaks { get; set; } = [];

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    protected override void BeginProcessing()
    {
        file = Require(() => ChartFile.Approve(this, Path, Force, NoClobber, ".html", ".htm"));
        request = Require(ReadRequest);
    }

    private protected override void Process(IReadOnlyList<SpatialFit> fits)
    {
        if (file is null)
        {
            return;
        }

        string[] warnings = [];
        WriteFile(file, PassThru, work =>
            WholeFile.WriteText(file, writer => warnings = HtmlReport.Write(fits, request, writer, work), work)
        );
        Array.ForEach(warnings, WriteWarning);
    }

    private ReportRequest ReadRequest() =>
        new()
        {
            Title = Title,
            Notes = Note,
            Steps = NumberTable.Read(Per),
            Surface = new()
            {
                NewData = OptionalTable(NewData, nameof(NewData)),
                Threshold = Threshold,
                BackTransform = BackTransform,
                Ahead = Ahead,
            },
            Style = new()
            {
                Scale = ScaleRequest.Of(Scale, Breaks),
                Landmarks = OptionalTable(Landmark, nameof(Landmark)),
                Outline = OptionalTable(Outline, nameof(Outline)),
                NameColumn = NameColumn,
            },
        };

    private SpatialData? OptionalTable(object? argument, string parameter) =>
        argument is null ? null : ToTable(argument, parameter);
}
