using System.Globalization;
using System.Text;
using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.Density;
using AutoModels.Density.Reading;
using AutoModels.Density.Reading.Files;
using AutoModels.Density.Reading.Traps;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Paths;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Density;

[Cmdlet(VerbsData.Import, "CaptureHistory", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(CaptureHistory))]
public sealed class ImportCaptureHistory : TableCmdlet
{
    // Each of the three sources of captures goes with -TrapPath, in a set of its own name, or with -Trap.
    private const string PathAndTrap = "PathAndTrap",
        LiteralPathAndTrap = "LiteralPathAndTrap",
        InputObjectAndTrap = "InputObjectAndTrap";

    private readonly RowCollector rows = new();
    private CaptureReadOptions request = new(new());
    private bool received;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathAndTrap)]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = LiteralPathAndTrap)]
    [Alias("PSPath", "LP")]
    public string[] LiteralPath { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = InputObjectAndTrap)]
    public PSObject? InputObject { get; set; }

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(Path))]
    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(LiteralPath))]
    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(InputObject))]
    public string[] TrapPath { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = PathAndTrap)]
    [Parameter(Mandatory = true, ParameterSetName = LiteralPathAndTrap)]
    [Parameter(Mandatory = true, ParameterSetName = InputObjectAndTrap)]
    [Alias("Traps")]
    public object? Trap { get; set; }

    [Parameter]
    public Detector? Detector { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ValidateRange(1, FieldColumns.MostOccasions)]
    [Alias("Occasion")]
    [Number]
    public int[] Occasions { get; set; } = [];

    [Parameter]
    [Positive]
    [Number]
    public double? OccasionLength { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] Species { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? X { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Y { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Crs { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Unit { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Sheet { get; set; }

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

    private ReadOptions Options => request.Options;

    protected override void BeginProcessing() =>
        request = Require(() =>
            new CaptureReadOptions(
                new()
                {
                    X = X,
                    Y = Y,
                    Crs = ReadArguments.Crs(Crs),
                    Unit = ReadArguments.Unit(Unit),
                    Sheet = Sheet,
                    Delimiter = ReadArguments.Delimiter(Delimiter),
                    Encoding = Encoding,
                    Culture = Culture,
                    MissingValues = MissingValue,
                }
            )
            {
                Detector = Detector,
                OccasionCounts = Occasions,
                OccasionDays = OccasionLength,
                Species = Species,
            }
        );

    protected override void ProcessRecord()
    {
        received = true;
        object? item = ParameterSetName.StartsWith(nameof(InputObject), StringComparison.Ordinal) ? InputObject : null;
        if (item is null)
        {
            bool literal = ParameterSetName.StartsWith(nameof(LiteralPath), StringComparison.Ordinal);
            ForEachFile(literal ? LiteralPath : Path, literal, ImportFile);
        }
        else if (FilePaths.NamedBy(item) is var (path, literal))
        {
            ForEachFile([path], literal, ImportFile);
        }
        else if (PipelineItem.Unwrap(item) is SpatialData table)
        {
            Attempt(table, () => Import(null, _ => new(table.WithWarnings([]))));
        }
        else if (BatchLabels.AsGroup(PipelineItem.Unwrap(item)) is var (name, members))
        {
            Attempt(item, () => ImportGroup(name, members));
        }
        else
        {
            Attempt(item, () => Gather(rows, item, "The pipeline"));
        }
    }

    protected override void EndProcessing()
    {
        if (rows.Count > 0)
        {
            Attempt(null, () => Import(null, work => new(rows.ToTable(FieldTable.ForCaptures(Options), work))));
        }
        else if (!received)
        {
            // A filter that matched nothing must not pass for a study that caught nothing.
            Attempt(null, () =>
                throw Errors.BadArgument(
                    "NoData",
                    "Nothing came down the pipeline to Import-CaptureHistory. Check the commands before it."
                )
            );
        }
    }

    private static void Gather(RowCollector collector, object given, string origin)
    {
        foreach (object? row in LanguagePrimitives.GetEnumerable(given) ?? new[] { given })
        {
            collector.Add(row, origin);
        }
    }

    private void ImportFile(string file) => Import(file, work => FieldTable.ReadCaptures(file, Options, work));

    private void ImportGroup(string label, object members)
    {
        var group = new RowCollector();
        Gather(group, members, "The pipeline");
        Import(null, work => new(group.ToTable(FieldTable.ForCaptures(Options), work).WithLabel(label)));
    }

    private void Import(string? captureFile, Func<Work, FieldTable> readCaptures)
    {
        object[] traps = TrapSources();
        FieldTable ReadTraps(object source, Work work) =>
            source switch
            {
                string file => FieldTable.ReadTraps(file, Options, work),
                RowCollector given => Located(given.ToTable(FieldTable.ForTraps(Options), work), work),
                _ => Located(((SpatialData)source).WithWarnings([]), work),
            };
        WriteResult(
            Compute(work =>
            {
                SheetChoice.Check(Sheet, traps.Append(captureFile).OfType<string>());
                return CaptureImport.Read(
                    readCaptures(work),
                    [.. traps.Select(source => ReadTraps(source, work))],
                    request,
                    work
                );
            })
        );
    }

    private FieldTable Located(SpatialData traps, Work work) => new(TrapPlaces.Located(traps, Options, work));

    // Files and tables are one for each session, or one for all. Rows make one table together.
    private object[] TrapSources()
    {
        object given = Trap ?? TrapPath;
        object?[] items = [.. (LanguagePrimitives.GetEnumerable(given) ?? new[] { given }).Cast<object?>()];
        object? Source(object? item) =>
            item is not null && FilePaths.NamedBy(item) is var (path, _)
                ? FilePaths.Single(SessionState, path)
                : PipelineItem.Unwrap(item) as SpatialData;
        object[] sources = [.. items.Select(Source).OfType<object>()];
        if (sources.Length > 0 && sources.Length == items.Length)
        {
            return sources;
        }

        var trapRows = new RowCollector();
        Gather(trapRows, given, "-Trap");
        return [trapRows];
    }
}
