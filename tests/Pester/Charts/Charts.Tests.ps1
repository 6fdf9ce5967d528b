BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    . "$PSScriptRoot/ChartSetup.ps1"
    $deer, $meuse = (Import-SpatialData -Example red-deer), (Import-SpatialData -Example meuse)
    $fit = $deer | Invoke-AutoLogisticFit 'obs ~ alt^2 + pine'
    function Get-Dot([xml] $Chart) { Get-Element $Chart circle | ForEach-Object { ConvertFrom-Position $Chart $_.cx $_.cy } }
    function Get-Title([xml] $Chart) { (Get-Element $Chart.svg svg).title }
}

Describe 'The charts of Export-SpatialPlot' {
    It 'writes the weights of a template in their cells, north up' {
        $chart = New-NeighbourhoodTemplate -Matrix @(0, 0, 3), @(2, 0, 2), @(3, 0, 0) | Get-Chart
        $figures = Get-Element $chart text | Where-Object font-size -EQ 14 | ForEach-Object {
            $place = ConvertFrom-Position $chart $_.x $_.y
            "$([int]$place.X),$([int]$place.Y)=$($_.InnerText)"
        }
        $figures | Sort-Object | Should -Be ('1,1=3', '-1,0=2', '1,0=2', '-1,-1=3' | Sort-Object)
    }

    It 'draws each interval in proportion round a common zero, from a fit or from its rows' {
        foreach ($chart in ($fit | Get-Chart -With @{ Kind = 'Coefficients' }), ($fit.Coefficients | Get-Chart)) {
            $lines, $dots = (Get-Element $chart polyline), (Get-Element $chart circle)
            $zero = [double]($lines[-1].points -split ' ')[0]
            foreach ($term in 0..3) {
                $row, $ends = $fit.Coefficients[$term], [double[]]($lines[$term].points -split ' ')[0, 2]
                $unit = ($ends[1] - $ends[0]) / ($row.Upper - $row.Lower)
                Assert-Near $dots[$term].cx ($zero + $unit * $row.Estimate) -Absolute 1
            }
        }
    }

    It 'puts the estimates of several fits in one chart, and other results in panels' {
        $other = $deer | Invoke-AutoLogisticFit 'obs ~ pine'
        (Get-Element ($fit, $other | Get-Chart -With @{ Kind = 'Coefficients'; Term = 'pine' }) circle).Count | Should -Be 2
        Get-Title ($deer, $fit, (New-NeighbourhoodTemplate -Order 1) | Get-Chart) | Should -Be 'obs', 'Probability of presence, given the neighbours', 'Neighbourhood weights'
    }

    It 'draws the trace and posterior of each quantity' {
        $bayes = $deer | Invoke-AutoLogisticFit 'obs ~ 1' -Method Bayes -Iterations 60 -BurnIn 40 -Chains 2 -Seed 1 -WarningAction Ignore
        Get-Title ($bayes | Get-Chart -With @{ Kind = 'Posterior' }) | Should -Be 'Posterior of Intercept', 'Posterior of Autocovariate'

        $chart = $bayes | Get-Chart -With @{ Kind = 'Trace'; Term = 'autocovariate' }
        $chains = @(Get-Element $chart polyline | Where-Object opacity)
        $chains.Count | Should -Be 2
        $x, $y = ($chains[1].points -split ' ')[-2, -1]
        Assert-Near (ConvertFrom-Position $chart $x $y).Y $bayes.Draws[-1].Autocovariate -Absolute 0.002
    }

    It 'counts every replicate in the histogram of a bootstrap' {
        $chart = $fit | Invoke-ModelBootstrap -Count 40 -Seed 1 -WarningAction Ignore | Get-Chart -With @{ Kind = 'Bootstrap'; Term = 'Autocovariate' }
        $heights = Get-Element $chart rect | Where-Object stroke -EQ '#ffffff' | ForEach-Object { (ConvertFrom-Position $chart $_.x $_.y).Y }
        Assert-Near ($heights | Measure-Object -Sum).Sum 40 -Absolute 0.2
    }

    It 'gathers the bins of a variogram, also from a CSV file, and lays the model over them' {
        $bins = $meuse | Get-Variogram 'log(zinc) ~ 1'
        $model = $bins | Invoke-VariogramFit Exponential
        foreach ($chart in ($bins | Get-Chart), ($bins | ConvertTo-Csv | ConvertFrom-Csv | Get-Chart), ($model | Get-Chart)) {
            $dots = Get-Dot $chart
            $dots.Count | Should -Be $bins.Count
            Assert-Near $dots[4].X $bins[4].Distance -Absolute 1
            Assert-Near $dots[4].Y $bins[4].Semivariance -Absolute 1e-3
        }

        $x, $y = (@(Get-Element $chart polyline | Where-Object stroke-width -EQ 2)[0].points -split ' ')[60, 61]
        $point = ConvertFrom-Position $chart $x $y
        Assert-Near $point.Y ($model.Nugget + $model.PartialSill * (1 - [Math]::Exp(-$point.X / $model.Range))) -Absolute 1e-3
    }

    It 'keeps directions and responses apart' {
        Get-Label ($meuse | Get-Variogram 'log(zinc) ~ 1' -Direction 0, 90 | Get-Chart) | Should -Contain "90$([char]0xB0) from north"
        Get-Title ($meuse | Get-Variogram 'zinc ~ 1', 'elev ~ 1' | Get-Chart) | Should -Be 'Variogram', 'Variogram'
    }

    It 'gathers a correlogram, with a line for each variable' {
        $lags = $deer | Test-SpatialAutocorrelation alt -Lag 4
        $dots = Get-Dot ($lags | Get-Chart) | Sort-Object X
        $dots.Count | Should -Be 4
        0..3 | ForEach-Object { Assert-Near $dots[$_].Y $lags[$_].MoranI -Absolute 2e-3 }
        (Get-Label ($lags + ($deer | Test-SpatialAutocorrelation obs -Lag 4) | Get-Chart)) -like '*; order 1' | Should -Be 'alt; order 1', 'obs; order 1'
    }

    It 'gathers an audit, with each estimate at its percentage of the valid one' {
        $audit = $deer | Compare-WeightingScheme 'obs ~ alt^2 + pine'
        $chart = $audit | Get-Chart
        $none, $valid = '0%', '100%' | ForEach-Object { [double](Get-Element $chart text | Where-Object InnerText -EQ $_).x }
        $dots = Get-Element $chart circle
        0, 1 | ForEach-Object { Assert-Near (($dots[$_].cx - $none) / ($valid - $none)) ($audit[$_].WeightedMean / $audit[$_].Valid) -Absolute 1e-3 }
    }

    It 'maps kriged rows' {
        $model = New-VariogramModel Spherical -PartialSill 0.59 -Range 874 -Nugget 0.04
        $chart = $meuse | Invoke-Kriging 'log(zinc) ~ 1' -Variogram $model -NewData (Import-SpatialData -Example meuse-grid | Get-SpatialSite | Select-Object -First 300) | Get-Chart
        $chart.svg.title | Should -Be Prediction
        (Get-CellColour $chart).Count | Should -Be 300
    }

    It 'draws a density surface with its traps' {
        $cameras = New-SpatialGrid 5 -Spacing 400
        $mask = $cameras | New-HabitatMask -Buffer 1000 -Spacing 200
        $chart = $mask | New-DensityModel -ExpectedN 60 -Trap $cameras -Lambda0 0.2 -Sigma 250 -Occasions 5 | Invoke-ModelSimulation -Seed 1 |
            Invoke-CaptureRecaptureFit -Mask $mask -WarningAction Ignore | Get-Chart
        Get-Label $chart | Should -Contain Trap
        (Get-Element $chart g | Where-Object fill | Select-Object -First 1).ChildNodes.Count | Should -Be 25
    }

    It 'refuses a chart that the input lacks, and options that would be ignored' {
        $path = "$TestDrive/refused.svg"
        Assert-Refusal { $fit | Export-SpatialPlot $path -Kind Posterior } NoSuchChart '-Method Bayes', 'Map, Coefficients'
        Assert-Refusal { $fit | Export-SpatialPlot $path -Kind Coefficients -Column obs } ConflictingParameters '-Column'
        Assert-Refusal { $fit | Export-SpatialPlot $path -Term pines } UnknownTerm "'pine'"
        Assert-Refusal { $meuse | Get-Variogram 'zinc ~ 1' | Export-SpatialPlot $path -Kind Map } NoSuchChart
        Assert-Refusal { New-NeighbourhoodTemplate -Order 1 | Test-WeightSymmetry | Export-SpatialPlot $path } NoSuchChart
        $path | Should -Not -Exist
    }

    It 'goes on past an item that it cannot draw' {
        $meuse, $deer | Export-SpatialPlot "$TestDrive/some.svg" -Column obs -ErrorVariable problems -ErrorAction SilentlyContinue
        $problems.FullyQualifiedErrorId | Should -BeLike 'UnknownColumn,*'
        ([xml](Get-Content "$TestDrive/some.svg" -Raw)).svg.title | Should -Be obs
    }
}
