BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $folder = "$Root/tests/fixtures/simulated-study"
    $mask = Import-SpatialData "$folder/mask.csv"
    $traps = Import-SpatialData "$folder/traps.csv"
    $study = Import-CaptureHistory "$folder/multi.csv" -TrapPath "$folder/traps.csv" -Detector Multi
    $terms = @{ Formula = '~ forest + trend'; DetectionFormula = '~ bk + bait'; Detection = 'HalfNormal'; Mask = $mask }
    $fit = $study | Invoke-CaptureRecaptureFit @terms

    # Estimates within 0.02 standard errors of the reference, and errors within 3%.
    function Assert-Case($Fit, [string] $Case) {
        $reference = Get-Reference $Case
        $keys = @($reference.Keys -like 'estimate:*')
        $Fit.Coefficients.Count + $Fit.DetectionCoefficients.Count + $Fit.SigmaCoefficients.Count | Should -Be $keys.Count
        foreach ($key in $keys) {
            $null, $part, $term = $key.Split(':')
            $row = $term ? $Fit."${part}Coefficients"[$term] : $Fit.Coefficients[$part]
            $se = $reference[$key -replace '^estimate', 'se']
            Assert-Near $row.Estimate $reference[$key] -Absolute (0.02 * $se) -Because $key
            Assert-Near $row.StandardError $se 0.03 -Because $key
        }
    }

    function Import-Changed([object[]] $Captures = ($study.Captures | Get-SpatialSite), [object[]] $Traps = ($traps | Get-SpatialSite)) {
        $Captures | Import-CaptureHistory -Trap $Traps -Detector Multi
    }
}

Describe 'Formulas against secr' {
    It 'matches simulated-<Detector>' -ForEach @(
        @{ Detector = 'multi'; Model = @{ Formula = '~ forest + trend'; DetectionFormula = '~ bk + bait'; Detection = 'HalfNormal' } }
        @{ Detector = 'count'; Model = @{ SigmaFormula = '~ b' } }
    ) {
        $history = Import-CaptureHistory "$folder/$Detector.csv" -TrapPath "$folder/traps.csv" -Detector $Detector
        Assert-Case ($history | Invoke-CaptureRecaptureFit @Model -Mask $mask) "simulated-$Detector"
    }

    It 'matches <Case>' -Skip:$NoExternalData -ForEach @(
        @{ Case = 'bear-trap-happy'; Model = @{ DetectionFormula = '~ bk'; Detection = 'HalfNormal' } }
        @{ Case = 'bear-sides'; Model = @{ DetectionFormula = '~ b + side' } }
        @{ Case = 'bear-sexes'; Model = @{ Formula = '~ sex'; DetectionFormula = '~ sex'; SigmaFormula = '~ sex' } }
        @{ Case = 'ovenbird-trend'; Model = @{ Formula = '~ trend'; Detection = 'HalfNormal' } }
    ) {
        $stem = "$ExternalData/$($Case.Split('-')[0])"
        $history = Import-CaptureHistory "$stem-captures.csv" -TrapPath "$stem-traps.csv" -Detector Proximity
        Assert-Case ($history | Invoke-CaptureRecaptureFit @Model -Mask "$stem-mask.csv") $Case
    }
}

Describe 'A fit with a trend' {
    It 'gives each session its density, and the rate of change' {
        $trend = $fit.Coefficients['trend']
        $rate = $fit.Parameters['RateOfChange']
        Assert-Near $rate.Lower ([Math]::Exp($trend.Lower))
        Assert-Near ($fit.Parameters['DensityPerHectare:2'].Estimate / $fit.Parameters['DensityPerHectare:1'].Estimate) $rate.Estimate
        $first = $mask.GetColumn('forest') | ForEach-Object { [Math]::Exp($fit.Coefficients[0].Estimate + $fit.Coefficients[1].Estimate * $_) } | Measure-Object -Average
        Assert-Near $fit.Parameters['DensityPer100Km2:1'].Estimate (1e8 * $first.Average)
    }

    It 'maps each session, and their mean' {
        $cells = $fit | Get-ModelPrediction
        Assert-Near (55 * 55 * ($cells | Measure-Object 'Prediction:2' -Sum).Sum) $fit.Parameters['ExpectedN:2'].Estimate
        Assert-Near (55 * 55 * ($cells | Measure-Object Prediction -Sum).Sum) $fit.Parameters['ExpectedN'].Estimate
        Assert-Near ($cells | Measure-Object 'RealisedN:1' -Sum).Sum $fit.Parameters['RealisedN:1'].Estimate
        $totals = $fit | Get-ModelPrediction -Total -NewData $mask
        Assert-Near $totals[1].StandardError $fit.Parameters['ExpectedN:2'].StandardError
        Assert-Near $totals[1].RealisedN $fit.Parameters['RealisedN:2'].Estimate
    }

    It 'predicts for the session or the trend that new sites name' {
        $second = ($fit | Get-ModelPrediction)[0].'Prediction:2'
        Assert-Near ($fit | Get-ModelPrediction -NewData ($mask | Add-SpatialColumn session '2'))[0].Prediction $second
        $later = $fit | Get-ModelPrediction -Total -NewData ($mask | Add-SpatialColumn trend '2')
        Assert-Near $later.ExpectedN ($fit.Parameters['ExpectedN:2'].Estimate * $fit.Parameters['RateOfChange'].Estimate)
    }

    It 'warns of new sites whose habitat is in other units' {
        "$(($fit | Get-ModelPrediction -NewData ($mask | Get-SpatialSite | Select-Object x, y, @{ n = 'forest'; e = { 100 * $_.forest } }) -AsTable).Warnings)" | Should -BeLike "*'forest' runs*far outside*"
    }

    It 'warns of a trend that is given as a year, and of a session that it does not know' {
        function Get-Said([string] $Name, [string] $Value, [switch] $Total) {
            "$(($fit | Get-ModelPrediction -NewData ($mask | Add-SpatialColumn $Name $Value) -Total:$Total -AsTable).Warnings)"
        }
        Get-Said trend 2024 | Should -BeLike "*'trend' runs*far outside*"
        Get-Said session 3 | Should -BeLike "*session '3'*went unused*'trend'*"
        Get-Said session 3 -Total | Should -BeLike "*session '3'*went unused*"
        (Get-Said trend 1) + (Get-Said session 2) | Should -BeNullOrEmpty
    }

    It 'advises a buffer only for a mask that is too narrow all round' {
        $wide = $traps | New-HabitatMask -Buffer 500 -Spacing 50
        "$(($study | Invoke-CaptureRecaptureFit -Mask ($wide | Select-SpatialData -Where 'x > -30')).Warnings)" | Should -BeLike '*wide enough elsewhere*from every trap*'
        "$(($study | Invoke-CaptureRecaptureFit -Mask ($traps | New-HabitatMask -Buffer 80 -Spacing 20)).Warnings)" | Should -BeLike '*use New-HabitatMask -Buffer*'
    }

    It 'holds the cells of the mask against the session with the least sigma' {
        $uneven = $traps | New-HabitatMask -Buffer 500 -Spacing 55 |
            New-DensityModel -ExpectedN 500 -Trap $traps -Occasions 8 -Sessions 2 -Lambda0 0.3 -Sigma 35 -SigmaFormula '~ session' -SigmaCoefficient @{ session2 = 1.2 }
        $bySession = $uneven | Invoke-ModelSimulation -Seed 1 | Invoke-CaptureRecaptureFit -SigmaFormula '~ session' -Mask $uneven.Mask
        $bySession.Parameters['Sigma'].Estimate | Should -BeGreaterThan 55
        "$($bySession.Warnings)" | Should -Match 'coarse beside a sigma of 3\d\b'
    }

    It 'takes a covariate of the sessions, and lets a real column win over a built-in term' {
        $rows = $study.Captures | Get-SpatialSite | Select-Object *, @{ n = 'mast'; e = { 10 * $_.session } }
        $byMast = Import-Changed $rows | Invoke-CaptureRecaptureFit @terms -Formula '~ forest + mast'
        Assert-Near $byMast.Coefficients['mast'].Estimate ($fit.Coefficients['trend'].Estimate / 10) 1e-4
        $renamed = Import-Changed -Traps ($traps | Get-SpatialSite | Select-Object trap, x, y, @{ n = 'bk'; e = { $_.bait } })
        $own = $renamed | Invoke-CaptureRecaptureFit @terms -Formula '~ trend + session' -DetectionFormula '~ caughtHere + bk' -Mask ($mask | Add-SpatialColumn trend 'forest')
        Assert-Near $own.LogLikelihood $fit.LogLikelihood
        $own.Parameters['RateOfChange'] | Should -BeNullOrEmpty
    }

    It 'says that a pooled fit shows no change, and warns of a trend over uneven years' {
        ($study | Invoke-CaptureRecaptureFit -Mask $mask).ToSummary() -replace '\s+', ' ' | Should -BeLike '*no evidence of a change*'
        $rows = $study.Captures | Get-SpatialSite
        $years = @($rows | Select-Object animal, trap, occasion, @{ n = 'session'; e = { 2000 + $_.session } }) + @($rows.Where{ $_.session -eq 1 } | Select-Object animal, trap, occasion, @{ n = 'session'; e = { 2006 } })
        "$((Import-Changed $years | Invoke-CaptureRecaptureFit @terms).Warnings)" | Should -BeLike '*not evenly spaced*'
        "$((Import-Changed $years | Invoke-CaptureRecaptureFit @terms -Formula '~ as.numeric(session)').Warnings)" | Should -Not -BeLike '*not evenly spaced*'
    }

    It 'fits every combination of formulas, and ranks them' {
        $ranked = $study | Invoke-CaptureRecaptureFit '~ 1', '~ trend' -DetectionFormula '~ 1', '~ bk' -SigmaFormula '~ 1', '~ bait' -Mask $mask | Compare-SpatialFit
        @($ranked | Sort-Object Formula, DetectionFormula, SigmaFormula -Unique).Count | Should -Be 8
        ($ranked.Fit | ForEach-Object { ($_.Aic + 2 * $_.LogLikelihood) / 2 } | Measure-Object -Sum).Sum | Should -Be (8 * 3 + 12)
    }

    It 'has a posterior near the likelihood, and takes priors by term' {
        $bayes = $study | Invoke-CaptureRecaptureFit @terms -Method Bayes -Chains 2 -Iterations 500 -Seed 1
        foreach ($pair in ($bayes.DetectionCoefficients['bk'], $fit.DetectionCoefficients['bk']), ($bayes.Coefficients['trend'], $fit.Coefficients['trend'])) {
            Assert-Near $pair[0].Estimate $pair[1].Estimate -Absolute (0.3 * $pair[1].StandardError + 4 * $pair[0].MonteCarloError)
        }
        Assert-Near $bayes.Parameters['RateOfChange'].Estimate ($bayes.Draws.trend | ForEach-Object { [Math]::Exp($_) } | Measure-Object -Average).Average
        $prior = @{ 'detection:bk' = 'Uniform(-3, -1)'; 'sigma:Intercept' = 'Normal(4, 0.001)' }
        $held = $study | Invoke-CaptureRecaptureFit @terms -Method Bayes -Prior $prior -Chains 2 -Iterations 1000 -Seed 1
        Assert-Near $held.Parameters['Sigma'].Estimate ([Math]::Exp(4)) 0.003
        "$($held.Warnings)" | Should -BeLike '*detection:bk presses on the upper limit*'
        "$($bayes.Warnings)" | Should -Not -BeLike '*presses*'
    }

    It 'bootstraps every part, and is the same after saving' {
        $null = $fit | Export-SpatialFit TestDrive:/terms.json
        $boot = Import-SpatialFit TestDrive:/terms.json | Invoke-ModelBootstrap -Count 60 -Seed 1
        Assert-Near $boot.Coefficients['trend'].StandardError $fit.Coefficients['trend'].StandardError (4 / [Math]::Sqrt(2 * 60))
        Assert-Near $boot.DetectionCoefficients['bk'].StandardError $fit.DetectionCoefficients['bk'].StandardError (4 / [Math]::Sqrt(2 * 60))
        $boot.Replicates[0].RateOfChange | Should -Be ($fit | Invoke-ModelBootstrap -Count 1 -Seed 1).Replicates[0].RateOfChange
    }
}

Describe 'Classes of animal' {
    BeforeAll {
        $sexes = $mask | New-DensityModel '~ sex' -Coefficient @{ sexM = -0.5 } -ExpectedN 150 -Trap $traps -Occasions 5 -Lambda0 0.3 -Sigma 60 -SigmaFormula '~ sex' -SigmaCoefficient @{ sexM = 0.3 } -UnknownSex 0.2 |
            Invoke-ModelSimulation -Seed 1
        $short = $sexes | Invoke-CaptureRecaptureFit -Mask $mask -SigmaBy SEX
    }

    It 'takes -SigmaBy for a short way to write the formula' {
        $long = $sexes | Invoke-CaptureRecaptureFit -Mask $mask -SigmaFormula '~ sex'
        $long.ToSummary() | Should -Be $short.ToSummary()
        $short.SigmaFormula | Should -Be '~ sex'
    }

    It 'implies the shares when density is by class, with the same AIC' {
        $implied = $sexes | Invoke-CaptureRecaptureFit '~ sex' -Mask $mask -SigmaBy sex
        Assert-Near $implied.Aic $short.Aic 1e-9
        foreach ($term in 'Proportion:M', 'ExpectedN', 'RealisedN') {
            Assert-Near $implied.Parameters[$term].Estimate $short.Parameters[$term].Estimate -Because $term
            Assert-Near $implied.Parameters[$term].StandardError $short.Parameters[$term].StandardError 1e-4 -Because $term
        }
        Assert-Near ($implied | Get-ModelPrediction)[0].StandardError ($short | Get-ModelPrediction)[0].StandardError 1e-4
        $males = $mask | Get-SpatialSite | Select-Object x, y, @{ n = 'sex'; e = { 'M' } }
        "$(($implied | Get-ModelPrediction -NewData $males -AsTable).Warnings)" | Should -BeLike "*'sex'*went unused*"
        ($implied | Get-ModelPrediction -NewData $mask -AsTable).Warnings | Should -BeNullOrEmpty
    }

    It 'charges for the shares no more in DIC than in AIC' {
        # Under wide priors the effective number of parameters is their number: density, Lambda0 and two of Sigma.
        $bayes = $sexes | Invoke-CaptureRecaptureFit -Mask $mask -SigmaBy sex -Method Bayes -Chains 2 -Iterations 1000 -Seed 1
        $allowed = 4 * [Math]::Sqrt(2 * 5 / ($bayes.Parameters.EffectiveSampleSize | Measure-Object -Minimum).Minimum)
        Assert-Near ($bayes | Compare-SpatialFit).ParameterCount 4 -Absolute $allowed
        Assert-Near $bayes.CriterionValue $short.Aic -Absolute (2 * $allowed)
    }

    It 'refuses two traits' {
        $rows = $sexes.Captures | Get-SpatialSite | Select-Object *, @{ n = 'age'; e = { ('young', 'old')[$_.animal % 2] } }
        Assert-Refusal { $rows | Import-CaptureHistory -Trap $traps -Detector Count | Invoke-CaptureRecaptureFit -DetectionFormula '~ sex + age' } InvalidClasses 'only one trait'
    }
}

Describe 'Labels' {
    It 'pass from the groups of <Command> to their fits' -ForEach @(
        @{ Command = 'Group-SpatialData'; Groups = { $study.Captures | Group-SpatialData session } }
        @{ Command = 'Group-Object'; Groups = { $study.Captures | Get-SpatialSite | Group-Object session } }
    ) {
        $histories = & $Groups | Import-CaptureHistory -Trap $traps -Detector Multi
        ($histories.AnimalCount | Measure-Object -Sum).Sum | Should -Be $study.AnimalCount
        $histories | Export-Clixml TestDrive:/histories.xml
        (Import-Clixml TestDrive:/histories.xml | Invoke-CaptureRecaptureFit -Mask $mask).Label | Should -Be '1', '2'
    }

    It 'are those of the captures or points, and never the mask''s' {
        $labelled = Import-SpatialData "$folder/mask.csv" -Label habitat
        $points = $mask | New-DensityModel -ExpectedN 50 -Label nests | Invoke-ModelSimulation -Seed 1
        ($points | Invoke-PointProcessFit -Mask $labelled).Label | Should -Be 'nests'
        ($study | Invoke-CaptureRecaptureFit -Mask $labelled).Label | Should -BeNullOrEmpty
        $voles = $study | Invoke-CaptureRecaptureFit -Mask $labelled -Label voles
        $voles.Label, ($voles | Invoke-ModelSimulation -Seed 1).Captures.Label | Should -Be 'voles', 'voles'
    }
}

Describe 'Rehearsing and checking' {
    It 'takes the covariates of the sessions and occasions from a history''s traps' {
        $rows = $study.Captures | Get-SpatialSite | Select-Object *, @{ n = 'rain'; e = { $_.occasion % 2 } }, @{ n = 'mast'; e = { $_.session - 1 } }
        $model = $mask | New-DensityModel '~ mast' -Coefficient @{ mast = [Math]::Log(3) } -ExpectedN 100 -Trap (Import-Changed $rows) -Lambda0 0.3 -Sigma 60 `
            -DetectionFormula '~ rain' -DetectionCoefficient @{ rain = -30 }
        Assert-Near $model.Parameters['ExpectedN:2'].Estimate 150
        ($model | Invoke-ModelSimulation -Seed 1).Captures.GetColumn('occasion').ForEach{ $_ % 2 } | Select-Object -Unique | Should -Be 0
    }

    It 'makes a model from either spelling of its terms' {
        $common = @{ Mask = $mask; Trap = $traps; Occasions = 3; ExpectedN = 40; Sigma = 70; DetectionFormula = '~ bk' }
        $plain = New-DensityModel @common -Lambda0 0.25 -DetectionCoefficient @{ bk = 1 }
        $prefixed = New-DensityModel @common -Coefficient @{ 'detection:Intercept' = [Math]::Log(0.25); 'detection:bk' = 1 }
        $prefixed.ToSummary() | Should -Be $plain.ToSummary()
        Assert-Near $plain.Parameters['Lambda0'].Estimate 0.25
        $plain | Export-Clixml TestDrive:/model.xml
        (Import-Clixml TestDrive:/model.xml | Invoke-ModelSimulation -Seed 1).DetectionCount | Should -Be ($plain | Invoke-ModelSimulation -Seed 1).DetectionCount
    }

    It 'notices the response <Term> of <Size> when the model lacks it, and only then' -ForEach @(
        @{ Term = 'bk'; Size = 1.5; Lambda0 = 0.1; Statistic = 'Rate of recapture at the same trap' }
        @{ Term = 'b'; Size = -1.5; Lambda0 = 0.4; Statistic = 'Mean occasion of first capture' }
    ) {
        $learned = $mask | New-DensityModel -ExpectedN 200 -Trap $traps -Detector Proximity -Occasions 7 -Lambda0 $Lambda0 -Sigma 65 -DetectionFormula "~ $Term" -DetectionCoefficient @{ $Term = $Size } |
            Invoke-ModelSimulation -Seed 1
        $without, $with = $learned | Invoke-CaptureRecaptureFit -Mask $mask -DetectionFormula '~ 1', "~ $Term"
        $fault = $without | Test-GoodnessOfFit -Seed 1 | Where-Object Statistic -EQ $Statistic
        $fault.IsAdequate | Should -BeFalse
        "$($fault.Warnings)" | Should -BeLike "*Put $Term *"
        ($with | Test-GoodnessOfFit -Count 199 -Seed 1).IsAdequate | Should -Not -Contain $false
    }

    It 'refuses <Id>: <Saying>' -ForEach @(
        @{ Id = 'UnknownColumn'; Saying = "Did you mean 'bait'"; Command = { $study | Invoke-CaptureRecaptureFit -DetectionFormula '~ bate' } }
        @{ Id = 'UnknownColumn'; Saying = 'lasts for one occasion'; Command = { $study | Invoke-CaptureRecaptureFit -DetectionFormula '~ Bk' } }
        @{ Id = 'InvalidFormula'; Saying = 'varies within a session'; Command = { $study | Invoke-CaptureRecaptureFit '~ bait' -Mask $mask } }
        @{ Id = 'InvalidFormula'; Saying = 'keep its intercept'; Command = { $study | Invoke-CaptureRecaptureFit -SigmaFormula '~ 0 + bait' } }
        @{ Id = 'InvalidFormula'; Saying = 'has only one'; Command = { Import-Changed ($study.Captures | Get-SpatialSite | Where-Object session -EQ 1) | Invoke-CaptureRecaptureFit '~ trend' } }
        @{ Id = 'CollinearTerms'; Saying = 'trend'; Command = { $study | Invoke-CaptureRecaptureFit -DetectionFormula '~ session + trend' } }
        @{ Id = 'ConflictingParameters'; Saying = 'short for'; Command = { $study | Invoke-CaptureRecaptureFit -SigmaBy sex -SigmaFormula '~ b' } }
        @{ Id = 'InvalidPrior'; Saying = 'Keep one'; Command = { $study | Invoke-CaptureRecaptureFit -Method Bayes -Prior @{ Sigma = 'HalfNormal(90)'; 'sigma:Intercept' = 'Normal(4, 1)' } } }
        @{ Id = 'MissingCovariate'; Saying = "trap '3'"; Command = {
                Import-Changed -Traps ($traps | Get-SpatialSite | Select-Object trap, x, y, @{ n = 'height'; e = { $_.trap -eq 3 ? $null : $_.x } }) | Invoke-CaptureRecaptureFit -DetectionFormula '~ height' }
        }
        @{ Id = 'NoOccasions'; Saying = 'only totals'; Command = {
                $study.Captures | Get-SpatialSite | Select-Object session, animal, trap | Import-CaptureHistory -Trap $traps -Detector Count -Occasions 4 | Invoke-CaptureRecaptureFit -DetectionFormula '~ b' }
        }
        @{ Id = 'FitFailed'; Saying = "effort in session '2'"; Command = {
                $idle = foreach ($session in 1, 2) { $traps | Get-SpatialSite | Select-Object trap, x, y, @{ n = 'session'; e = { $session } }, @{ n = 'effort'; e = { 2 - $session } } }
                $study.Captures | Get-SpatialSite | Where-Object session -EQ 1 | Import-CaptureHistory -Trap $idle -Detector Multi -Occasions $study.OccasionCount | Invoke-CaptureRecaptureFit }
        }
        @{ Id = 'MissingCoefficient'; Saying = '-DetectionCoefficient'; Command = { $mask | New-DensityModel -ExpectedN 9 -Trap $traps -Occasions 2 -G0 0.1 -Sigma 50 -DetectionFormula '~ b' } }
    ) { Assert-Refusal $Command $Id $Saying }
}
