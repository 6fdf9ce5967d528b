BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $WarningPreference = 'SilentlyContinue'

    # Rows moved to a place in UTM zone 30N, in metres or in another unit.
    function Move-Row([object] $Table, [double] $Metres = 1) {
        $Table | Get-SpatialSite | ForEach-Object { $_.x = ($_.x + 500000) / $Metres; $_.y = ($_.y + 6300000) / $Metres; $_ }
    }

    $folder = "$Root/tests/fixtures/simulated-study"
    $mask = Import-SpatialData "$folder/mask.csv"
    $traps = Import-SpatialData "$folder/traps.csv"
    $study = Import-CaptureHistory "$folder/count.csv" -TrapPath "$folder/traps.csv" -Detector Count
    $plain = $study | Invoke-CaptureRecaptureFit -Mask $mask
    $density = $plain.Parameters['DensityPer100Km2'].Estimate
    $placed = Import-CaptureHistory "$folder/count.csv" -Trap (Move-Row $traps | ConvertTo-SpatialData -Crs 32630) -Detector Count
    $hexagons = foreach ($row in -8..18) {
        foreach ($column in -7..15) { [pscustomobject]@{ x = 50 * ($column + ($row -band 1) / 2); y = 25 * [Math]::Sqrt(3) * $row } }
    }
    $hexagon = 1250 * [Math]::Sqrt(3)
}

Describe 'Units and systems' {
    It 'says on the line of density when metres were assumed' {
        $plain.ToSummary() -replace '\s+', ' ' | Should -BeLike '*per 100 km² (metres assumed*'
        ($placed | Invoke-CaptureRecaptureFit).ToSummary() | Should -Not -BeLike '*assumed*'
    }

    It 'gives the same density from coordinates in <Unit>, whichever table says so' -ForEach @(@{ Unit = 'km'; Metres = 1000 }, @{ Unit = 'ft'; Metres = 0.3048 }) {
        $bare = Import-CaptureHistory "$folder/count.csv" -Trap (Move-Row $traps $Metres) -Detector Count
        $told = Import-CaptureHistory "$folder/count.csv" -Trap (Move-Row $traps $Metres | ConvertTo-SpatialData -Unit $Unit) -Detector Count
        $fits = @($bare | Invoke-CaptureRecaptureFit -Mask (Move-Row $mask $Metres | ConvertTo-SpatialData -Unit $Unit)) + @($told | Invoke-CaptureRecaptureFit -Mask (Move-Row $mask $Metres))
        foreach ($fit in $fits) { Assert-Near $fit.Parameters['DensityPer100Km2'].Estimate $density }
    }

    It 'brings a raster in degrees to the traps, for the mask and for new sites' {
        $wide = $placed | New-HabitatMask -Buffer 450 -Spacing 30
        $wide.Crs | Should -Be 'EPSG:32630'
        $degrees = $wide | Convert-SpatialCrs -To 4326
        $fit = $placed | Invoke-CaptureRecaptureFit -Mask $degrees
        Assert-Near $fit.Parameters['DensityPer100Km2'].Estimate $density 0.005
        $own = $placed | Invoke-CaptureRecaptureFit -Mask $wide
        Assert-Near ($own | Get-ModelPrediction -Total -NewData $degrees)[0].ExpectedN $own.Parameters['ExpectedN'].Estimate 0.02
        Assert-Refusal { $study | Invoke-CaptureRecaptureFit -Mask ($degrees | Get-SpatialSite | Select-Object @{ n = 'lon'; e = { $_.($degrees.XColumn) } }, @{ n = 'lat'; e = { $_.($degrees.YColumn) } }) } GeographicCoordinates
    }
}

Describe 'New-HabitatMask -Within' {
    BeforeAll {
        'name,wkt', 'land,"POLYGON ((499000 6299000, 500200 6299000, 500200 6301000, 499000 6301000, 499000 6299000))"' | Set-Content TestDrive:/land.csv
        $land = Import-SpatialData TestDrive:/land.csv -Crs 32630
    }

    It 'keeps the cells inside polygons of any system' {
        $whole = $placed | New-HabitatMask -Buffer 300 -Spacing 50
        $expected = @($whole.GetColumn('x') -lt 500200).Count
        ($placed | New-HabitatMask -Buffer 300 -Spacing 50 -Within $land).SiteCount | Should -Be $expected
        ($placed | New-HabitatMask -Buffer 300 -Spacing 50 -Within ($land | Convert-SpatialCrs -To 4326)).SiteCount | Should -Be $expected
    }

    It 'covers the polygons when there are no traps' {
        $cells = New-HabitatMask -Within $land -Spacing 100
        $cells.SiteCount, $cells.Crs | Should -Be 240, 'EPSG:32630'
    }

    It 'refuses polygons that hold no cell' {
        Assert-Refusal { New-HabitatMask -XRange 500300, 500400 -YRange 6300000, 6300100 -Within $land } NothingWithin
    }
}

Describe 'Cells that are not upright squares' {
    It 'fits captures on hexagons with their real area' {
        $fit = $study | Invoke-CaptureRecaptureFit -Mask $hexagons
        Assert-Near $fit.Area ($hexagons.Count * $hexagon)
        Assert-Near $fit.Parameters['DensityPer100Km2'].Estimate $density 0.005
        Assert-Near ($fit | Get-ModelPrediction -Total -NewData $hexagons)[0].RealisedN $fit.Parameters['RealisedN:1'].Estimate
    }

    It 'draws and fits points on a grid that is turned' {
        $sin, $cos = [Math]::Sin(0.6), [Math]::Cos(0.6)
        $turned = New-SpatialGrid 12 -Spacing 10 | Get-SpatialSite | Select-Object @{ n = 'x'; e = { $cos * $_.x - $sin * $_.y } }, @{ n = 'y'; e = { $sin * $_.x + $cos * $_.y } } | ConvertTo-SpatialData
        $points = $turned | New-DensityModel '~ x' -Coefficient @{ x = 0.01 } -ExpectedN 2000 | Invoke-ModelSimulation -Seed 1
        $even, $sloping = $points | Invoke-PointProcessFit '~ 1', '~ x' -Mask $turned
        Assert-Near $even.Coefficients[0].Estimate ([Math]::Log($points.SiteCount / 14400))
        Assert-Near $sloping.Coefficients['x'].Estimate 0.01 -Absolute (4 * $sloping.Coefficients['x'].StandardError)
    }
}

Describe 'Sessions at separate sites' {
    BeforeAll {
        $apart = foreach ($session in 1, 2) { $traps | Get-SpatialSite | Select-Object trap, y, @{ n = 'x'; e = { $_.x + 55000 * ($session - 1) } }, @{ n = 'session'; e = { $session } } }
        $reserves = Import-CaptureHistory "$folder/count.csv" -Trap $apart -Detector Count
        $far = $mask | Get-SpatialSite | ForEach-Object { $_.x += 55000; $_ } | ConvertTo-SpatialData
    }

    It 'credits each with its own ground, from <Name>' -ForEach @(
        @{ Name = 'one mask'; Make = { @($mask | Get-SpatialSite) + @($far | Get-SpatialSite) | Select-Object x, y } }
        @{ Name = 'a list of masks'; Make = { $mask, $far } }
        @{ Name = 'masks by name'; Make = { @{ 2 = $far; 1 = $mask } } }
    ) {
        $fit = $reserves | Invoke-CaptureRecaptureFit -Mask (& $Make)
        foreach ($term in 'RealisedN:1', 'RealisedN:2', 'ExpectedN', 'DensityPerHectare') { Assert-Near $fit.Parameters[$term].Estimate $plain.Parameters[$term].Estimate -Because $term }
        $cells = $fit | Get-ModelPrediction
        Assert-Near ($cells | Measure-Object RealisedN -Sum).Sum (2 * $plain.Parameters['RealisedN'].Estimate)
        ($fit | Get-ModelPrediction -Total).Area | Should -Be $plain.Area, $plain.Area
        ($fit | Get-ModelPrediction -ActivityCentre | Where-Object session -EQ 2 | Measure-Object x -Minimum).Minimum | Should -BeGreaterThan 50000
    }

    It 'gives a new place the density of the site that it is at' {
        $fit = $reserves | Invoke-CaptureRecaptureFit '~ session'
        $cells = $fit | Get-ModelPrediction -NewData $far
        Assert-Near (1e4 * $cells[0].Prediction) $fit.Parameters['DensityPerHectare:2'].Estimate
        Assert-Near $cells[0].ExpectedN (55 * 55 * $cells[0].Prediction)
    }

    It 'takes masks that overlap from a column of sessions' {
        $rows = foreach ($session in 1, 2, 3) { $mask | Get-SpatialSite | Where-Object { $session -eq 1 -or $_.x -lt 600 } | Select-Object *, @{ n = 'session'; e = { $session } } }
        $fit = $study | Invoke-CaptureRecaptureFit '~ trend' -Mask $rows
        ($fit | Get-ModelPrediction -Total).Area | Should -Be $plain.Area, (55 * 55 * @($mask.GetColumn('x') -lt 600).Count)
    }

    It 'simulates each site on its own ground' {
        $model = $reserves | New-HabitatMask -Buffer 300 | New-DensityModel -Coefficient @{ Intercept = -7 } -Trap $reserves -Lambda0 0.2 -Sigma 60
        $one = $traps | New-HabitatMask -Buffer 300 | New-DensityModel -Coefficient @{ Intercept = -7 }
        Assert-Near $model.ExpectedN $one.ExpectedN 0.03
        Assert-Near ($model | Invoke-ModelSimulation -Seed 1).TrueN[1] $model.ExpectedN -Absolute (4 * [Math]::Sqrt($model.ExpectedN))
    }

    It 'refuses a mask that leaves a session out' {
        Assert-Refusal { $reserves | Invoke-CaptureRecaptureFit -Mask $mask } TrapsOutsideMask "session '2'"
        Assert-Refusal { $reserves | Invoke-CaptureRecaptureFit -Mask @{ 1 = $mask } } MaskForEachSession
    }
}

Describe 'A fit with no mask' {
    It 'reports its buffer and spacing, and widens one that a small array made too narrow' {
        $small = New-SpatialGrid 4 -Spacing 60
        $wide = $small | New-HabitatMask -Buffer 900 -Spacing 45
        $history = $wide | New-DensityModel -ExpectedN 250 -Trap $small -Occasions 10 -Lambda0 0.15 -Sigma 150 | Invoke-ModelSimulation -Seed 1
        $own = $history | Invoke-CaptureRecaptureFit
        $own.Warnings | Should -BeNullOrEmpty
        $own.ToSummary() -replace '\s+', ' ' | Should -Match 'a buffer of \d+ and a spacing of \d+'
        Assert-Near $own.Parameters['DensityPerHectare'].Estimate ($history | Invoke-CaptureRecaptureFit -Mask $wide).Parameters['DensityPerHectare'].Estimate 0.01
    }
}
