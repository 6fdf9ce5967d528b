<#
.SYNOPSIS
Copies the staged module into the current user's module folder, where PowerShell loads it on first use.
#>
param([Parameter(Mandatory)] [string] $ModuleFolder)

$userModules = $IsWindows ?
    (Join-Path ([Environment]::GetFolderPath('MyDocuments')) PowerShell Modules) :
    (Join-Path ($env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : "$HOME/.local/share") powershell Modules)
$parent = [IO.Directory]::CreateDirectory((Join-Path $userModules AutoModels)).FullName
$target = Join-Path $parent (Import-PowerShellDataFile -LiteralPath "$ModuleFolder/AutoModels.psd1").ModuleVersion

$draft = "$target-new"
if (Test-Path -LiteralPath $draft) { Remove-Item -LiteralPath $draft -Recurse -Force }
Copy-Item -LiteralPath $ModuleFolder -Destination $draft -Recurse
& "$PSScriptRoot/Set-ModuleFolder.ps1" $draft $target
"Installed $target"
