<#
.SYNOPSIS
Fits every file in a folder, unattended, and writes a saved fit and a report for each, with one summary.

.DESCRIPTION
A bad file is recorded in summary.csv and the rest go on. The exit code is 1 if any file failed, and 2 if there were none.
A fit that did not converge counts as a failure. Files with unsurveyed sites are filled in by Invoke-GibbsMple.

.PARAMETER InputFolder
The folder of data files. The default is the two red deer files that ship with the module.

.PARAMETER Quick
Runs fewer iterations.
#>
param(
    [string] $InputFolder,
    [string] $OutputFolder = 'results',
    [string] $Formula = 'obs ~ alt^2 + pine',
    [string[]] $Include = ('*.csv', '*.txt', '*.tsv', '*.xlsx'),
    [ValidateRange(1, 2)] [int] $Order = 2,
    [long] $Seed = 1,
    [switch] $Quick
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$ConfirmPreference = 'None'
& "$PSScriptRoot/Import-AutoModels.ps1"

$files = $InputFolder ?
    (Get-ChildItem -LiteralPath $InputFolder -File | Where-Object { $name = $_.Name; $Include.Where{ $name -like $_ } }) :
    (Get-Item -LiteralPath ('red-deer', 'red-deer-sample' | ForEach-Object { (Import-SpatialData -Example $_).Source }))
if (-not $files) {
    Write-Warning "No file in $InputFolder matches $Include."
    exit 2
}

$null = New-Item -ItemType Directory -Force $OutputFolder
$neighbourhood = New-NeighbourhoodTemplate -Order $Order

function Invoke-Fit([AutoModels.Data.SpatialData] $Table) {
    try {
        $Table | Invoke-AutoLogisticFit $Formula -Neighbourhood $neighbourhood
    }
    catch {
        if ($_.FullyQualifiedErrorId -notlike 'MissingResponse,*') { throw }
        $Table | Invoke-GibbsMple $Formula -Neighbourhood $neighbourhood -Seed $Seed -Iterations ($Quick ? 300 : 2000)
    }
}

$summary = foreach ($file in $files) {
    $row = [ordered]@{ File = $file.Name; Status = 'Failed'; Method = $null; Sites = $null; Autocovariate = $null; StandardError = $null; Message = $null }
    $outputs = 'json', 'html' | ForEach-Object { Join-Path $OutputFolder "$($file.Name).$_" }
    try {
        $table = Import-SpatialData -LiteralPath $file.FullName
        $fit = Invoke-Fit $table
        $fit | Export-SpatialFit $outputs[0]
        $fit | Export-SpatialReport $outputs[1]
        $row.Status = $fit.Converged ? 'Fitted' : 'Failed'
        $row.Method, $row.Sites, $row.Message = $fit.Method, $fit.SiteCount, (@($table.Warnings) + $fit.Warnings -join ' ')
        $row.Autocovariate, $row.StandardError = $fit.Coefficients['Autocovariate'].Estimate, $fit.Coefficients['Autocovariate'].StandardError
    }
    catch {
        $stale = $outputs.Where{ Test-Path -LiteralPath $_ } ? ' Its fit and report in the output folder may be from an earlier run.' : ''
        $row.Message = $_.Exception.Message + $stale
        Write-Warning "$($file.Name): $($row.Message)"
    }
    [pscustomobject]$row
}

# Unlike Export-Csv, this writes the file whole and keeps a name such as =1+1.csv from running in a spreadsheet.
$summary | Export-SpatialData (Join-Path $OutputFolder summary.csv)
$summary | Format-Table File, Status, Method, Sites, Autocovariate
exit [int]($summary.Status -contains 'Failed')
