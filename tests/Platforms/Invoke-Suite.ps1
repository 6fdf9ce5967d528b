<#
.SYNOPSIS
Runs one shell's share of the Pester tests on an emulated platform. Wine's console garbles text, so all output goes to a file.
#>
param([string] $UserFolder, [string] $PesterManifest, [string] $Queue, [int] $Shell, [string] $Filter)

$env:TEMP = $env:TMP = $env:TMPDIR = Join-Path $UserFolder Temp

# Wine's Documents folder is its own, so the tests may install there.
$env:AUTOMODELS_DISPOSABLE_PROFILE = 'yes'
$root = Join-Path $UserFolder AutoModels
& "$root/build/Invoke-PesterSuite.ps1" $root $PesterManifest "$Queue/$Shell.json" -Filter $Filter -Queue $Queue *> "$Queue/$Shell.log"
