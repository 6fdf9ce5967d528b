<#
.SYNOPSIS
Lip cancer in Scotland: how the relative risk of outdoor work shrinks once space is modelled, and where the risk is high.

.PARAMETER Quick
Runs fewer iterations.
#>
param([switch] $Quick)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/Import-AutoModels.ps1"

$lip = Import-SpatialData -Example lip-cancer
$model = @{ Data = $lip; Formula = 'observed ~ offset(log(expected))'; Exposure = 'aff' }

"1. Cases in 56 districts, against those expected from age alone. 'aff' is the share of people who work outdoors.`n"
$fits = [ordered]@{
    'Quasi-likelihood'    = Invoke-GlmFit @model -Family QuasiPoisson
    'Independent effects' = Invoke-SpatialGlmmFit @model -Effect Independent
    'Spatial field'       = Invoke-SpatialGlmmFit @model -Effect Field
}
$prior = @{ Intercept = 'Flat'; aff = 'Normal(0, 2.378)'; SpatialPrecision = 'Gamma(1, 0.26)'; HalfDistance = 'LogNormal(3.107, 1.048)' }
$fits['No effects, Bayes'] = Invoke-GlmFit @model -Method Bayes -Prior @{ Intercept = $prior.Intercept; aff = $prior.aff } -Seed 1 -WarningAction Ignore
$bayes = $fits['Spatial field, Bayes'] = Invoke-SpatialGlmmFit @model -Effect Field -Method Bayes -Prior $prior -Iterations ($Quick ? 1500 : 5000) -Seed 1

"The relative risk of an outdoor worker, with 95% limits:`n"
foreach ($name in $fits.Keys) {
    $risk = $fits[$name].Parameters['RelativeRisk']
    '    {0,-22}{1,5:N1}  ({2:N1} to {3:N1})' -f $name, $risk.Estimate, $risk.Lower, $risk.Upper
}
"`nOutdoor work is commonest in the north, and so is the disease. A field lets anything else that varies"
"from north to south take its share, and lowers AIC by {0:N1}.`n" -f (2 * ($fits['Spatial field'].LogLikelihood - $fits['Independent effects'].LogLikelihood - 1))

'2. The Bayesian fits, ranked by WAIC, and the better one in full.'
$fits['No effects, Bayes'], $bayes | Compare-SpatialFit | Out-String -Stream
$bayes | Out-String -Stream

'3. Districts whose risk is probably more than twice the national level.'
$bayes | Get-ModelPrediction -Threshold 2 | Where-Object Exceedance -GT 0.9 | Sort-Object Prediction -Descending |
    Format-Table @{ Expression = 'county'; FormatString = 'F0' }, @{ Expression = 'observed'; FormatString = 'F0' }, expected, Prediction, Lower, Upper, Exceedance | Out-String -Stream

"4. The map of relative risk.`n"
$bayes | Show-SpatialMap
