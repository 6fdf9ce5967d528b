BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $meuse, $grid = 'meuse', 'meuse-grid' | ForEach-Object { Import-SpatialData -Example $_ }
    $formula = 'log(zinc) ~ sqrt(dist)'
    $few = $grid | Select-SpatialData -Where 'y > 333000'

    function Get-Mean([AutoModels.Data.SpatialData] $Table, [string] $Expression) {
        [Linq.Enumerable]::Average([double[]]($Table | Add-SpatialColumn value $Expression).GetColumn('value'))
    }
}

Describe 'Invoke-GeostatisticalFit -MaxNeighbours' {
    It 'has the exact <Method> <Model> fit with all but one earlier sample' -ForEach @(
        @{ Method = 'MaximumLikelihood'; Model = 'Exponential' }
        @{ Method = 'Reml'; Model = 'Matern' }
    ) {
        $some = $meuse | Select-SpatialData -Where 'y > 331500'
        $options = @{ Method = $Method; Model = $Model; Interval = 'Wald' }
        $exact = $some | Invoke-GeostatisticalFit $formula @options
        $near = $some | Invoke-GeostatisticalFit $formula @options -MaxNeighbours ($some.SiteCount - 2)
        Assert-Near $near.LogLikelihood $exact.LogLikelihood -Absolute 1e-3
        ($some | Invoke-GeostatisticalFit $formula @options -MaxNeighbours $some.SiteCount).LogLikelihood | Should -Be $exact.LogLikelihood
    }

    It 'says so in its summary and in a ranking' {
        $exact, $near = @{}, @{ MaxNeighbours = 10 } | ForEach-Object { $meuse | Invoke-GeostatisticalFit $formula -Interval Wald @_ }
        $near.ToSummary() | Should -BeLike "*Vecchia's approximation with 10 neighbours*"
        $null = $exact, $near | Compare-SpatialFit -WarningVariable doubts -WarningAction SilentlyContinue
        "$doubts" | Should -BeLike '*Vecchia*-MaxNeighbours*'
        Assert-Refusal { New-SpatialGrid 30 | Invoke-GeostatisticalFit 'x ~ 1' -MaxNeighbours 600 } InvalidNeighbourCount '500'
    }

    It 'depends on neither the order of rows nor threads, with repeats on a lattice' {
        $sites = @(New-SpatialGrid 18 | Get-SpatialSite) + @(New-SpatialGrid 5 | Get-SpatialSite)
        $rows = New-VariogramModel -Nugget 0.2 -PartialSill 1 -Range 4 | Invoke-ModelSimulation -NewData $sites -Seed 1 | Get-SpatialSite
        $targets = New-SpatialGrid 12 -Spacing 1.5 | Get-SpatialSite
        $one, $other = @($rows, $targets, 1), @(($rows | Get-Random -Shuffle -SetSeed 1), ($targets | Get-Random -Shuffle -SetSeed 2), 2) | ForEach-Object {
            $samples, $places, $threads = $_
            $fit = $samples | Invoke-GeostatisticalFit 'z ~ x' -MaxNeighbours 8 -Interval Wald -ThrottleLimit $threads
            $kriged = $fit | Invoke-Kriging -NewData $places -ThrottleLimit $threads | Sort-Object x, y
            $drawn = $fit | Invoke-ModelSimulation -Conditional -NewData $places -Seed 1 | Get-SpatialSite | Sort-Object x, y
            , (@($fit.LogLikelihood, ($fit | Invoke-CrossValidation).Rmse) + $kriged.Prediction + $kriged.Variance + $drawn.z)
        }
        for ($i = 0; $i -lt $one.Count; $i++) { Assert-Near $other[$i] $one[$i] -Absolute 1e-7 }
    }

    It 'kriges, cross-validates, is saved and is bootstrapped as an exact fit is' {
        $curve = New-VariogramModel -Nugget 0.05 -PartialSill 0.15 -Range 300
        $exact = $meuse | Invoke-GeostatisticalFit $formula -Variogram $curve
        $meuse | Invoke-GeostatisticalFit $formula -Variogram $curve -MaxNeighbours 30 | Export-SpatialFit "$TestDrive/near.json"
        $near = Import-SpatialFit "$TestDrive/near.json"
        $near.MaxNeighbours | Should -Be 30
        $maps = $exact, $near | Invoke-Kriging -NewData $few -AsTable
        Assert-Near (Get-Mean $maps[1] Prediction) (Get-Mean $maps[0] Prediction) 1e-3
        Assert-Near (Get-Mean $maps[1] Variance) (Get-Mean $maps[0] Variance) 0.01
        Assert-Near ($near | Invoke-CrossValidation -Blocks 5 -Seed 1).Rmse ($exact | Invoke-CrossValidation -Blocks 5 -Seed 1).Rmse 0.01
        Assert-Near ($near | Invoke-ModelBootstrap -Count 800 -Seed 1).Coefficients[1].StandardError $exact.Coefficients[1].StandardError 0.1
    }
}

Describe 'A field past the dense limit' {
    BeforeAll {
        $truth = New-VariogramModel -Nugget 0.1 -PartialSill 1 -Range 6 -Angle 120 -Ratio 0.4
        $field = $truth | Invoke-ModelSimulation -NewData (New-SpatialGrid 112) -Seed 1
        $fit = $field | Invoke-GeostatisticalFit 'z ~ 1' -Anisotropic
    }

    It 'is simulated, and recovered by the default fit' {
        $fit.MaxNeighbours | Should -Be 30
        $fit.Warnings | Should -BeNullOrEmpty
        foreach ($known in $truth.Parameters) {
            Assert-Near $fit.Parameters[$known.Term].Estimate $known.Estimate -Absolute (4 * $fit.Parameters[$known.Term].StandardError) -Because $known.Term
        }
    }

    # Errors within a block are correlated over some 100 cells, which leaves about 125 independent ones.
    It 'has honest variances for single samples and for large blocks' {
        Assert-Near ($fit | Invoke-CrossValidation).MeanSquaredZScore 1 -Absolute (4 * [Math]::Sqrt(2 / 12544))
        Assert-Near ($fit | Invoke-CrossValidation -Blocks 3 -Seed 1).MeanSquaredZScore 1 -Absolute (4 * [Math]::Sqrt(2 / 125))
    }
}

Describe 'The satellite competition' -Skip:$NoExternalData {
    It 'is predicted under cloud with an RMSE of at most 1.45, and honest intervals' {
        $map = Import-SpatialData "$ExternalData/satellite-train.csv" | Invoke-GeostatisticalFit 'temp ~ lon + lat' -Anisotropic |
            Invoke-Kriging -NewData "$ExternalData/satellite-test.csv" -AsTable
        $map.Warnings | Should -BeNullOrEmpty
        [Math]::Sqrt((Get-Mean $map '(Prediction - temp)^2')) | Should -BeLessThan 1.45
        Assert-Near (($map | Select-SpatialData -Where 'abs(Prediction - temp) < 1.96 * sqrt(Variance)').SiteCount / $map.SiteCount) 0.95 -Absolute 0.03
    }
}
