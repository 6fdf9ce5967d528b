<#
.SYNOPSIS
Lays out the importable module from the compiled assemblies. It loads them, so it runs in a process of its own.

.PARAMETER Portable
Leaves out the precompiled assemblies, which is quicker to stage and slower to start.
#>
param([Parameter(Mandatory)] [string] $Root, [switch] $Portable)

$ErrorActionPreference = 'Stop'
$compiled = "$Root/out/artifacts/bin/AutoModels.PowerShell/release"
$target = "$Root/out/AutoModels-new"

if (Test-Path -LiteralPath $target) { Remove-Item -LiteralPath $target -Recurse -Force }
$null = New-Item -ItemType Directory "$target/lib/en-US", "$target/en-US", "$target/data"
Get-ChildItem -LiteralPath $compiled -Filter *.dll | Copy-Item -Destination "$target/lib"
foreach ($platform in 'linux-x64', 'linux-arm64', 'win-x64', 'win-arm64', 'osx-x64', 'osx-arm64') {
    Get-ChildItem -LiteralPath "$compiled/runtimes/$platform/native" | Copy-Item -Destination (New-Item -ItemType Directory "$target/lib/native/$platform")
}
Get-ChildItem -LiteralPath "$Root/examples/data" -File | Copy-Item -Destination "$target/data"
Copy-Item -LiteralPath "$Root/module/AutoModels.psm1", "$Root/LICENSE", "$Root/THIRD-PARTY-NOTICES.md" -Destination $target

Copy-Item -LiteralPath "$Root/module/help/about_AutoModels.help.txt" -Destination "$target/en-US"

$binary = Import-Module "$compiled/AutoModels.PowerShell.dll" -PassThru
$cmdlets = $binary.ExportedCmdlets.Values | Sort-Object Name
function Format-NameList([string[]] $Name) { '@(' + ($Name.ForEach{ "'$_'" } -join ', ') + ')' }

$manifest = [IO.File]::ReadAllText("$Root/module/AutoModels.psd1").Replace("'0.0.0'", "'$($binary.Version.ToString(3))'") -replace '(?m)^ *#.*\r?\n', ''
$manifest = $manifest -replace '(CmdletsToExport *= )@\(\)', "`$1$(Format-NameList $cmdlets.Name)"
$manifest -replace '(AliasesToExport *= )@\(\)', "`$1$(Format-NameList $binary.ExportedAliases.Keys)" | Set-Content -LiteralPath "$target/AutoModels.psd1"

& "$PSScriptRoot/ConvertTo-FormatXml.ps1" "$Root/module/formats" | Set-Content -LiteralPath "$target/AutoModels.format.ps1xml"
& "$PSScriptRoot/ConvertTo-HelpXml.ps1" $cmdlets "$Root/module/help" | Set-Content -LiteralPath "$target/lib/en-US/AutoModels.PowerShell.dll-Help.xml"
if (-not $Portable) { & "$PSScriptRoot/Add-NativeImages.ps1" $target }
& "$PSScriptRoot/Set-ModuleFolder.ps1" $target "$Root/out/AutoModels"
