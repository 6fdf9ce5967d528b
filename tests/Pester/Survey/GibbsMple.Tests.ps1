BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $census = Import-SpatialData -Example red-deer
    $sample = Import-SpatialData -Example red-deer-sample
    $queen = New-NeighbourhoodTemplate -Order 2
    $quiet = @{ Neighbourhood = $queen; Seed = 1; WarningAction = 'SilentlyContinue' }

    # The ordinary logistic regression of the surveyed sites, with the autocovariate that a whole map gives.
    function Get-Regression([double[]] $Map) {
        $site = 0
        $sample | Get-SpatialSite | Select-Object *, @{ Name = 'filled'; Expression = { $Map[(Get-Variable site).Value++] } } |
            Get-Autocovariate filled -Neighbourhood $queen -AsTable |
            Invoke-GlmFit 'obs ~ alt^2 + pine + Autocovariate' -Family Logistic -WarningAction SilentlyContinue
    }

    function Edit-Sample([scriptblock] $Change) {
        $rows = $sample | Get-SpatialSite
        $null = & $Change $rows
        $rows | ConvertTo-SpatialData
    }
}

Describe 'Invoke-GibbsMple' {
    It 'matches deer-sample-gibbs within Monte Carlo error' {
        $fit = $sample | Invoke-GibbsMple $FullDeerFormula @quiet -Iterations 2500
        $reference = Get-Reference deer-sample-gibbs
        foreach ($row in @($fit.Coefficients) + @($fit.Parameters)) {
            $name = $row.Term -replace 'OccupiedSites', 'occupied_sites'
            Assert-Near $row.Estimate $reference["mean:$name"] -Absolute (4 * [double]::Hypot($row.MonteCarloError, $reference["mcse:$name"])) -Because $name
            Assert-Near $row.ImputationSd $reference["iteration_sd:$name"] -Relative (4 / [Math]::Sqrt($row.EffectiveSampleSize)) -Because $name
            $row.StandardError | Should -BeNullOrEmpty
        }

        # Both runs have 10,000 iterations, and so the same Monte Carlo error.
        $predictions = $fit | Get-ModelPrediction
        Assert-Near ($predictions | Measure-Object Prediction -Sum).Sum $reference['mean:sum_of_probabilities'] -Absolute (4 * [Math]::Sqrt(2) * $reference['mcse:sum_of_probabilities'])
        $predictions.Where{ $_.Surveyed }.Count | Should -Be 262
        $fit.Converged | Should -BeTrue
        $fit.Warnings | Should -BeNullOrEmpty
    }

    It 'keeps the maps behind the iterations of <_>' -ForEach Gibbs, SinglePass {
        $fit = $sample | Invoke-GibbsMple 'obs ~ alt^2 + pine' @quiet -Method $_ -Iterations 30 -Chains 2 -KeepMap 30, 7
        $fit.Maps.Source | Should -Be 'chain 1, iteration 7', 'chain 1, iteration 30', 'chain 2, iteration 7', 'chain 2, iteration 30'
        $iteration = $fit.Trace.Where{ $_.Chain -eq 2 -and $_.Iteration -eq 7 }[0]
        foreach ($row in (Get-Regression $fit.Maps[2].GetColumn('obs')).Coefficients) {
            Assert-Near $iteration.($row.Term) $row.Estimate -Absolute (0.01 * $row.StandardError)
        }
        Assert-Near $fit.Coefficients['Autocovariate'].Estimate ($fit.Trace | Measure-Object Autocovariate -Average).Average 1e-12
    }

    It 'draws single passes from the logistic fit' {
        $fit = $sample | Invoke-GibbsMple 'obs ~ alt^2 + pine' @quiet -Method SinglePass -Iterations 100 -Chains 1 -KeepMap (1..100)
        $expected = ($sample | Invoke-GlmFit 'obs ~ alt^2 + pine' -WarningAction SilentlyContinue | Get-ModelPrediction | Measure-Object Prediction -Sum).Sum
        $totals = $fit.Maps.ForEach{ ($_.GetColumn('obs') -eq 1).Count } | Measure-Object -Average -StandardDeviation
        Assert-Near $totals.Average $expected -Absolute (4 * $totals.StandardDeviation / 10)
    }

    It 'ends the mean field at a map that reproduces itself' {
        $fit = $sample | Invoke-GibbsMple 'obs ~ alt^2 + pine' @quiet -Method MeanField
        $map = $fit | Get-ModelPrediction | ForEach-Object { $_.obs ?? $_.Prediction }
        $regression = Get-Regression $map
        $regression.Coefficients | ForEach-Object { Assert-Near $fit.Coefficients[$_.Term].Estimate $_.Estimate -Absolute (1e-4 * $_.StandardError) }
        Assert-Near $fit.Parameters['OccupiedSites'].Estimate ($regression | Get-ModelPrediction | ForEach-Object { $_.obs ?? $_.Prediction } | Measure-Object -Sum).Sum
        $fit.Converged | Should -BeTrue
        ($sample | Invoke-GibbsMple 'obs ~ alt^2 + pine' @quiet -Method MeanField -Iterations 3).Converged | Should -BeFalse
    }

    It 'gives the plain fit by <_> when nothing is missing' -ForEach Gibbs, SinglePass, MeanField {
        $fit = $census | Invoke-GibbsMple $FullDeerFormula @quiet -Method $_
        Assert-Coefficient $fit (Get-Reference deer-order2)
        Assert-Coefficient $fit (Get-Reference deer-order2) sandwich_se StandardError
        $fit.Parameters['OccupiedSites'].Estimate | Should -Be 190
        $fit.Warnings | Should -BeNullOrEmpty
    }

    It 'ignores the thread count and the order of the rows' {
        $fit = $sample | Invoke-GibbsMple 'obs ~ alt^2' @quiet -Iterations 100 -ThrottleLimit 1
        ($sample | Invoke-GibbsMple 'obs ~ alt^2' @quiet -Iterations 100 -ThrottleLimit 3).Coefficients.Estimate | Should -Be $fit.Coefficients.Estimate
        $sorted = $sample | Get-SpatialSite | Sort-Object alt | Invoke-GibbsMple 'obs ~ alt^2' @quiet -Iterations 100
        $fit.Coefficients | ForEach-Object { Assert-Near $sorted.Coefficients[$_.Term].Estimate $_.Estimate 1e-9 }
    }

    It 'predicts at new sites, and simulates given the survey' {
        $fit = $sample | Invoke-GibbsMple 'obs ~ alt^2' @quiet -Iterations 100
        $lone = $fit | Get-ModelPrediction -NewData ([pscustomobject]@{ east = 0; north = 0; alt = 300 }) -WarningAction SilentlyContinue
        Assert-Near $lone.Prediction (1 / (1 + [Math]::Exp(-$fit.Coefficients[0].Estimate - 90000 * $fit.Coefficients[1].Estimate)))
        $drawn, $seen = ($fit | Invoke-ModelSimulation -Conditional -Seed 1).GetColumn('obs'), $sample.GetColumn('obs')
        (0..1276).Where{ $null -eq $drawn[$_] -or $drawn[$_] -ne ($seen[$_] ?? $drawn[$_]) } | Should -BeNullOrEmpty
    }
}

Describe 'The guards of Invoke-GibbsMple' {
    It 'refuses a survey with <Case>' -ForEach @(
        @{ Case = 'nothing surveyed'; Change = { $args[0].ForEach{ $_.obs = $null } }; Id = 'TooFewSites'; Words = 'No site was surveyed' }
        @{ Case = 'no presence'; Change = { $args[0].Where{ $_.obs }.ForEach{ $_.obs = 0 } }; Id = 'ConstantResponse'; Words = 'No presence was found' }
        @{ Case = 'no covariate at an unsurveyed site'; Change = { $args[0][0].alt = $null }; Id = 'MissingCovariate'; Words = "'alt' is missing on row 1 " }
    ) {
        Assert-Refusal { Edit-Sample $Change | Invoke-GibbsMple 'obs ~ alt' } $Id $Words
    }

    It 'keeps a surveyed site without a covariate as a neighbour, but does not fit it' {
        $gappy = Edit-Sample { $args[0].Where({ $_.obs -eq 1 }, 'First')[0].alt = $null }
        $fit = $gappy | Invoke-GibbsMple 'obs ~ alt' @quiet -Iterations 200 -KeepMap 1
        $fit.SiteCount | Should -Be 261
        $fit.Warnings -like '1 site has a missing covariate*' | Should -HaveCount 1
        ($fit.Maps[0].GetColumn('obs') -eq 1).Count | Should -Be $fit.Trace[0].OccupiedSites
        ($fit | Get-ModelPrediction -WarningAction SilentlyContinue).Where{ $null -eq $_.Prediction } | Should -HaveCount 1
        ($fit | Measure-Abundance -Count 50 -Seed 1).OccupiedSites.StandardError | Should -BeGreaterThan 0
        Assert-Refusal { $fit | Invoke-ModelBootstrap } MissingCovariate alt
    }

    It 'names a term that separates under <_>, and is finite with -Firth' -ForEach Gibbs, SinglePass, MeanField {
        $separated = Edit-Sample { $args[0].ForEach{ $_.pine = [int]($_.obs -eq 1 -and $_.east % 2) } }
        $fit = $separated | Invoke-GibbsMple 'obs ~ alt + pine' @quiet -Method $_
        $fit.Converged | Should -BeFalse
        $fit.Warnings -like "Separation: 'pine'*-Firth*" | Should -HaveCount 1
        Assert-Refusal { $fit | Measure-Abundance } NotConverged
        Assert-Refusal { $fit | Invoke-ModelBootstrap } NotConverged

        $firth = $separated | Invoke-GibbsMple 'obs ~ alt + pine' @quiet -Method $_ -Firth
        $firth.Converged | Should -BeTrue
        Assert-Near $firth.Coefficients['pine'].Estimate 6 -Absolute 3
    }

    It 'counts the iterations that run away, and averages only the others' {
        $halves = New-SpatialGrid -Width 12 | Get-SpatialSite | Select-Object x, y, @{ Name = 'obs'; Expression = { [int]($_.x -ge 6) } }
        $fit = $halves | Get-SurveySample obs -Fraction 0.4 -Seed 1 | Invoke-GibbsMple 'obs ~ 1' -Iterations 200 -Seed 1 -WarningAction SilentlyContinue
        $good = $fit.Trace.Where{ $null -ne $_.Autocovariate }
        $fit.FailedIterations | Should -BeGreaterThan 80
        $fit.FailedIterations | Should -Be (800 - $good.Count)
        Assert-Near $fit.Coefficients['Autocovariate'].Estimate ($good | Measure-Object Autocovariate -Average).Average 1e-12
        $fit.Warnings -like "$($fit.FailedIterations) of 800 iterations separated or ran away*" | Should -HaveCount 1
        $fit.Converged | Should -BeFalse
    }

    It 'warns when few surveyed sites touch, and of the biased methods' {
        ($sample | Invoke-GibbsMple 'obs ~ alt' -Seed 1 -WarningAction SilentlyContinue).Warnings -like 'Few surveyed sites are neighbours (94 pairs)*' | Should -HaveCount 1
        ($sample | Invoke-GibbsMple 'obs ~ alt' @quiet -Method SinglePass -Iterations 50).Warnings -like 'SinglePass understates*' | Should -HaveCount 1
        ($sample | Invoke-GibbsMple 'obs ~ alt' @quiet -Method MeanField).Warnings -like 'MeanField overstates*' | Should -HaveCount 1
    }

    It 'refuses parameters that the method would ignore' {
        Assert-Refusal { $sample | Invoke-GibbsMple 'obs ~ alt' -Method SinglePass -BurnIn 5 } ConflictingParameters BurnIn
        Assert-Refusal { $sample | Invoke-GibbsMple 'obs ~ alt' -Method MeanField -KeepMap 1 } ConflictingParameters KeepMap
        Assert-Refusal { $sample | Invoke-GibbsMple 'obs ~ alt' -Iterations 10 -KeepMap 11 } ConflictingParameters 11
    }
}

Describe 'Invoke-ModelBootstrap on a survey fit' {
    BeforeAll { $fit = $sample | Invoke-GibbsMple 'obs ~ alt^2' @quiet -Iterations 250 }

    It 'adds sampling error to the imputation spread' {
        $errors = $fit | Invoke-ModelBootstrap -Count 60 -Seed 1 -WarningAction SilentlyContinue
        $errors.Coefficients.Estimate | Should -Be $fit.Coefficients.Estimate
        $errors.Coefficients['Autocovariate'].StandardError | Should -BeGreaterThan $fit.Coefficients['Autocovariate'].ImputationSd
        $total = $errors.Parameters['OccupiedSites']
        $total.Lower -lt 190 -and 190 -lt $total.Upper | Should -BeTrue
    }

    It 'keeps a warning that its limits cover too seldom, and names a method whose limits do' {
        $narrow = '*limits*too narrow*Invoke-AutoLogisticFit -Method MaximumLikelihood*'
        $fit.Warnings -like $narrow | Should -BeNullOrEmpty
        $errors = $fit | Invoke-ModelBootstrap -Count 3 -Seed 1 -WarningAction SilentlyContinue -WarningVariable shown
        $shown.Message -like $narrow | Should -HaveCount 1
        $errors | Export-SpatialFit "$TestDrive/errors.json"
        $again = Import-SpatialFit "$TestDrive/errors.json" -WarningAction Ignore
        $again.Warnings -like $narrow | Should -HaveCount 1
        ($again | Invoke-ModelBootstrap -Count 3 -Seed 2 -WarningAction Ignore).Warnings -like $narrow | Should -HaveCount 1

        $whole = $census | Invoke-GibbsMple 'obs ~ alt^2' @quiet | Invoke-ModelBootstrap -Count 3 -Seed 1 -WarningAction Ignore
        $whole.Warnings -like $narrow | Should -BeNullOrEmpty
    }

    It 'numbers its replicates, whatever the threads' {
        $all = $fit | Invoke-ModelBootstrap -Count 6 -Seed 1 -ThrottleLimit 1 -WarningAction SilentlyContinue
        $rest = $fit | Invoke-ModelBootstrap -Count 3 -Skip 3 -Seed 1 -ThrottleLimit 3 -WarningAction SilentlyContinue
        $rest.Replicates.Autocovariate | Should -Be $all.Replicates[3..5].Autocovariate
    }
}

Describe 'A table with no missing response' {
    It 'is doubted if it holds only the surveyed squares' {
        $surveyed = Import-SpatialData -Example red-deer | Get-SurveySample obs 0.5 -Seed 1 | Get-SpatialSite | Where-Object { $null -ne $_.obs }
        $fit = $surveyed | Invoke-GibbsMple 'obs ~ pine' -WarningAction Ignore
        $fit.Warnings -like '*full of gaps*' | Should -HaveCount 1
        ($fit | Measure-Abundance -WarningAction Ignore).Warnings -like '*full of gaps*' | Should -HaveCount 1
    }

    It 'is not doubted for a hexagonal lattice' {
        $sites = New-SpatialGrid 12 | Get-SpatialSite | ForEach-Object { [pscustomobject]@{ x = $_.x + $_.y % 2 / 2; y = $_.y; obs = [int]($_.x * $_.y % 5 -lt 2) } }
        ($sites | Invoke-GibbsMple obs -Neighbourhood (New-NeighbourhoodTemplate -Radius 2.3) -WarningAction Ignore).Warnings -like '*full of gaps*' | Should -BeNullOrEmpty
    }

    It 'is not doubted for a ragged edge' {
        (Import-SpatialData -Example red-deer | Invoke-GibbsMple 'obs ~ pine' -WarningAction Ignore).Warnings -like '*full of gaps*' | Should -BeNullOrEmpty
    }
}
