# The auto-models.
$sampler = {
    param([int] $Side, [double] $Dependence)
    New-UnitSquare $Side | New-AutoModel 'obs ~ u + v - 1' -Parameterisation Centred -Coefficient @{ u = 1; v = 1; Autocovariate = $Dependence }
}
$occupancy = { param([object[]] $Maps) [Linq.Enumerable]::Average([double[]]@($Maps | Select-Object -First 200 | ForEach-Object { [Linq.Enumerable]::Average([double[]]$_.GetColumn('obs')) })) }

[ordered]@{
    'mple-1000'     = @{
        Peer = 'mple'; Tolerance = 1e-5; Grown = 10
        Prepare = { Get-Input presence (Get-Side 1000) }
        Run = { (Import-SpatialData $_ | Invoke-AutoLogisticFit 'obs ~ u + v').Coefficients['Autocovariate'].Estimate }
    }
    # Two coefficients may take 1.5 times as long as one. The answers differ, so they are not compared.
    'directions-1000' = @{
        Beside = 'mple-1000'; Grown = 10
        Prepare = { Get-Input presence (Get-Side 1000) }
        Run = {
            $two = @{ EastWest = New-NeighbourhoodTemplate -Direction EastWest; NorthSouth = New-NeighbourhoodTemplate -Direction NorthSouth }
            (Import-SpatialData $_ | Invoke-AutoLogisticFit 'obs ~ u + v' -Neighbourhood $two).Coefficients['Autocovariate:EastWest'].Estimate
        }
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
        Peer = '200 2000 0.6'; MostRounds = 1; Grown = 10
        Prepare = { Invoke-AutoLogisticFit 'obs ~ u + v - 1' -Parameterisation Centred -Data (Get-Input presence (Get-Side 200)) }
        Run = { ($_ | Invoke-ModelBootstrap -Count 2000 -Seed 1).Coefficients['Autocovariate'].StandardError }
    }
    'bayes-40'      = @{
        Peer = '40 200000 0.6'; MostRounds = 1; Grown = 10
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
}
