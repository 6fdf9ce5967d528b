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

# Copy first and then swap, so that a failed copy leaves the installed version whole.
$draft, $retired = "$target-new", "$target-old"
$draft, $retired | Where-Object { Test-Path -LiteralPath $_ } | ForEach-Object { Remove-Item -LiteralPath $_ -Recurse -Force }
Copy-Item -LiteralPath $ModuleFolder -Destination $draft -Recurse
if (Test-Path -LiteralPath $target) { [IO.Directory]::Move($target, $retired) }
[IO.Directory]::Move($draft, $target)
if (Test-Path -LiteralPath $retired) { Remove-Item -LiteralPath $retired -Recurse -Force }
"Installed $target"
