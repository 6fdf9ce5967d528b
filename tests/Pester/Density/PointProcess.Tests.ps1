BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $plot = New-HabitatMask -XRange 0, 100 -YRange 0, 100 -Spacing 10
    $trend = 'I((x + y - 100) / 40.8)'
    $model = $plot | New-DensityModel "~ $trend" -Coefficient @{ Intercept = -6; '(x + y - 100) / 40.8' = 1 }
    $points = $model | Invoke-ModelSimulation -Seed 1
    $n = $points.SiteCount
}

Describe 'New-HabitatMask' {
    It 'keeps the cells within the buffer of any trap' {
        $traps = [pscustomobject]@{ x = 0; y = 0 }, [pscustomobject]@{ x = 1e7; y = 1e7 }
        Assert-Near (4 * ($traps | New-HabitatMask -Buffer 100 -Spacing 2).SiteCount) (2 * [Math]::PI * 100 * 100) 0.01
    }

    It 'tiles a rectangle exactly, and says when the spacing gives way' {
        $mask = New-HabitatMask -XRange 10, 110 -YRange 0, 30 -Spacing 7 -WarningAction Ignore
        Assert-Near ($mask.SiteCount * $mask.XSpacing * $mask.YSpacing) 3000
        $mask.Warnings | Should -BeLike '*do not tile*'
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'ConflictingParameters'; Command = { New-HabitatMask -XRange 0, 1 -YRange 0, 1 -Buffer 5 } }
        @{ Id = 'InvalidRange'; Command = { New-HabitatMask -XRange 5, 1 -YRange 0, 1 } }
        @{ Id = 'TooManyRows'; Command = { New-SpatialGrid 3 | New-HabitatMask -Buffer 1000 -Spacing 0.001 } }
        @{ Id = 'GeographicCoordinates'; Command = { [pscustomobject]@{ lon = -3.1; lat = 57.2 } | New-HabitatMask -Buffer 1000 } }
    ) { Assert-Refusal $Command $Id }
}

Describe 'New-DensityModel' {
    It 'integrates a function of the coordinates, with cells of <_>' -ForEach 50, 10, 1 {
        $mask = New-HabitatMask -XRange 0, 100 -YRange 0, 100 -Spacing $_
        Assert-Near ($mask | New-DensityModel "~ $trend" -Coefficient @{ Intercept = -6; '(x+y-100)/40.8' = 1 }).ExpectedN 39.96634 1e-6
    }

    It 'draws points that follow the surface within coarse cells' {
        # x is exponential with rate 0.05, cut off at 100.
        $draw = New-HabitatMask -XRange 0, 100 -YRange 0, 100 -Spacing 50 | New-DensityModel '~ x' -Coefficient @{ x = -0.05 } -ExpectedN 20000 | Invoke-ModelSimulation -Seed 2
        Assert-Near $draw.SiteCount 20000 -Absolute (4 * [Math]::Sqrt(20000))
        Assert-Near ($draw.GetColumn('x') | Measure-Object -Average).Average (20 - 100 / ([Math]::Exp(5) - 1)) -Absolute (4 * 20 / [Math]::Sqrt(20000))
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'MissingCoefficient'; Command = { $plot | New-DensityModel '~ x' -ExpectedN 5 } }
        @{ Id = 'TooManyPoints'; Command = { $plot | New-DensityModel -Coefficient @{ Intercept = 30 } } }
        @{ Id = 'ConflictingParameters'; Command = { $plot | New-DensityModel -ExpectedN 5 -Sigma 3 } }
        @{ Id = 'InvalidDetection'; Command = { $plot | New-DensityModel -ExpectedN 5 -Trap $plot -Sigma 3 -Lambda0 1 -Detection HalfNormal } }
        @{ Id = 'NotForThisModel'; Command = { $model | Invoke-ModelSimulation -Conditional } }
    ) { Assert-Refusal $Command $Id }
}

Describe 'Invoke-PointProcessFit' {
    It 'gives the closed forms for an even density, Poisson and binomial' {
        $poisson = $points | Invoke-PointProcessFit -Mask $plot
        Assert-Near $poisson.Coefficients['Intercept'].Estimate ([Math]::Log($n / 1e4))
        Assert-Near $poisson.Parameters['ExpectedN'].StandardError ([Math]::Sqrt($n))
        Assert-Near $poisson.LogLikelihood ($n * [Math]::Log($n / 1e4) - $n)
        Assert-Near ($points | Invoke-PointProcessFit -Mask $plot -Ceiling 100).Parameters['ExpectedN'].StandardError ([Math]::Sqrt($n * (1 - $n / 100)))
    }

    It 'uses the points themselves, and not their cells, for a trend' {
        $slope = ($points | Invoke-PointProcessFit '~ x' -Mask $plot).Coefficients['x'].Estimate
        Assert-Near (100 / (1 - [Math]::Exp(-100 * $slope)) - 1 / $slope) ($points.GetColumn('x') | Measure-Object -Average).Average
    }

    It 'has a <Name> posterior for the expected number' -ForEach @(@{ Name = 'gamma'; Options = @{} }, @{ Name = 'beta'; Options = @{ Ceiling = 100 } }) {
        $row = ($points | Invoke-PointProcessFit -Mask $plot -Method Bayes -Seed 1 -Iterations 4000 @Options).Parameters['ExpectedN']
        $mean, $variance = $Name -eq 'gamma' ? ($n, $n) : ((100 * $n / 101), (1e4 * $n * (101 - $n) / (101 * 101 * 102)))
        Assert-Near $row.Estimate $mean -Absolute (4 * $row.MonteCarloError)
        Assert-Near $row.StandardError ([Math]::Sqrt($variance)) (4 / [Math]::Sqrt($row.EffectiveSampleSize))
    }

    It 'predicts cells that add up to the total, and another region' {
        $fit = $points | Invoke-PointProcessFit "~ $trend" -Mask $plot
        $cells = $fit | Get-ModelPrediction
        Assert-Near ($cells | Measure-Object ExpectedN -Sum).Sum $n
        ($cells | Measure-Object RealisedN -Sum).Sum | Should -Be $n
        $west = $fit | Get-ModelPrediction -Total -NewData (New-HabitatMask -XRange 0, 50 -YRange 0, 100 -Spacing 2)
        Assert-Near $west.Prediction ($cells | Where-Object x -LT 50 | Measure-Object ExpectedN -Sum).Sum
    }

    It 'ranks fits over one region, and not over two' {
        $even, $sloped = $points | Invoke-PointProcessFit '~ 1', "~ $trend" -Mask $plot
        Assert-Near ($even, $sloped | Compare-SpatialFit)[1].Delta (2 * ($sloped.LogLikelihood - $even.LogLikelihood) - 2)
        $wider = $points | Invoke-PointProcessFit -Mask (New-HabitatMask -XRange 0, 200 -YRange 0, 100)
        Assert-Refusal { $even, $wider | Compare-SpatialFit } DifferentObservations
    }

    It 'shows in its residuals a trend that was left out, and none that was fitted' {
        $steep = $plot | New-DensityModel '~ x' -Coefficient @{ x = 0.03 } -ExpectedN 400 | Invoke-ModelSimulation -Seed 1
        $without, $with = $steep | Invoke-PointProcessFit '~ 1', '~ x' -Mask $plot | Test-SpatialAutocorrelation -Permutations 99 -Seed 1
        $without.Z | Should -BeGreaterThan 4
        [Math]::Abs($with.Z) | Should -BeLessThan 4
    }

    It 'bootstraps to the Poisson error' {
        $fit = $points | Invoke-PointProcessFit -Mask $plot | Invoke-ModelBootstrap -Count 800 -Seed 1 -WarningAction Ignore
        Assert-Near $fit.Parameters['ExpectedN'].StandardError ([Math]::Sqrt($n)) (4 / [Math]::Sqrt(2 * 800))
    }

    It 'takes a point on the far edge, and reports one beyond it with its line' {
        'x,y', '5,5', '100,100' | Set-Content TestDrive:/points.csv
        Assert-Near (Invoke-PointProcessFit -Data TestDrive:/points.csv -Mask $plot).Parameters['ExpectedN'].Estimate 2
        '100.5,20' | Add-Content TestDrive:/points.csv
        Assert-Refusal { Invoke-PointProcessFit -Data TestDrive:/points.csv -Mask $plot } PointOutsideMask 'line 4'
    }

    It 'does not pass off a habitat with no points as an estimate' {
        $fit = $points | Get-SpatialSite | Where-Object x -GT 20 | Invoke-PointProcessFit '~ I(x < 20)' -Mask $plot -WarningAction Ignore
        $fit.Converged | Should -BeFalse
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'NoMask'; Command = { $points | Invoke-PointProcessFit } }
        @{ Id = 'OffLattice'; Command = { $points | Invoke-PointProcessFit -Mask $points } }
        @{ Id = 'InvalidFormula'; Command = { $points | Invoke-PointProcessFit 'y ~ x' -Mask $plot } }
        @{ Id = 'CeilingTooLow'; Command = { $points | Invoke-PointProcessFit -Mask $plot -Ceiling 5 } }
        @{ Id = 'ConflictingParameters'; Command = { $points | Invoke-PointProcessFit -Mask $plot -Chains 2 } }
    ) { Assert-Refusal $Command $Id }
}

Describe 'A covariate far from 0, beside its square' {
    BeforeAll {
        $peaked = $plot | New-DensityModel '~ x + x^2' -Coefficient @{ x = 0.1; 'x^2' = -0.001 } -ExpectedN 300 | Invoke-ModelSimulation -Seed 1
        $near = ($peaked | Invoke-PointProcessFit '~ x + x^2' -Mask $plot).Coefficients['x^2']
        $farPoints, $farMask = $peaked, $plot | ForEach-Object { $_ | Get-SpatialSite | Select-Object @{ n = 'x'; e = { $_.x + 51200 } }, y | ConvertTo-SpatialData }
    }

    It 'converges to the same curvature' {
        $far = $farPoints | Invoke-PointProcessFit '~ x + x^2' -Mask $farMask
        $far.Converged | Should -BeTrue
        Assert-Near $far.Coefficients['x^2'].Estimate $near.Estimate
    }

    It 'is not flattened by the default priors' {
        $far = ($farPoints | Invoke-PointProcessFit '~ x + x^2' -Mask $farMask -Method Bayes -Seed 1).Coefficients['x^2']
        Assert-Near $far.Estimate $near.Estimate -Absolute (0.3 * $near.StandardError)
        Assert-Near $far.StandardError $near.StandardError 0.15
    }
}

Describe 'A mask whose coordinates have unusual names' {
    It 'is located as the points are' {
        $points = 'u,v', '0.1,0.2', '0.9,1.2', '1.3,0' | ConvertFrom-Csv | ConvertTo-SpatialData -X u -Y v
        $fit = $points | Invoke-PointProcessFit -Mask ('u,v', '0,0', '1,0', '0,1', '1,1' | ConvertFrom-Csv)
        Assert-Near $fit.Coefficients['Intercept'].Estimate ([Math]::Log(3 / 4))
    }

    It 'keeps the coordinates that the user chose, even usual ones, through rows too' {
        $mask = 'x,y,east,north', '0,0,0,0', '1,0,10,0', '0,1,0,10', '1,1,10,10' | ConvertFrom-Csv | ConvertTo-SpatialData -X x -Y y
        foreach ($given in $mask, @($mask | Get-SpatialSite)) {
            ('east,north', '0.1,0.2', '0.9,1.2', '1.3,0' | ConvertFrom-Csv | Invoke-PointProcessFit -Mask $given).Area | Should -Be 4
        }
    }
}
