<#
.SYNOPSIS
Fits every file in a folder, unattended. It writes the fits, one report, the estimates, and a list of any problems.

.DESCRIPTION
A bad file is recorded in problems.txt and the rest go on. The exit code is 1 if a file failed or its fit did not converge,
and 2 if there were no files.

.PARAMETER InputFolder
The folder of data files. The default is the two red deer files that ship with the module, one of which is a partial survey.

.PARAMETER Baseline
A file from Assert-SpatialFit. If it is given, the job also fails when a result has moved.

.PARAMETER Quick
Takes only the first file.
#>
param(
    [string] $InputFolder,
    [string] $OutputFolder = 'results',
    [string] $Formula = 'obs ~ alt^2 + pine',
    [string[]] $Include = ('*.csv', '*.txt', '*.tsv', '*.xlsx'),
    [ValidateRange(1, 2)] [int] $Order = 2,
    [long] $Seed = 1,
    [string] $Baseline,
    [switch] $Quick
)

$ProgressPreference = 'SilentlyContinue'
& "$PSScriptRoot/Import-AutoModels.ps1"

$Include = $InputFolder ? $Include : 'red-deer*.csv'
$files = Get-ChildItem -LiteralPath ($InputFolder ? $InputFolder : "$((Get-Module AutoModels).ModuleBase)/data") -File |
    Where-Object { $name = $_.Name; $Include.Where{ $name -like $_ } } | Select-Object -First ($Quick ? 1 : 1e6)
if (-not $files) { Write-Warning "No file in $InputFolder matches $Include."; exit 2 }

$model = @{ Neighbourhood = New-NeighbourhoodTemplate -Order $Order; Method = 'MaximumLikelihood'; Seed = $Seed }
$fits, $problems = @($files | ForEach-Object { $_ | Invoke-AutoLogisticFit $Formula @model -Label $_.Name -ErrorAction Continue 2>&1 }).
    Where({ $_ -is [AutoModels.Fitting.SpatialFit] }, 'Split')

$ErrorActionPreference = 'Stop'
$folder = New-Item -ItemType Directory -Force $OutputFolder
Set-Content -LiteralPath "$folder/problems.txt" -Value @($problems)
$problems | Write-Warning
if ($fits) {
    $fits | Export-SpatialFit "$folder/fits.json"
    $fits | Export-SpatialReport "$folder/report.html"
    $fits | Get-ModelCoefficient | Export-SpatialData "$folder/estimates.csv"
}

if ($Baseline) { $fits | Assert-SpatialFit $Baseline }
exit [int]($problems.Count -gt 0 -or $fits.Converged -contains $false)
