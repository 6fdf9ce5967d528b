using AutoModels.Data;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding;

/// <summary>
/// A cmdlet that needs data. Each piped table or file gives one result, and piped rows are gathered into one table.
/// With -Data, the pipeline is free to carry whatever else a subclass takes.
/// </summary>
public abstract class DataCmdlet : TableCmdlet
{
    private readonly RowCollector rows = new();
    private SpatialData? given;
    private bool received;

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Data { get; set; }

    /// <summary>The table that -Data gave.</summary>
    private protected SpatialData GivenData =>
        given
        ?? throw Errors.BadArgument(
            "NoData",
            $"{MyInvocation.MyCommand.Name} needs data. Pipe a table or rows to it, or give -Data a table or a path."
        );

    protected override void BeginProcessing() =>
        given = Data is null ? null : Require(() => ToTable(Data, nameof(Data)));

    protected sealed override void ProcessRecord()
    {
        if (InputObject is null)
        {
            // With no pipeline at all, this runs once.
            if (!MyInvocation.ExpectingInput)
            {
                Attempt(given ?? Data, () => ProcessGivenData());
            }

            return;
        }

        received = true;
        object item = PipelineItem.Unwrap(InputObject);
        Attempt(item, () =>
        {
            if (TryProcess(item))
            {
                return;
            }

            if (given is not null)
            {
                throw PipelineItem.GivenTwice("Data", "Data");
            }

            if (
                item is SpatialData or FileInfo or string
                || BatchLabels.AsGroup(item) is not null
                || !MyInvocation.ExpectingInput
            )
            {
                Process(ToTable(item, nameof(InputObject)));
            }
            else
            {
                rows.Add(InputObject, "The pipeline");
            }
        });
    }

    protected override void EndProcessing()
    {
        if (rows.Count > 0)
        {
            Attempt(null, () => Process(ToTable(rows)));
        }
        else if (MyInvocation.ExpectingInput && !received)
        {
            // A filter that matched nothing must not pass for an analysis that found nothing.
            Attempt(null, () =>
                throw Errors.BadArgument(
                    "NoData",
                    $"Nothing came down the pipeline to {MyInvocation.MyCommand.Name}. Check the commands before it."
                )
            );
        }
    }

    private protected abstract void Process(SpatialData data);

    /// <summary>
    /// Handles a piped item that is not data, such as a neighbourhood or a fit, and says whether it did.
    /// </summary>
    private protected virtual bool TryProcess(object item) => false;

    /// <summary>Runs when nothing is piped.</summary>
    private protected virtual void ProcessGivenData() => Process(GivenData);
}
