using AutoModels.Data;
using AutoModels.Data.Writing;
using AutoModels.Data.Writing.Gis;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Paths;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsData.Export, "SpatialData", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSpatialData : DataCmdlet
{
    private bool hasWritten;
    private char delimiter;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    [ValidateNotNullOrEmpty]
    public string Path { get; set; } = "";

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Column { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Delimiter { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private string Extension => System.IO.Path.GetExtension(Path).ToUpperInvariant();

    protected override void BeginProcessing()
    {
        delimiter = Require(CheckFormat);
        base.BeginProcessing();
    }

    private protected override void Process(SpatialData data)
    {
        if (hasWritten)
        {
            throw Errors.BadArgument(
                "UnexpectedInput",
                $"'{Path}' holds one table, and a second was piped. "
                    + "Export each to a file of its own, or pipe them through Get-SpatialSite."
            );
        }

        hasWritten = true;
        if (OutputFile.Approve(this, Path, Force, NoClobber) is not { } file)
        {
            return;
        }

        List<string> doubts = [];
        WriteFile(file, PassThru, work =>
        {
            switch (Extension)
            {
                case ".ASC":
                    AsciiGridWriter.Write(data, Column, file, doubts, work);
                    break;
                case ".TIF" or ".TIFF":
                    GeoTiffWriter.Write(data, Column, file, doubts, work);
                    break;
                case ".GPKG":
                    GeoPackageWriter.Write(data, file, doubts, work);
                    break;
                case ".GEOJSON":
                    GeoJsonWriter.Write(data, file, doubts, work);
                    break;
                default:
                    TableWriter.Write(data, file, delimiter, work);
                    break;
            }
        });
        doubts.ForEach(WriteWarning);
    }

    private char CheckFormat()
    {
        bool isRaster = Extension is ".ASC" or ".TIF" or ".TIFF";
        if (Extension is ".XLSX" or ".XLS" or ".ODS" or ".SHP")
        {
            throw Errors.Unsupported(
                "UnsupportedFormat",
                $"Tables are written as delimited text, .gpkg, .geojson, .tif or .asc, and '{Path}' is none of these. "
                    + "Use .csv for a spreadsheet, or .gpkg for a GIS."
            );
        }

        if (Delimiter is not null && (isRaster || Extension is ".GPKG" or ".GEOJSON"))
        {
            throw Errors.Conflict($"'{Path}' is a map, and not delimited text. Leave out -Delimiter.");
        }

        if (Column is not null && !isRaster)
        {
            throw Errors.Conflict(
                "-Column chooses the one column of an .asc or .tif file. Other files take every column, so leave it "
                    + "out, or choose some first with Select-SpatialData."
            );
        }

        char chosen = ReadArguments.Delimiter(Delimiter) ?? (Extension == ".TSV" ? '\t' : ',');
        return ",;\t|".Contains(chosen)
            ? chosen
            : throw Errors.BadArgument(
                "InvalidDelimiter",
                $"-Delimiter '{Delimiter}' would not be found when the file is read. Use ',', ';', '|' or Tab."
            );
    }
}
