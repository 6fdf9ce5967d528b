BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    . "$PSScriptRoot/ChartSetup.ps1"
    $sample = Import-SpatialData -Example red-deer-sample
    $rows = Import-Csv "$Root/examples/data/red-deer-sample.csv"
    function New-Site([int] $Count, [scriptblock] $Make) { 0..($Count - 1) | ForEach-Object { [pscustomobject](& $Make) } }
}

Describe 'A map from Export-SpatialPlot' {
    It 'paints each square where it lies, in the colour that the legend gives its state' {
        $chart = $sample | Get-Chart -With @{ Column = 'obs' }
        $colours = @{ '0' = Get-KeyColour $chart 'Absent (0)'; '1' = Get-KeyColour $chart 'Present (1)'; 'NA' = Get-KeyColour $chart 'Not surveyed' }
        @($colours.Values) + (Get-KeyColour $chart 'Outside') | Select-Object -Unique | Should -HaveCount 4

        $cells = Get-CellColour $chart
        $west, $north = ($rows | Measure-Object east -Minimum).Minimum, ($rows | Measure-Object north -Maximum).Maximum
        $cells.Count | Should -Be $rows.Count
        $rows.Where({ $cells["$($_.east - $west),$($north - $_.north)"] -ne $colours[$_.obs] }).Count | Should -Be 0
    }

    It 'keeps the shape of cells that are <Tallness> times as tall as wide' -ForEach @{ Tallness = 1 }, @{ Tallness = 3 }, @{ Tallness = 0.25 } {
        $chart = New-Site 60 { [ordered]@{ x = 20 * ($_ % 10); y = 20 * $Tallness * [Math]::Floor($_ / 10); v = $_ } } | Get-Chart
        $chart.OuterXml -match 'scale\((\S+) (\S+)\)' | Should -BeTrue
        Assert-Near ($Matches[2] / $Matches[1]) $Tallness 1e-3
    }

    It 'puts scattered sites at their coordinates' {
        $meuse = Import-Csv "$Root/examples/data/meuse.csv"
        $chart = $meuse | Get-Chart -With @{ Column = 'zinc' }
        $dots = Get-Element $chart circle
        $dots.Count | Should -Be 155

        # The highest value is drawn last.
        $top, $place = ($meuse | Sort-Object { [double]$_.zinc })[-1], (ConvertFrom-Position $chart $dots[-1].cx $dots[-1].cy)
        Assert-Near $place.X $top.x -Absolute 2
        Assert-Near $place.Y $top.y -Absolute 2
    }

    It 'colours a value as the bar does at that value' {
        $chart = New-Site 11 { [ordered]@{ x = $_; y = 0; v = 10 * $_ + ($_ -in 0, 10 ? 0 : 0.5) } } | Get-Chart
        $cells, $bar = (Get-CellColour $chart), @(Get-Element $chart rect | Where-Object height -EQ 11)
        foreach ($site in 1..9) {
            $position = [double]$bar[0].x + [double]$bar[0].width * (10 * $site + 0.5) / 100
            $cells["$site,0"] | Should -Be @($bar | Where-Object { [double]$_.x -le $position })[-1].fill
        }
    }

    It 'marks what a partial survey found, from the fit or from its rows' {
        $fit = $sample | Invoke-GibbsMple 'obs ~ alt^2' -Iterations 60 -Seed 1 -WarningAction Ignore
        foreach ($chart in ($fit | Get-Chart), ($fit | Get-ModelPrediction | Get-Chart)) {
            foreach ($state in @{ Label = 'Surveyed, present'; Value = '1' }, @{ Label = 'Surveyed, absent'; Value = '0' }) {
                $marks = Get-Element $chart g | Where-Object fill -EQ (Get-KeyColour $chart $state.Label) | Select-Object -First 1
                $marks.ChildNodes.Count | Should -Be @($rows | Where-Object obs -EQ $state.Value).Count
            }
        }
    }

    It 'names each category, and pools the rarest when there are too many' {
        $chart = New-Site 40 { [ordered]@{ x = $_; y = 0; soil = $_ -lt 10 ? 'peat' : "type $_" } } | Get-Chart
        (Get-CellColour $chart)['3,0'] | Should -Be (Get-KeyColour $chart 'peat')
        (Get-CellColour $chart)['39,0'] | Should -Be (Get-KeyColour $chart '23 others')
    }

    It 'keeps a million cells to a few megabytes, with one pixel for each' {
        $path = Join-Path $TestDrive million.svg
        New-SpatialGrid -Width 1000 -Height 1000 | Export-SpatialPlot $path -Column x
        (Get-Item $path).Length | Should -BeLessThan 2MB
        $png = [Convert]::FromBase64String(((Get-Element ([xml](Get-Content $path -Raw)) image).href -split ',')[1])
        [Convert]::ToHexString($png[16..23]) | Should -Be '000003E8000003E8'
    }

    It 'shows two patches that lie far apart, and says that it merged them' {
        $chart = New-Site 50 { [ordered]@{ x = $_ % 5 + 1e6 * [Math]::Floor($_ / 25); y = [Math]::Floor($_ % 25 / 5); v = $_ } } | Get-Chart
        (Get-CellColour $chart).Count | Should -Be 2
        Get-Label $chart | Should -Contain 'The cells are means of up to 25 sites.'
    }

    It 'draws <Case> with no broken number' -ForEach @(
        @{ Case = 'one site'; Make = { [ordered]@{ x = 5; y = 5; v = 3 } }; Count = 1 }
        @{ Case = 'a constant'; Make = { [ordered]@{ x = $_; y = 0; v = 7 } }; Count = 9 }
        @{ Case = 'no known value'; Make = { [ordered]@{ x = 0; y = $_; v = $null } }; Count = 9 }
        @{ Case = 'tiny differences'; Make = { [ordered]@{ x = $_; y = 0; v = 1e9 + $_ * 1e-6 } }; Count = 9 }
        @{ Case = 'huge values'; Make = { [ordered]@{ x = $_; y = 0; v = ($_ - 4) * 1e300 } }; Count = 9 }
        @{ Case = 'a long transect'; Make = { [ordered]@{ x = $_; y = 0; v = $_ % 2 } }; Count = 2000 }
    ) {
        $chart = New-Site $Count $Make | Get-Chart
        $chart.OuterXml | Should -Not -MatchExactly 'NaN|INF|Infinity'
        (Get-CellColour $chart).Count + @(Get-Element $chart circle).Count | Should -BeGreaterThan 0
    }

    It 'gives each replicate a map, and warns when rows share a place without one' {
        $fields = New-Site 18 { [ordered]@{ x = [Math]::Floor($_ / 2) % 3; y = [Math]::Floor($_ / 6); year = 2001 + $_ % 2; v = $_ } }
        $labels = Get-Label ($fields | Get-Chart -With @{ Replicate = 'year' })
        $labels -like 'v: *' | Should -Be 'v: year 2001', 'v: year 2002'

        $fields | Export-SpatialPlot "$TestDrive/merged.svg" -WarningVariable doubts -WarningAction SilentlyContinue
        "$doubts" | Should -BeLike '*-Replicate*'
    }

    It 'keeps apart the predictions of two fits that come as one run of rows' {
        $chart = Import-SpatialData -Example red-deer | Invoke-AutoLogisticFit 'obs ~ pine', 'obs ~ alt' | Get-ModelPrediction | Get-Chart
        (Get-Label $chart) -like 'Prediction*' | Should -Be 'Prediction: set 1 of 2', 'Prediction: set 2 of 2'
    }

    It 'draws landmarks over the map' {
        $chart = Import-SpatialData -Example meuse-grid | Get-Chart -With @{ Column = 'dist'; Landmark = Import-SpatialData -Example meuse }
        (Get-Element $chart g | Where-Object fill | Select-Object -First 1).ChildNodes.Count | Should -Be 155
    }
}

Describe 'A map of many sites that are on no lattice' {
    It 'has no empty lines through a turned grid' {
        $sites = New-SpatialGrid 75 | Get-SpatialSite | ForEach-Object { [pscustomobject]@{ x = $_.x + 0.0137 * $_.y; y = $_.y - 0.0137 * $_.x; value = $_.x } }
        $cells = Get-CellColour ($sites | Get-Chart)
        $columns = $cells.Keys.Where{ $_ -like '*,30' }.ForEach{ [int]$_.Split(',')[0] } | Measure-Object -Minimum -Maximum
        $columns.Count | Should -BeGreaterThan 50
        $columns.Count | Should -Be ($columns.Maximum - $columns.Minimum + 1)
    }
}
