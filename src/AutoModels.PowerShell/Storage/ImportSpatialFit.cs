using AutoModels.Fitting;
using AutoModels.PowerShell.Binding;
using AutoModels.Storage;

namespace AutoModels.PowerShell.Storage;

[Cmdlet(VerbsData.Import, "SpatialFit", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SpatialFit))]
public sealed class ImportSpatialFit : PathCmdlet
{
    private protected override void Read(string file) =>
        WriteObject(Compute(work => Archive.ReadFits(file, work)), enumerateCollection: true);
}
