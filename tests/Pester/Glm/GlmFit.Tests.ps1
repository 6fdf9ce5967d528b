BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $deer, $meuse = 'red-deer', 'meuse' | ForEach-Object { Import-SpatialData -Example $_ }
    $lip = Import-SpatialData -Example lip-cancer | Get-SpatialSite |
        Select-Object *, @{ Name = 'total'; Expression = { $_.observed + [Math]::Ceiling($_.expected) } } | ConvertTo-SpatialData
    $rate = 'observed ~ aff + offset(log(expected))'
}

Describe 'Invoke-GlmFit' {
    It 'matches deer-logistic' {
        $fit = $deer | Invoke-GlmFit $FullDeerFormula
        Assert-Coefficient $fit (Get-Reference deer-logistic)
        Assert-Near $fit.Deviance (Get-Reference deer-logistic).deviance
        $fit.LogPseudoLikelihood | Should -BeNullOrEmpty
    }

    It 'matches R in <Case>' -ForEach @(
        @{ Case = 'glm-probit'; Run = { $deer | Invoke-GlmFit 'obs ~ alt + pine' -Link Probit } }
        @{ Case = 'glm-cloglog'; Run = { $deer | Invoke-GlmFit 'obs ~ alt + pine' -Family Binomial -Link CLogLog } }
        @{ Case = 'glm-binomial-log'; Run = { $deer | Invoke-GlmFit 'obs ~ alt + pine' -Link Log } }
        @{ Case = 'glm-binomial'; Run = { $lip | Invoke-GlmFit 'observed ~ aff' -Trials total } }
        @{ Case = 'glm-quasibinomial'; Run = { $lip | Invoke-GlmFit 'observed ~ aff' -Trials total -Family QuasiBinomial } }
        @{ Case = 'glm-poisson'; Run = { $lip | Invoke-GlmFit $rate -Family Poisson } }
        @{ Case = 'glm-poisson-identity'; Run = { $lip | Invoke-GlmFit 'observed ~ aff + expected' -Family Poisson -Link Identity } }
        @{ Case = 'glm-quasipoisson'; Run = { $lip | Invoke-GlmFit $rate -Family QuasiPoisson } }
        @{ Case = 'glm-normal'; Run = { $meuse | Invoke-GlmFit 'log(zinc) ~ dist + elev' -Family Gaussian } }
        @{ Case = 'glm-normal-log'; Run = { $meuse | Invoke-GlmFit 'zinc ~ dist + elev' -Link Log } }
    ) {
        $fit, $reference = (& $Run), (Get-Reference $Case)
        Assert-Coefficient $fit $reference
        Assert-Coefficient $fit $reference se StandardError
        Assert-Near $fit.Deviance $reference.deviance
        Assert-Near $fit.Coefficients[$fit.Coefficients.Count - 1].PValue $reference.p_last 1e-4
        if ($reference.aic) { Assert-Near ($fit | Compare-SpatialFit).Value $reference.aic } else { $fit.LogLikelihood | Should -BeNullOrEmpty }
        $first = $fit | Get-ModelPrediction | Select-Object -First 1
        $trials = $first.Probability ? $first.total : 1
        Assert-Near $first.Prediction ($trials * $reference.first_mean)
        Assert-Near $first.StandardError ($trials * $reference.first_se)
    }

    It 'matches lip-quasi' {
        $fit, $reference = ($lip | Invoke-GlmFit 'observed ~ offset(log(expected))' -Exposure aff -Family QuasiPoisson), (Get-Reference lip-quasi)
        Assert-Near $fit.Parameters['RelativeRisk'].Estimate $reference.relative_risk
        Assert-Near $fit.Parameters['RelativeRisk'].StandardError $reference.relative_risk_se
        Assert-Near $fit.Parameters['Dispersion'].Estimate $reference.dispersion
        $none, $all = ($fit | Get-ModelPrediction -NewData @(@{ expected = 2; aff = 0 }, @{ expected = 2; aff = 1 })).Prediction
        Assert-Near ($all / $none) $reference.relative_risk
    }

    It 'says when a relative risk has no finite estimate' {
        $fit = 1..8 | ForEach-Object { [pscustomobject]@{ share = $_ / 10; cases = $_ * $_ * $_ } } | Invoke-GlmFit 'cases ~ 1' -Exposure share
        $fit.Converged | Should -BeFalse
        "$($fit.Warnings)" | Should -BeLike '*infinity*'
    }

    It 'fits the surveyed sites of a sample, and predicts all' {
        $fit = Import-SpatialData -Example red-deer-sample | Invoke-GlmFit 'obs ~ alt'
        $fit.SiteCount | Should -Be 262
        "$($fit.Warnings)" | Should -BeLike '1,015 sites*'
        @(($fit | Get-ModelPrediction -AsTable).GetColumn('Prediction') -gt 0).Count | Should -Be 1277
    }

    It 'warns of overdispersion and of separation' {
        "$(($lip | Invoke-GlmFit $rate -Family Poisson).Warnings)" | Should -BeLike '*QuasiPoisson*'
        ($deer | Invoke-GlmFit 'I(alt > 400) ~ alt').Converged | Should -BeFalse
    }

    It 'bootstraps <Name> to the errors of its information' -ForEach @(
        @{ Name = 'a binomial fit'; Run = { $lip | Invoke-GlmFit 'observed ~ aff' -Trials total } }
        @{ Name = 'an exposure fit'; Run = { $lip | Invoke-GlmFit 'observed ~ offset(log(expected))' -Exposure aff } }
        @{ Name = 'a normal fit'; Run = { $meuse | Invoke-GlmFit 'log(zinc) ~ dist' } }
    ) {
        $fit = & $Run
        $bootstrap = $fit | Invoke-ModelBootstrap -Count 500 -Seed 1
        foreach ($row in $fit.Coefficients) { Assert-Near $bootstrap.Coefficients[$row.Term].StandardError $row.StandardError (4 / [Math]::Sqrt(1000)) }
    }

    It 'numbers its draws, and keeps what was observed when asked' {
        $fit = Import-SpatialData -Example red-deer-sample | Invoke-GlmFit 'obs ~ alt'
        $draws = $fit | Invoke-ModelSimulation -Count 2 -Seed 4 -Conditional
        ($fit | Invoke-ModelSimulation -Skip 1 -Seed 4 -Conditional).GetColumn('obs') -join '' | Should -Be ($draws[1].GetColumn('obs') -join '')
        $observed, $drawn = $fit.Data.GetColumn('obs'), $draws[0].GetColumn('obs')
        (0..1276).Where{ $null -eq $drawn[$_] -or ($null -ne $observed[$_] -and $observed[$_] -ne $drawn[$_]) } | Should -BeNullOrEmpty
    }

    It 'refuses with <Id>' -ForEach @(
        @{ Id = 'ResponseNotBinary'; Run = { $lip | Invoke-GlmFit 'observed ~ aff' -Family Logistic } }
        @{ Id = 'ResponseNotCount'; Run = { $lip | Invoke-GlmFit 'expected ~ aff' -Family Poisson } }
        @{ Id = 'ResponseAboveTrials'; Run = { $lip | Invoke-GlmFit 'observed ~ aff' -Trials 10 } }
        @{ Id = 'InvalidTrials'; Run = { $lip | Invoke-GlmFit 'observed ~ aff' -Trials expected } }
        @{ Id = 'ExposureNotShare'; Run = { $lip | Invoke-GlmFit 'observed ~ 1' -Exposure expected } }
        @{ Id = 'ConflictingParameters'; Run = { $lip | Invoke-GlmFit $rate -Family Poisson -Link Probit } }
        @{ Id = 'ExactFit'; Run = { $lip | Invoke-GlmFit 'I(2 * aff + 1) ~ aff' } }
        @{ Id = 'NotForThisModel'; Run = { $lip | Invoke-GlmFit $rate -Family QuasiPoisson | Invoke-ModelSimulation } }
    ) { Assert-Refusal $Run $Id }
}

Describe 'A GLM with no -Family' {
    It 'takes counts beside an offset that is a logarithm for Poisson' {
        $areas = Import-SpatialData -Example lip-cancer | Get-SpatialSite
        $fit = $areas | Invoke-GlmFit 'observed ~ offset(log(expected))' -WarningAction Ignore
        $fit.Family | Should -Be Poisson
        Assert-Near ([Math]::Exp($fit.Coefficients[0].Estimate)) (($areas | Measure-Object observed -Sum).Sum / ($areas | Measure-Object expected -Sum).Sum)
        ($areas | Invoke-GlmFit 'observed ~ offset(expected)').Family | Should -Be Normal
    }
}

Describe 'The criterion of a fit' {
    It 'is an Aic only for a likelihood' {
        $deer = Import-SpatialData -Example red-deer
        $plain, $auto = ($deer | Invoke-GlmFit 'obs ~ pine'), ($deer | Invoke-AutoLogisticFit 'obs ~ pine')
        Assert-Near $plain.Aic (4 - 2 * $plain.LogLikelihood) 1e-12
        $auto.Aic | Should -BeNullOrEmpty
        $auto.Criterion, $auto.CriterionValue | Should -Be 'PLIC', ($auto | Compare-SpatialFit).Value
    }
}
