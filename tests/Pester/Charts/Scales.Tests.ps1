BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    . "$PSScriptRoot/ChartSetup.ps1"
    function New-Strip([double[]] $Values) {
        0..($Values.Count - 1) | ForEach-Object { [pscustomobject]@{ x = $_; y = 0; v = $Values[$_] } }
    }
    function Get-CommonestShare([xml] $Chart) {
        $cells = Get-CellColour $Chart
        ($cells.Values | Group-Object | Measure-Object Count -Maximum).Maximum / $cells.Count
    }
    $skewed = New-Strip (0..99 | ForEach-Object { [Math]::Pow(10, $_ / 20) })
}

Describe 'The colours of a map' {
    It 'spread over skewed values by default, where a linear scale would give most one colour' {
        Get-CommonestShare ($skewed | Get-Chart -With @{ Scale = 'Linear' }) | Should -BeGreaterThan 0.55
        $chart = $skewed | Get-Chart
        Get-CommonestShare $chart | Should -BeLessThan 0.05
        Get-Label $chart | Should -Contain 'The colour scale is logarithmic.'
    }

    It 'match the bar of a logarithmic scale' {
        $chart = $skewed | Get-Chart -With @{ Scale = 'Log' }
        $cells, $bar = (Get-CellColour $chart), @(Get-Element $chart rect | Where-Object height -EQ 11)
        foreach ($site in 7, 33, 61, 88) {
            $position = [double]$bar[0].x + [double]$bar[0].width * $site / 100
            $cells["$site,0"] | Should -Be @($bar | Where-Object { [double]$_.x -le $position })[-1].fill
        }
    }

    It 'give zeros a class of their own where most counts are zero' {
        $chart = New-Strip (@(0) * 80 + 1..10 + 1..9 + 500) | Get-Chart
        $cells = Get-CellColour $chart
        @($cells.Values -eq (Get-KeyColour $chart '0')).Count | Should -Be 80
        @($cells.Values | Select-Object -Unique).Count | Should -BeGreaterThan 3
    }

    It 'hold equal numbers of sites with -Scale Quantile' {
        $chart = $skewed | Get-Chart -With @{ Scale = 'Quantile'; Breaks = 4 }
        $sizes = ((Get-CellColour $chart).Values | Group-Object).Count
        $sizes | Should -Be 4
        Get-CommonestShare $chart | Should -BeLessOrEqual 0.26
    }

    It 'change at -Breaks, with a value on a break in the class above' {
        $chart = New-Strip 1, 10, 49.9, 50, 900 | Get-Chart -With @{ Breaks = 50, 10 }
        $cells = Get-CellColour $chart
        $expected = 'under 10', '10 to 50', '10 to 50', '50 or more', '50 or more'
        0..4 | ForEach-Object { $cells["$_,0"] | Should -Be (Get-KeyColour $chart $expected[$_]) }
        (New-Strip 1, 10, 49.9, 50, 900 | Show-SpatialMap -Breaks 10, 50)[1..2] |
            Should -Be '..++++####', '.. under 10  ++ 10 to 50  ## 50 or more'
    }

    It 'diverge about 1 for a relative risk, from the fit or from its rows, and state the threshold' {
        $fit = Import-SpatialData -Example lip-cancer |
            Invoke-SpatialGlmmFit 'observed ~ offset(log(expected))' -Effect Independent
        $rows = $fit | Get-ModelPrediction -Threshold 1.5
        foreach ($chart in ($fit | Get-Chart), ($rows | Get-Chart)) {
            $bar = @(Get-Element $chart rect | Where-Object height -EQ 11)
            $one = Get-Element $chart text | Where-Object InnerText -EQ '1'
            Assert-Near $one.x ([double]$bar[0].x + [double]$bar[0].width / 2) -Absolute 0.1
            $reds = Get-Element $chart g | Where-Object { $_.fill -match '^#(..)..(..)$' -and "0x$($Matches[1])" - "0x$($Matches[2])" -gt 71 }
            @($reds.ChildNodes).Count | Should -Be @($rows | Where-Object Prediction -GE 1).Count
        }
        ($rows | Get-Chart -With @{ Column = 'Exceedance' }).svg.title | Should -Be 'Chance that the relative risk is above 1.5'
    }

    It 'are the same for observations and their predictions' {
        $fit = Import-SpatialData -Example meuse | Invoke-GlmFit 'elev ~ dist' -Family Normal
        $bars = Get-Element ($fit | Get-Chart -With @{ Column = 'elev', 'Prediction', 'dist' }).svg svg | ForEach-Object {
            $height = (Get-Element $_ text | Select-Object -Last 1).y
            (Get-Element $_ text | Where-Object y -EQ $height).InnerText -join ' '
        }
        $bars[1] | Should -Be $bars[0]
        $bars[2] | Should -Not -Be $bars[0]
    }

    It 'refuse a scale that cannot be drawn' {
        $path = "$TestDrive/refused.svg"
        Assert-Refusal { New-Strip -1, 1, 2 | Export-SpatialPlot $path -Scale Log } InvalidScale 'below 0'
        Assert-Refusal { $skewed | Export-SpatialPlot $path -Breaks 1, 1 } InvalidScale 'once'
        Assert-Refusal { $skewed | Export-SpatialPlot $path -Scale Quantile -Breaks 10, 100 } InvalidScale 'number of classes'
        Assert-Refusal { [pscustomobject]@{ x = 0; y = 0; soil = 'peat' } | Show-SpatialMap -Scale Log } ConflictingParameters
        Assert-Refusal { New-NeighbourhoodTemplate -Order 1 | Export-SpatialPlot $path -Breaks 1 } ConflictingParameters '-Breaks'
    }
}
