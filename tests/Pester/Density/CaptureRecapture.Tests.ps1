BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $traps = New-SpatialGrid 6 -Spacing 100
    $mask = New-HabitatMask -XRange -400, 900 -YRange -400, 900 -Spacing 50
    $model = $mask | New-DensityModel -ExpectedN 120 -Trap $traps -Lambda0 0.2 -Sigma @{ F = 60; M = 90 } -UnknownSex 0.2 -Occasions 6
    $study = $model | Invoke-ModelSimulation -Seed 1
    $fit = $study | Invoke-CaptureRecaptureFit -Mask $mask
    $bySex = $study | Invoke-CaptureRecaptureFit -Mask $mask -SigmaBy sex
    $bayes = $study | Invoke-CaptureRecaptureFit -Mask $mask -Method Bayes -Chains 2 -Iterations 600 -Seed 1

    function Import-Row($Captures, $Traps) {
        $Captures | Export-Csv TestDrive:/captures.csv
        $Traps | Export-Csv TestDrive:/traps.csv
        Import-CaptureHistory TestDrive:/captures.csv -TrapPath TestDrive:/traps.csv -Detector Count
    }
}

Describe 'Invoke-CaptureRecaptureFit' {
    It 'recovers the parameters of a large <Detector> study with <Detection> detection' -ForEach @(
        @{ Detector = 'Count'; Detection = 'HalfNormal'; Rate = @{ G0 = 0.2; Sigma = @{ F = 60; M = 90 } } }
        @{ Detector = 'Proximity'; Detection = 'HazardHalfNormal'; Rate = @{ Lambda0 = 0.5; Sigma = @{ F = 60; M = 90 } } }
        @{ Detector = 'Multi'; Detection = 'Exponential'; Rate = @{ G0 = 0.4; Sigma = @{ F = 50; M = 70 } } }
    ) {
        $fine = $traps | New-HabitatMask -Buffer 400 -Spacing 30
        $truth = $fine | New-DensityModel '~ x' -Coefficient @{ x = 0.002 } -ExpectedN 700 -Trap $traps -Detector $Detector -Detection $Detection -Occasions 5 -Proportion @{ F = 0.7 } -UnknownSex 0.3 @Rate
        $found = $truth | Invoke-ModelSimulation -Seed 2 | Invoke-CaptureRecaptureFit '~ x' -Mask $fine -Detection $Detection -SigmaBy sex
        foreach ($known in @($truth.Coefficients) + @($truth.Parameters)) {
            $row = $found.Coefficients[$known.Term] ?? $found.Parameters[$known.Term]
            Assert-Near $row.Estimate $known.Estimate -Absolute (4 * $row.StandardError) -Because $known.Term
        }
    }

    It 'gives the same estimates from two copies of a session, with errors smaller by the root of 2' {
        $rows = 'a', 'b' | ForEach-Object { $name = $_; $study.Captures | Get-SpatialSite | Select-Object *, @{ n = 'session'; e = { $name } } }
        $twice = Import-Row $rows ($study.Traps | Get-SpatialSite) | Invoke-CaptureRecaptureFit -Mask $mask
        Assert-Near $twice.LogLikelihood (2 * $fit.LogLikelihood)
        Assert-Near $twice.Coefficients[0].StandardError ($fit.Coefficients[0].StandardError / [Math]::Sqrt(2))
        Assert-Near $twice.Parameters['RealisedN:b'].Estimate $fit.Parameters['RealisedN'].Estimate
        ($twice | Get-ModelPrediction -Total).session | Should -Be a, b

        # The mean of two copies halves both parts of the variance: that of the number missed, and that of its estimate.
        Assert-Near $twice.Parameters['RealisedN'].StandardError ($fit.Parameters['RealisedN'].StandardError / [Math]::Sqrt(2)) 1e-4
    }

    It 'gives the mean of several sessions as RealisedN, in the fit, its map and its report' {
        $three = $mask | New-DensityModel -ExpectedN 60 -Trap $traps -Lambda0 0.2 -Sigma 70 -Occasions 5 -Sessions 3 | Invoke-ModelSimulation -Seed 1
        $likeliest = $three | Invoke-CaptureRecaptureFit -Mask $mask
        foreach ($each in $likeliest, ($three | Invoke-CaptureRecaptureFit -Mask $mask -Method Bayes -Chains 1 -Iterations 50 -BurnIn 20 -Seed 1)) {
            Assert-Near $each.Parameters['RealisedN'].Estimate ($each.Parameters | Where-Object Term -Like 'RealisedN:*' | Measure-Object Estimate -Average).Average
        }
        Assert-Near ($likeliest | Get-ModelPrediction | Measure-Object RealisedN -Sum).Sum $likeliest.Parameters['RealisedN'].Estimate
        $null = $likeliest | Export-SpatialReport TestDrive:/sessions.html
        Get-Content TestDrive:/sessions.html -Raw | Should -BeLike '*population of the mapped region, averaged over the sessions, is*'
    }

    It 'counts the captures, and the points of a point process, as data that may have changed' {
        $points = $mask | New-DensityModel -ExpectedN 30 | Invoke-ModelSimulation -Count 2 -Seed 1 | Invoke-PointProcessFit -Mask $mask
        foreach ($pair in @($fit, ($model | Invoke-ModelSimulation -Seed 2 | Invoke-CaptureRecaptureFit -Mask $mask)), $points) {
            $null = $pair[0] | Export-SpatialFit TestDrive:/baseline.json -Force
            ($pair | Test-SpatialFit -Baseline TestDrive:/baseline.json -ErrorAction Ignore).DataChanged | Should -Be $false, $true
        }
    }

    It 'warns of traps in degrees under the names x and y' {
        $degrees = $study.Traps | Get-SpatialSite | Select-Object trap, @{ n = 'x'; e = { $_.x / 6e4 - 3.2 } }, @{ n = 'y'; e = { $_.y / 1.1e5 + 57 } }
        "$((Import-Row ($study.Captures | Get-SpatialSite) $degrees | Invoke-CaptureRecaptureFit).Warnings)" | Should -BeLike '*longitude and latitude*'
    }

    It 'names what can judge it in place of a test of residuals' {
        Assert-Refusal { $fit | Test-SpatialAutocorrelation } NotForThisModel 'Compare-SpatialFit'
    }

    It 'warns when scattered cells of the mask are taken for larger ones' {
        $cells = $mask | Get-SpatialSite
        ($fit | Get-ModelPrediction -Total -NewData $cells[0, 4] -AsTable).Warnings | Should -BeLike '*2 cells of 200 by 200*'
        ($fit | Get-ModelPrediction -Total -NewData $cells[0, 1, 4] -AsTable).Warnings | Should -BeNullOrEmpty
    }

    It 'halves the rate when the effort doubles, and ignores the origin of the coordinates' {
        $moved = @{ n = 'x'; e = { $_.x + 512000 } }, @{ n = 'y'; e = { $_.y + 6300000 } }
        $doubled = Import-Row ($study.Captures | Get-SpatialSite) ($study.Traps | Get-SpatialSite | Select-Object ('trap', @{ n = 'effort'; e = { 2 } } + $moved)) |
            Invoke-CaptureRecaptureFit -Mask ($mask | Get-SpatialSite | Select-Object $moved)
        Assert-Near $doubled.Parameters['Lambda0'].Estimate ($fit.Parameters['Lambda0'].Estimate / 2)
        Assert-Near $doubled.Parameters['ExpectedN'].Estimate $fit.Parameters['ExpectedN'].Estimate
    }

    It 'makes a mask that gives the density of a generous one, and states its units' {
        $own = $study | Invoke-CaptureRecaptureFit
        Assert-Near $own.Parameters['DensityPerHectare'].Estimate $fit.Parameters['DensityPerHectare'].Estimate 0.005
        $own.Warnings | Should -BeNullOrEmpty
        $own.ToSummary() -replace '\s+', ' ' | Should -BeLike '*per hectare*per 100 km²*metres*'
    }

    It 'draws the same chains on any number of threads' {
        $again = $study | Invoke-CaptureRecaptureFit -Mask $mask -Method Bayes -Chains 2 -Iterations 600 -Seed 1 -ThrottleLimit 1
        $again.Parameters.Estimate | Should -Be $bayes.Parameters.Estimate
    }

    It 'warns of a narrow mask, and suggests a buffer that ends the warning' {
        $narrow = $study | Invoke-CaptureRecaptureFit -Mask ($study | New-HabitatMask -Buffer 120 -Spacing 30)
        "$($narrow.Warnings)" -match 'edge.*-Buffer (\d+)' | Should -BeTrue
        ($study | Invoke-CaptureRecaptureFit -Mask ($study | New-HabitatMask -Buffer $Matches[1])).Warnings | Should -BeNullOrEmpty
    }

    It 'warns of coarse cells, and of a ceiling or a prior that binds' {
        "$(($study | Invoke-CaptureRecaptureFit -Mask ($study | New-HabitatMask -Buffer 500 -Spacing 130)).Warnings)" | Should -BeLike '*coarse*'
        $pressed = $study | Invoke-CaptureRecaptureFit -Mask $mask -Method Bayes -Ceiling 80 -Prior @{ Sigma = 'Uniform(0, 60)' } -Chains 2 -Iterations 300 -Seed 1
        "$($pressed.Warnings)" | Should -BeLike '*Sigma presses*presses on its ceiling*'
        ($pressed.Draws | Measure-Object RealisedN -Maximum).Maximum | Should -BeLessOrEqual 80
    }

    It 'cannot estimate sigma with no recapture at a second trap, unless a prior stands in' {
        $still = Import-Row ($study.Captures | Get-SpatialSite | Sort-Object animal -Unique) ($study.Traps | Get-SpatialSite)
        Assert-Refusal { $still | Invoke-CaptureRecaptureFit -Mask $mask } NoSpatialRecaptures 'sigma cannot be estimated'
        $informed = $still | Invoke-CaptureRecaptureFit -Mask $mask -Method Bayes -Prior @{ Sigma = 'LogNormal(4.3, 0.1)' } -Chains 1 -Iterations 50 -Seed 1
        "$($informed.Warnings)" | Should -BeLike '*rests on its prior*'
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'UnexpectedInput'; Command = { $mask | Invoke-CaptureRecaptureFit } }
        @{ Id = 'UnknownColumn'; Command = { Invoke-CaptureRecaptureFit -Data $study -SigmaBy age } }
        @{ Id = 'NoMask'; Command = { $study | Invoke-CaptureRecaptureFit '~ forest' } }
        @{ Id = 'TrapsOutsideMask'; Command = { $study | Invoke-CaptureRecaptureFit -Mask (New-HabitatMask -XRange 5000, 6000 -YRange 0, 1000) } }
        @{ Id = 'ImproperPrior'; Command = { $study | Invoke-CaptureRecaptureFit -Method Bayes -Prior @{ Sigma = 'Flat' } } }
    ) { Assert-Refusal $Command $Id }
}

Describe 'What a capture-recapture fit answers' {
    It 'maps densities that add up to the expected and realised N' {
        $cells = $bySex | Get-ModelPrediction
        Assert-Near (2500 * ($cells | Measure-Object Prediction -Sum).Sum) $bySex.Parameters['ExpectedN'].Estimate
        Assert-Near (2500 * ($cells | Measure-Object RealisedDensity -Sum).Sum) $bySex.Parameters['RealisedN'].Estimate
        $total = $bayes.Parameters['RealisedN']
        Assert-Near ($bayes | Get-ModelPrediction -Count 200 | Measure-Object RealisedN -Sum).Sum $total.Estimate -Absolute (4 * $total.StandardError / [Math]::Sqrt(200))
    }

    It 'gives N for another region, whose parts add up' {
        $whole, $west, $east = (-400, 900), (-400, 200), (200, 900) | ForEach-Object { $bySex | Get-ModelPrediction -Total -NewData (New-HabitatMask -XRange $_ -YRange -400, 900 -Spacing 50) }
        Assert-Near $whole.RealisedStandardError $bySex.Parameters['RealisedN'].StandardError
        Assert-Near ($west.RealisedN + $east.RealisedN) $bySex.Parameters['RealisedN'].Estimate
        Assert-Near $west.ExpectedN ($whole.ExpectedN * 6 / 13)
        $total = $bayes.Parameters['RealisedN']
        Assert-Near ($bayes | Get-ModelPrediction -Total -NewData $mask -Count 200).RealisedN $total.Estimate -Absolute (4 * $total.StandardError / [Math]::Sqrt(200))
    }

    It 'puts each activity centre near its detections, and knows a known sex' {
        $centres = $bySex | Get-ModelPrediction -ActivityCentre
        $centres.Count | Should -Be $study.AnimalCount
        $busiest = $centres | Sort-Object Detections -Bottom 1
        $seen = $study.Captures | Get-SpatialSite | Where-Object animal -EQ $busiest.animal
        $x = ($seen | ForEach-Object { $_.count * $traps.GetColumn('x')[$_.trap - 1] } | Measure-Object -Sum).Sum / $busiest.Detections
        Assert-Near $busiest.x $x -Absolute (3 * $busiest.XStandardError)
        $female = ($study.Captures | Get-SpatialSite | Where-Object sex -EQ F)[0].animal
        Assert-Near ($centres | Where-Object animal -EQ $female).'Probability:F' 1
    }

    It 'ranks fits of one history, and not of two' {
        $bySex.LogLikelihood | Should -BeGreaterThan $fit.LogLikelihood
        @($fit, $bySex | Compare-SpatialFit).Count | Should -Be 2
        $other = $model | Invoke-ModelSimulation -Seed 3 | Invoke-CaptureRecaptureFit -Mask $mask
        Assert-Refusal { $fit, $other | Compare-SpatialFit } DifferentObservations
    }

    It 'bootstraps to about the errors of the information, and never below the number seen' {
        $boot = $fit | Invoke-ModelBootstrap -Count 150 -Seed 1
        foreach ($term in 'Sigma', 'ExpectedN', 'RealisedN') {
            Assert-Near $boot.Parameters[$term].StandardError $fit.Parameters[$term].StandardError (4 / [Math]::Sqrt(2 * 150)) -Because $term
        }
        $boot.Parameters['RealisedN'].Lower | Should -BeGreaterThan $study.AnimalCount
    }
}
