# Kriging and geostatistical fits.
$meanVariance = { param([AutoModels.Data.SpatialData] $Table) [Linq.Enumerable]::Average([double[]]$Table.GetColumn('Variance')) }
$kriging = { @{ Data = Import-SpatialData (Get-Input points (2000 * $Scale)); NewData = Import-SpatialData (Get-Input targets 100); Variogram = New-VariogramModel -Model Exponential -PartialSill 1 -Range 0.1 -Nugget 0.2 } }

[ordered]@{
    'kriging'       = @{
        Peer = 'kriging'; MostRounds = 1; Tolerance = 1e-5; Grown = 3; Check = $meanVariance; Prepare = $kriging
        Run = { Invoke-Kriging 'z ~ 1' @_ -AsTable }
    }
    'kriging-local' = @{
        Peer = 'kriging'; Tolerance = 1e-5; Grown = 10; Check = $meanVariance
        Prepare = { $arguments = & $kriging; $arguments.NewData = Import-SpatialData (Get-Input targets (Get-Side 100)); $arguments }
        Run = { Invoke-Kriging 'z ~ 1' @_ -MaxNeighbours 40 -AsTable }
    }
    'likelihood'    = @{
        Peer = 'likelihood'; Tolerance = 1e-5; Grown = 3
        Prepare = { Import-SpatialData (Get-Input points (1000 * $Scale)) }
        Run = { ($_ | Invoke-GeostatisticalFit 'z ~ x' -Model Exponential -Method MaximumLikelihood).LogLikelihood }
    }
    # The answer is the RMSE under cloud. The two approximations predict differently, so they are not held to agree.
    'satellite'     = @{
        Peer = 'satellite'; NeedsExternalData = $true; MostRounds = 1
        Prepare = { @{ Samples = Import-SpatialData "$env:AUTOMODELS_EXTERNAL_DATA/satellite-train.csv"; Targets = Import-SpatialData "$env:AUTOMODELS_EXTERNAL_DATA/satellite-test.csv" } }
        Run = { $_.Samples | Invoke-GeostatisticalFit 'temp ~ lon + lat' -Anisotropic | Invoke-Kriging -NewData $_.Targets -AsTable }
        Check = {
            param([AutoModels.Data.SpatialData] $Table)
            $squares = ($Table | Add-SpatialColumn squared '(Prediction - temp)^2').GetColumn('squared')
            [Math]::Sqrt([Linq.Enumerable]::Average([double[]]$squares))
        }
    }
    'field-large'   = @{
        MostRounds = 1; Grown = 10; Check = $meanVariance
        Prepare = {
            $side = Get-Side 316
            $path = "$InputFolder/field-$side.csv"
            if (-not (Test-Path -LiteralPath $path)) {
                New-VariogramModel -Nugget 0.2 -PartialSill 1 -Range 0.05 | Invoke-ModelSimulation -NewData (New-SpatialGrid $side -Spacing (1 / $side)) -Seed 1 | Export-SpatialData $path
            }
            @{ Samples = Import-SpatialData $path; Targets = Import-SpatialData (Get-Input targets (Get-Side 101)) }
        }
        Run = { $_.Samples | Invoke-GeostatisticalFit 'z ~ x' | Invoke-Kriging -NewData $_.Targets -AsTable }
    }
}
