# Partial surveys beside the census of the same grid, and occupancy at two sizes.
$deerModel = { param([string] $Example) @{ Data = Import-SpatialData -Example $Example; Neighbourhood = New-NeighbourhoodTemplate -Order 2; Seed = 1 } }
$fitDeer = {
    param([hashtable] $Model, [string] $Method)
    (Invoke-AutoLogisticFit 'obs ~ east + north + alt^2 + pine + mires' @Model -Method $Method -WarningAction Ignore).Coefficients['Autocovariate'].Estimate
}
$threeVisits = {
    param([int] $Side)
    New-UnitSquare $Side |
        New-OccupancyModel 'seen ~ u + v' -Coefficient @{ Intercept = -2; u = 1; v = 0.5; Autocovariate = 0.6 } -DetectionCoefficient @{ Intercept = -0.4 } -VisitCount 3 |
        Invoke-ModelSimulation -Seed 1
}
$fitVisits = { ($_ | Invoke-OccupancyFit 'seen ~ u + v' -Seed 1).Coefficients['Autocovariate'].Estimate }

[ordered]@{
    'deer-census-likelihood' = @{ Prepare = { & $deerModel red-deer }; Run = { & $fitDeer $_ MaximumLikelihood } }
    'deer-sample-likelihood' = @{ Beside = 'deer-census-likelihood'; Prepare = { & $deerModel red-deer-sample }; Run = { & $fitDeer $_ MaximumLikelihood } }
    'deer-census-bayes'      = @{ Prepare = { & $deerModel red-deer }; Run = { & $fitDeer $_ Bayes } }
    'deer-sample-bayes'      = @{ Beside = 'deer-census-bayes'; MostRounds = 1; Prepare = { & $deerModel red-deer-sample }; Run = { & $fitDeer $_ Bayes } }
    'occupancy-63'           = @{ Prepare = { & $threeVisits (Get-Side 63) }; Run = $fitVisits }
    'occupancy-200'          = @{ Beside = 'occupancy-63'; MostRounds = 1; Prepare = { & $threeVisits (Get-Side 200) }; Run = $fitVisits }
}
