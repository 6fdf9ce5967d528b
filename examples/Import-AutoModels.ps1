# Imports the module for an example: the one already loaded, else the one built in this checkout, else the installed one.
if (-not (Get-Module AutoModels)) {
    $built = "$PSScriptRoot/../out/AutoModels/AutoModels.psd1"
    Import-Module ((Test-Path -LiteralPath $built) ? $built : 'AutoModels') -Global -ErrorAction Stop
}
