<#
.SYNOPSIS
Zinc in the flood plain of the Meuse: from 155 soil samples to a kriged map.

.PARAMETER OutputFolder
A folder to write the map to, as meuse-zinc.csv and meuse-zinc.svg. Without it, no files are written.

.PARAMETER Quick
Uses fewer shuffles and draws.
#>
param([string] $OutputFolder, [switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"

$formula = 'log(zinc) ~ sqrt(dist)'
$samples = Import-SpatialData -Example meuse
$grid = Import-SpatialData -Example meuse-grid

'1. The variogram, with distance to the river allowed for. Values below Lower show that close samples are alike.'
$bins = $samples | Get-Variogram $formula -Cutoff 1200 -Width 100 -Envelope -Count ($Quick ? 99 : 999) -Seed 1
$bins | Out-String -Stream
$bins | Invoke-VariogramFit Spherical | Out-String -Stream

'2. The same model by restricted maximum likelihood, which also says how well each part is known.'
$fit = $samples | Invoke-GeostatisticalFit $formula -Model Spherical -Method Reml
$fit | Out-String -Stream

'3. Each sample predicted from the others. A mean squared z-score near 1 means that the variances are honest.'
$fit | Invoke-CrossValidation | Out-String -Stream

"4. The map, in parts per million.`n"
$map = $fit | Invoke-Kriging -NewData $grid -BackTransform -AsTable
$map | Show-SpatialMap Prediction

# A map of predictions is smoother than the ground, so an area above a limit has to come from draws. A cell is 0.16 ha.
function Measure-PollutedArea([object[]] $Zinc) { 0.16 * ($Zinc -gt 500).Count }
$areas = $fit | Invoke-ModelSimulation -Conditional -NewData $grid -Count ($Quick ? 10 : 200) -Seed 1 |
    ForEach-Object { Measure-PollutedArea $_.GetColumn('zinc') } | Measure-Object -Average -StandardDeviation
"`n5. The map shows {0:N0} ha above 500 ppm. Fields drawn to agree with the samples have {1:N0} ha, give or take {2:N0}." -f
    (Measure-PollutedArea $map.GetColumn('Prediction')), $areas.Average, $areas.StandardDeviation

if ($OutputFolder) {
    $map | Get-SpatialSite | Export-Csv (Join-Path $OutputFolder meuse-zinc.csv)
    $map | Export-SpatialPlot (Join-Path $OutputFolder meuse-zinc.svg) -Column Prediction, Lower, Upper -Landmark $samples
}
