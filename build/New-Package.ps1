<#
.SYNOPSIS
Packs the staged module as a .nupkg that the PowerShell Gallery, or any NuGet feed or folder, can serve.
#>
param([Parameter(Mandatory)] [string] $ModuleFolder, [Parameter(Mandatory)] [string] $Destination)

Get-ChildItem -LiteralPath $Destination -Filter 'AutoModels.*.nupkg' | Remove-Item
"Packed $((Compress-PSResource -Path $ModuleFolder -DestinationPath $Destination -PassThru).FullName)"
