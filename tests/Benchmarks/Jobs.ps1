# The jobs of peers/r-peers.R and peers/scalar-sampler.c, through the module's cmdlets.
#
# Prepare is not timed: it does what the peer does outside its own clock, and its output is passed to Run. Run returns the
# number that the peer prints, and the two must agree within Tolerance, a relative difference. Scale is 1 for the peers' own
# size, and Grown for the larger run.
$sampler = {
    param([int] $Side, [double] $Dependence)
    New-UnitSquare $Side | New-AutoModel 'obs ~ u + v - 1' -Parameterisation Centred -Coefficient @{ u = 1; v = 1; Autocovariate = $Dependence }
}
$occupancy = { param([object[]] $Maps) [Linq.Enumerable]::Average([double[]]@($Maps | Select-Object -First 200 | ForEach-Object { [Linq.Enumerable]::Average([double[]]$_.GetColumn('obs')) })) }
$meanVariance = { param([AutoModels.Data.SpatialData] $Table) [Linq.Enumerable]::Average([double[]]$Table.GetColumn('Variance')) }
$kriging = { @{ Data = Import-SpatialData (Get-Input points (2000 * $Scale)); NewData = Import-SpatialData (Get-Input targets 100); Variogram = New-VariogramModel -Model Exponential -PartialSill 1 -Range 0.1 -Nugget 0.2 } }
function Get-Side([int] $Side) { [int]($Side * [Math]::Sqrt($Scale)) }

[ordered]@{
    'mple-1000'     = @{
        Peer = 'mple'; Tolerance = 1e-5; Grown = 10
        Prepare = { Get-Input presence (Get-Side 1000) }
        Run = { (Import-SpatialData $_ | Invoke-AutoLogisticFit 'obs ~ u + v').Coefficients['Autocovariate'].Estimate }
    }
    'mple-200'      = @{
        Peer = 'mple'; Tolerance = 1e-5; Grown = 10
        Prepare = { Get-Input presence (Get-Side 200) }
        Run = { (Import-SpatialData $_ | Invoke-AutoLogisticFit 'obs ~ u + v').Coefficients['Autocovariate'].Estimate }
    }
    # Each side's Monte Carlo error is 0.7%, and the tolerance is four times their combination.
    'gibbs'         = @{
        Peer = 'gibbs'; Tolerance = 0.04; Grown = 10
        Prepare = {
            $rows = Import-SpatialData -Example red-deer-sample | Get-SpatialSite
            $table = 0..($Scale - 1) | ForEach-Object { $shift = 100 * $_; $rows | Select-Object *, @{ Name = 'x'; Expression = { $_.east + $shift } } } | ConvertTo-SpatialData -X x -Y north
            @{ Data = $table; Neighbourhood = $table | New-NeighbourhoodWeight -Neighbourhood (New-NeighbourhoodTemplate -Order 2) }
        }
        Run = {
            $fit = Invoke-GibbsMple 'obs ~ east + north + alt^2 + pine + mires' @_ -Chains 1 -Iterations 2000 -BurnIn 0 -Seed 1
            $fit.Coefficients['Autocovariate'].Estimate
        }
    }
    'sampler-40'    = @{
        Peer = '40 2000 0.6'; Tolerance = 0.006; Grown = 10; Check = $occupancy
        Prepare = { & $sampler (Get-Side 40) 0.6 }
        Run = { $_ | Invoke-ModelSimulation -Count 2000 -Seed 1 -ThrottleLimit 1 }
    }
    'sampler-200'   = @{
        Peer = '200 200 1.0'; Tolerance = 0.003; Grown = 10; Check = $occupancy
        Prepare = { & $sampler (Get-Side 200) 1.0 }
        Run = { $_ | Invoke-ModelSimulation -Count 200 -Seed 1 -ThrottleLimit 1 }
    }
    'sampler-200x2' = @{
        Peer = '200 200 1.0'; Tolerance = 0.003; Grown = 10; Check = $occupancy
        Prepare = { & $sampler (Get-Side 200) 1.0 }
        Run = { $_ | Invoke-ModelSimulation -Count 200 -Seed 1 -ThrottleLimit 2 }
    }
    # The C program only draws, so these two have no answer to compare.
    'bootstrap-200' = @{
        Peer = '200 2000 0.6'; Grown = 10
        Prepare = { Invoke-AutoLogisticFit 'obs ~ u + v - 1' -Parameterisation Centred -Data (Get-Input presence (Get-Side 200)) }
        Run = { ($_ | Invoke-ModelBootstrap -Count 2000 -Seed 1).Coefficients['Autocovariate'].StandardError }
    }
    'bayes-40'      = @{
        Peer = '40 200000 0.6'; Grown = 10
        Prepare = { Import-SpatialData (Get-Input presence (Get-Side 40)) }
        Run = { (($_ | Invoke-AutoLogisticFit 'obs ~ u + v - 1' -Parameterisation Centred -Method Bayes -Seed 1).Coefficients.EffectiveSampleSize | Measure-Object -Minimum).Minimum }
    }
    'bootstrap'     = @{
        Peer = 'bootstrap'; Tolerance = 1e-3; Grown = 10
        Prepare = { Import-SpatialData (Get-Input presence (Get-Side 40)) }
        Run = { ($_ | Invoke-AutoLogisticFit 'obs ~ u + v - 1' -Parameterisation Centred | Invoke-ModelBootstrap -Count 200 -Seed 1).Coefficients['Autocovariate'].Estimate }
    }
    'car'           = @{
        Peer = 'car'; Tolerance = 1e-4; Grown = 10
        Prepare = { Import-SpatialData (Get-Input car (Get-Side 200)) }
        Run = { ($_ | Invoke-AutoNormalFit 'z ~ u + v' -Parameterisation Centred -Method MaximumLikelihood).Coefficients['Autocovariate'].Estimate }
    }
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
    'capture'       = @{
        Peer = 'capture'; Tolerance = 1e-3; Grown = 10; NeedsExternalData = $true
        Prepare = {
            $side = Get-Side 100
            $mask = New-SpatialGrid $side -Spacing (5000 / $side) | Get-SpatialSite | ForEach-Object { $_.x += 2500 / $side - 2500; $_.y += 2500 / $side - 2500; $_ } | ConvertTo-SpatialData
            @{ Mask = $mask; Captures = Import-CaptureHistory "$env:AUTOMODELS_EXTERNAL_DATA/stoatcapt.txt" -TrapPath "$env:AUTOMODELS_EXTERNAL_DATA/stoattrap.txt" -Detector Proximity }
        }
        Run = { ($_.Captures | Invoke-CaptureRecaptureFit '~ 1' -Mask $_.Mask -Detection HalfNormal).Parameters['Sigma'].Estimate }
    }
}
