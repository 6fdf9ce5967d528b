BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $meuse, $grid = 'meuse', 'meuse-grid' | ForEach-Object { Import-SpatialData -Example $_ }
    $curve = New-VariogramModel Spherical -PartialSill 0.59 -Range 874 -Nugget 0.04
    $fit = $meuse | Invoke-GeostatisticalFit 'log(zinc) ~ 1' -Variogram $curve
    $centre = @(@{ x = 179700; y = 331000 })

    function Get-Ring([double] $X, [double] $Y, [double] $Half) {
        "($($X - $Half) $($Y - $Half), $($X + $Half) $($Y - $Half), $($X + $Half) $($Y + $Half), $($X - $Half) $($Y + $Half), $($X - $Half) $($Y - $Half))"
    }

    function Import-Polygon([string[]] $Text) {
        $path = "$TestDrive/$(New-Guid).csv"
        $Text | ForEach-Object { [pscustomobject]@{ name = 'area'; WKT = $_ } } | Export-Csv -LiteralPath $path
        Import-SpatialData -LiteralPath $path
    }
}

Describe 'Means over areas' {
    It 'gives a square polygon what -BlockSide gives, by <Way>' -ForEach @(
        @{ Way = 'global kriging'; Fitted = @{}; Kriged = @{} }
        @{ Way = 'local kriging'; Fitted = @{}; Kriged = @{ MaxNeighbours = 100 } }
        @{ Way = "Vecchia's approximation"; Fitted = @{ MaxNeighbours = 40 }; Kriged = @{} }
    ) {
        $exact = $fit | Invoke-Kriging -NewData $centre -BlockSide 200
        $own = $meuse | Invoke-GeostatisticalFit 'log(zinc) ~ 1' -Variogram $curve @Fitted
        $polygon = $own | Invoke-Kriging -NewData (Import-Polygon "POLYGON ($(Get-Ring 179700 331000 100))") @Kriged
        $block = $own | Invoke-Kriging -NewData $centre -BlockSide 200 @Kriged
        Assert-Near $polygon.Prediction $block.Prediction 1e-4
        Assert-Near $polygon.Prediction $exact.Prediction -Absolute ([Math]::Sqrt($exact.Variance) / 10)
        Assert-Near $polygon.Variance $exact.Variance 0.05
    }

    It 'leaves out holes, and weighs islands by their areas' {
        $outer, $hole, $island = (Get-Ring 179700 331000 200), (Get-Ring 179750 331000 100), (Get-Ring 181000 333200 100)
        $parts = $fit | Invoke-Kriging -NewData (Import-Polygon "POLYGON ($outer)", "POLYGON ($hole)", "POLYGON ($island)")
        $whole = $fit | Get-ModelPrediction -NewData (Import-Polygon "MULTIPOLYGON (($outer, $hole), ($island))")
        Assert-Near $whole.Prediction ((4 * $parts[0].Prediction - $parts[1].Prediction + $parts[2].Prediction) / 4) -Absolute 0.02
    }

    It 'back-transforms to the mean of conditional draws over the area' {
        $points = foreach ($i in 0..143) { @{ x = 179425 + 50 * ($i % 12); y = 330725 + 50 * [Math]::Floor($i / 12) } }
        $means = $fit | Invoke-ModelSimulation -Conditional -NewData $points -Count 400 -Seed 1 | ForEach-Object { [Linq.Enumerable]::Average([double[]]$_.GetColumn('zinc')) } | Measure-Object -AllStats
        $block = $fit | Invoke-Kriging -NewData $centre -BlockSide 600 -BackTransform
        Assert-Near $block.Prediction $means.Average -Absolute (4 * $means.StandardDeviation / 20)
        Assert-Near ([Math]::Sqrt($block.Variance)) $means.StandardDeviation 0.2
    }

    It 'takes polygons in another system, and gives them back as they were' {
        $samples = $meuse | ConvertTo-SpatialData -Crs EPSG:28992 | Invoke-GeostatisticalFit 'log(zinc) ~ 1' -Variogram $curve
        $area = Import-SpatialData -Example meuse-area
        $inDegrees = $samples | Invoke-Kriging -NewData ($area | Convert-SpatialCrs -To EPSG:4326) -AsTable
        $inDegrees.Crs | Should -Be 'EPSG:4326'
        Assert-Near $inDegrees.GetColumn('Prediction')[0] ($samples | Invoke-Kriging -NewData $area).Prediction 1e-4
        Assert-Refusal { $samples | Invoke-Kriging -NewData $area -BlockSide 100 } ConflictingParameters 'polygons'
    }
}

Describe '-Threshold' {
    It 'gives the share of conditional draws that pass it, on the scale of zinc' {
        $few = $grid | Get-SpatialSite | Select-Object -Index 0, 999, 3102
        $draws = $fit | Invoke-ModelSimulation -Conditional -NewData $few -Count 1600 -Seed 1 | ForEach-Object { , $_.GetColumn('zinc') }
        $kriged = $fit | Invoke-Kriging -NewData $few -Threshold 500
        foreach ($site in 0..2) { Assert-Near $kriged[$site].Exceedance ($draws.Where{ $_[$site] -gt 500 }.Count / 1600) -Absolute 0.05 }
        ($fit | Get-ModelPrediction -NewData $few -Threshold 500 -BackTransform).Exceedance | Should -Be $kriged.Exceedance
    }

    It 'is passed half the time at the prediction of <Response>' -ForEach @(
        @{ Response = 'zinc'; Back = { $args[0] } }
        @{ Response = 'sqrt(zinc)'; Back = { $args[0] * $args[0] } }
        @{ Response = 'log10(zinc + 50)'; Back = { [Math]::Pow(10, $args[0]) - 50 } }
    ) {
        $own = $meuse | Invoke-GeostatisticalFit "$Response ~ 1" -Interval Wald -WarningAction Ignore
        Assert-Near ($own | Invoke-Kriging -NewData $centre -Threshold (& $Back ($own | Invoke-Kriging -NewData $centre).Prediction)).Exceedance 0.5
    }

    It 'is certain to be passed below what a logarithm allows, and warns of one that is a logarithm already' {
        ($fit | Invoke-Kriging -NewData $centre -Threshold -1).Exceedance | Should -Be 1
        ($fit | Invoke-Kriging -NewData $centre -Threshold 6.2 -AsTable -WarningAction Ignore).Warnings | Should -BeLike "*response's own scale*"
    }
}

Describe 'Doubts about a map' {
    It 'warns of a range in degrees, and not of one in kilometres' {
        $stations = 0..24 | ForEach-Object { [pscustomobject]@{ lon = $_ % 5 - 8; lat = 38 + [Math]::Floor($_ / 5); z = $_ * 7 % 5 / 2 } }
        $targets = -7.5, -6.5 | ForEach-Object { [pscustomobject]@{ lon = $_; lat = 40.5 } }
        $doubts = { param([double] $Range) ($stations | Invoke-Kriging 'z ~ 1' -Variogram (New-VariogramModel -PartialSill 2 -Range $Range -Nugget 0.1) -NewData $targets -AsTable -WarningAction Ignore).Warnings }
        & $doubts 2 | Should -BeLike '*too short*kilometres*'
        & $doubts 200 | Should -BeNullOrEmpty
    }

    It 'warns of a polygon whose mean covariates are not enough for its mean' {
        $area = Import-Polygon "POLYGON ($(Get-Ring 179700 331000 200))" | Add-SpatialColumn dist '0.3'
        $doubts = { param([string] $Terms, [switch] $Back) ($meuse | Invoke-Kriging "log(zinc) ~ $Terms" -Variogram $curve -NewData $area -BackTransform:$Back -AsTable -WarningAction Ignore).Warnings }
        & $doubts 'sqrt(dist)' | Should -BeLike '*Join-SpatialData*'
        & $doubts dist -Back | Should -BeLike '*back-transformed*'
        & $doubts dist | Should -BeNullOrEmpty
    }

    It 'warns of a covariate in other units' {
        $trend = $meuse | Invoke-GeostatisticalFit 'log(zinc) ~ dist' -Variogram $curve
        ($trend | Invoke-Kriging -NewData ($grid | Add-SpatialColumn dist 'dist * 1000') -AsTable -WarningAction Ignore).Warnings | Should -BeLike "*'dist' runs from*"
        ($trend | Invoke-Kriging -NewData $grid -AsTable).Warnings | Should -BeNullOrEmpty
    }
}
