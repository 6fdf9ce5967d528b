<#
.SYNOPSIS
What weighted means do to the red deer estimates: every submodel, in the whole area and in each of its four halves.

.DESCRIPTION
Each figure is the estimate made with weighted means, as a percentage of the one made with valid sums. If the two schemes
agreed, all would be 100. A negative figure means that the effect changed sign.

.PARAMETER Radius
The neighbourhoods to audit, in cells.

.PARAMETER Quick
Audits the first radius only.
#>
param([double[]] $Radius = @(1.5, 2), [switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"

$sites = Import-SpatialData -Example red-deer | Get-SpatialSite
$areas = [ordered]@{
    All   = { $true }
    East  = { $_.east -gt 328.5 }
    West  = { $_.east -lt 328.5 }
    North = { $_.north -gt 791.5 }
    South = { $_.north -lt 791.5 }
}

foreach ($reach in $Quick ? $Radius[0] : $Radius) {
    $template = New-NeighbourhoodTemplate -Radius $reach
    $rows = foreach ($area in $areas.Keys) {
        $sites | Where-Object $areas[$area] |
            Compare-WeightingScheme 'obs ~ east + north + alt^2 + pine + mires' -Neighbourhood $template -AllSubmodels -WarningAction SilentlyContinue |
            Select-Object Formula, Term, Percent, @{ Name = 'Area'; Expression = { $area } }
    }

    "Radius ${reach}: the weighted-mean estimate as a percentage of the valid one"
    $rows | Group-Object Formula, Term | ForEach-Object {
        $line = [ordered]@{ Covariates = $_.Group[0].Formula -replace '^obs ~ '; Term = $_.Group[0].Term }
        foreach ($row in $_.Group) { $line[$row.Area] = [int]$row.Percent }
        [pscustomobject]$line
    } | Format-Table -AutoSize | Out-String -Stream -Width 100

    $moved, $reversed = @($rows.Where{ $_.Percent -lt 80 -or $_.Percent -gt 125 }).Count, @($rows.Where{ $_.Percent -lt 0 }).Count
    "Of $($rows.Count) estimates, $moved are outside 80 to 125%, and $reversed changed sign.`n"
}
