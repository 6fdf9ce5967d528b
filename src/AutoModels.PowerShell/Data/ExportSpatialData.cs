using AutoModels.Data;
using AutoModels.Data.Writing;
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

        WriteFile(file, PassThru, work =>
        {
            if (Extension == ".ASC")
            {
                AsciiGridWriter.Write(data, Column, file, work);
            }
            else
            {
                TableWriter.Write(data, file, delimiter, work);
            }
        });
        if (Extension == ".ASC" && data.IsGeographic)
        {
            WriteWarning(
                "An .asc file does not record that its coordinates are degrees. Read it back with -Geographic."
            );
        }
    }

    private char CheckFormat() =>
        Extension switch
        {
            ".XLSX" or ".XLS" or ".ODS" or ".TIF" or ".TIFF" or ".SHP" or ".GPKG" => throw Errors.Unsupported(
                "UnsupportedFormat",
                $"Tables are written as delimited text or as .asc, and '{Path}' is neither. "
                    + "Use .csv, which spreadsheets and QGIS open."
            ),
            ".ASC" when Delimiter is not null => throw Errors.Conflict(
                "An .asc file is separated by spaces. Leave out -Delimiter."
            ),
            not ".ASC" when Column is not null => throw Errors.Conflict(
                "-Column chooses the one column of an .asc file. Delimited text takes every column, so leave it out."
            ),
            _ => ReadArguments.Delimiter(Delimiter) is char given
                ? (
                    ",;\t|".Contains(given)
                        ? given
                        : throw Errors.BadArgument(
                            "InvalidDelimiter",
                            $"-Delimiter '{Delimiter}' would not be found when the file is read. Use ',', ';', "
                                + "'|' or Tab."
                        )
                )
            : Extension == ".TSV" ? '\t'
            : ',',
        };
}
