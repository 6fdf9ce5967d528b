using AutoModels.Data;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsCommon.Get, "SpatialSite")]
[OutputType(SiteRows.TypeName)]
public sealed class GetSpatialSite : DataCmdlet
{
    // The table's warnings were given when it was made.
    private protected override void Process(SpatialData data) => WriteSites(data.WithWarnings([]), asTable: false);
}
