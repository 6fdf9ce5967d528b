# Kriging and geostatistical fits.
$meanVariance = { param([AutoModels.Data.SpatialData] $Table) [Linq.Enumerable]::Average([double[]]$Table.GetColumn('Variance')) }
$kriging = { @{ Data = Import-SpatialData (Get-Input points (2000 * $Scale)); NewData = Import-SpatialData (Get-Input targets 100); Variogram = New-VariogramModel -Model Exponential -PartialSill 1 -Range 0.1 -Nugget 0.2 } }

[ordered]@{
    'kriging'       = @{
        Peer = 'kriging'; Tolerance = 1e-5; Grown = 3; Check = $meanVariance; Prepare = $kriging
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
}
