<#
.SYNOPSIS
Red deer in the Grampians: checks the weights, fits the census, fills in a 20% sample and draws the map.

.PARAMETER Quick
Runs fewer iterations.
#>
param([switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"

$formula = 'obs ~ east + north + alt^2 + pine + mires'
$census = Import-SpatialData -Example red-deer
$queen = New-NeighbourhoodTemplate -Order 2

"1. The weights. Each 1 km square counts the deer in the eight squares round it.`n"
$queen | Out-String -Stream
'Summing the neighbours is valid. Averaging them, as many papers did, is not:'
'Sum', 'WeightedMean' | ForEach-Object { $census | New-NeighbourhoodWeight -Neighbourhood $queen -Scheme $_ } |
    Test-WeightSymmetry | Out-String -Stream

'2. The census, in which every square was visited.'
$fit = $census | Invoke-AutoLogisticFit $formula -Neighbourhood $queen
$fit | Out-String -Stream
$dependence = $fit.Coefficients['Autocovariate']
"Each occupied neighbour multiplies the odds of deer by {0:N2} ({1:N2} to {2:N2}).`n" -f
    [Math]::Exp($dependence.Estimate), [Math]::Exp($dependence.Lower), [Math]::Exp($dependence.Upper)

'3. The same study, had only a fifth of the squares been visited.'
$survey = Import-SpatialData -Example red-deer-sample |
    Invoke-GibbsMple $formula -Neighbourhood $queen -Iterations ($Quick ? 500 : 2500) -Seed 1
$survey | Out-String -Stream
"The sample suggests {0:N0} occupied squares. The census found {1:N0}.`n" -f
    $survey.Parameters['OccupiedSites'].Estimate, ($census | Get-SpatialSite | Measure-Object obs -Sum).Sum

"4. The map from that sample, unsurveyed squares included.`n"
$survey | Show-SpatialMap
