BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $PSDefaultParameterValues = @{ '*:WarningAction' = 'SilentlyContinue' }
    $random = [Random]::new(1)
    $rows = New-SpatialGrid 30 | Get-SpatialSite | ForEach-Object {
        $food, $present = [Math]::Sin(7 * $_.x * $_.y), [int]($random.NextDouble() -lt 0.4)
        [pscustomobject]@{ x = $_.x; y = $_.y; food = $food; obs = $present; deer = $present * [Math]::Ceiling(-[Math]::Exp(1.5 + 0.5 * $food) * [Math]::Log($random.NextDouble())) }
    }
    $census = $rows | ConvertTo-SpatialData
    $survey = $census | Get-SurveySample obs, deer -Fraction 0.3 -Seed 1
    $presence = $survey | Invoke-GlmFit 'obs ~ 1'
    $counts = $survey | Invoke-GlmFit 'deer ~ food' -Family NegativeBinomial -ZeroTruncated
    $total = $presence | Measure-Abundance -CountModel $counts -Count 60 -Seed 1

    function Edit-Site($Table, [scriptblock] $Change) { $Table | Get-SpatialSite | ForEach-Object { $null = & $Change $_; $_ } | ConvertTo-SpatialData }

    function Measure-Counted($Table, [string] $Formula = 'deer ~ food', [string] $Family = 'NegativeBinomial') {
        $Table | Invoke-GlmFit 'obs ~ 1' | Measure-Abundance -CountModel ($Table | Invoke-GlmFit $Formula -Family $Family -ZeroTruncated) -Count 50 -Seed 1
    }
}

Describe 'Measure-Abundance -CountModel' {
    It 'gives a counted site its count, and any other its probability times its mean' {
        $sites = $total.Sites | Get-SpatialSite
        $counted, $missed = $sites.Where({ $null -ne $_.obs }, 'Split')
        $counted.Abundance | Should -Be $counted.deer
        $mu, $theta = [Math]::Exp($counts.Coefficients[0].Estimate + $counts.Coefficients[1].Estimate * $missed[0].food), $counts.Parameters['Theta'].Estimate
        Assert-Near $missed[0].MeanCount ($mu / (1 - [Math]::Pow($theta / ($theta + $mu), $theta)))
        Assert-Near $missed[0].Abundance ($missed[0].MeanCount * $total.ObservedPresences / 270)
        Assert-Near $total.Abundance.Estimate ($sites | Measure-Object Abundance -Sum).Sum
        Assert-Near $total.OccupiedSites.Estimate ($sites | Measure-Object Probability -Sum).Sum
        $total.Warnings | Should -BeNullOrEmpty
    }

    It 'has the error of a simple random sample when both models are constant' {
        $flat = $survey | Invoke-GlmFit 'deer ~ 1' -Family NegativeBinomial -ZeroTruncated
        $found = ($presence | Measure-Abundance -CountModel $flat -Count 800 -Seed 1).Abundance
        $seen = $survey.GetColumn('deer') -ne $null | Measure-Object -Average -StandardDeviation
        Assert-Near $found.Estimate (900 * $seen.Average)
        Assert-Near $found.StandardError (900 * $seen.StandardDeviation * [Math]::Sqrt(1 / 270 - 1 / 900)) (4 / [Math]::Sqrt(2 * 800))
    }

    It 'does not depend on the threads, or on which table holds the counts' {
        $alone = $survey | Get-SpatialSite | Where-Object deer -GT 0 | Sort-Object food | Invoke-GlmFit 'deer ~ food' -Family NegativeBinomial -ZeroTruncated
        $again = $presence | Measure-Abundance -CountModel $alone -Count 60 -Seed 1 -ThrottleLimit 1
        Assert-Near $again.Abundance.Estimate $total.Abundance.Estimate
        Assert-Near $again.Abundance.StandardError $total.Abundance.StandardError 0.25
        ($presence | Measure-Abundance -CountModel $counts -Count 60 -Seed 1 -ThrottleLimit 1).Abundance | Should -Be $total.Abundance
    }

    It 'has no error for a census, unless some sites were not counted' {
        $truth = ($rows | Measure-Object deer -Sum).Sum
        $whole = (Measure-Counted $census).Abundance
        $whole.Lower, $whole.Estimate, $whole.Upper | Should -Be $truth, $truth, $truth
        $part = Measure-Counted (Edit-Site $census { param($site) if ($site.x % 2) { $site.deer = $null } })
        Assert-Near $part.Abundance.Estimate $truth -Absolute (4 * $part.Abundance.StandardError)
        $part.Warnings | Should -BeLike '*occupied sites have no*mean count*'
    }

    It 'takes a fit by <_>' -ForEach 'MaximumLikelihood', 'Occupancy' {
        $small = $survey | Select-SpatialData -Where 'y < 16'
        $fit = $_ -eq 'Occupancy' ?
            ($small | Add-SpatialColumn seen1 'obs' | Add-SpatialColumn seen2 'obs * (deer > 2)' | Invoke-OccupancyFit 'seen ~ 1' -Independent) :
            ($small | Invoke-AutoLogisticFit 'obs ~ 1' -Method MaximumLikelihood -Seed 1)
        ($fit | Measure-Abundance).OccupiedSites | Should -Be $fit.Parameters['OccupiedSites']
        $model = $small | Invoke-GlmFit 'deer ~ 1' -Family NegativeBinomial -ZeroTruncated
        $found, $byFormula = @{ CountModel = $model; Count = 200; Seed = 1 }, @{ CountColumn = 'deer' } | ForEach-Object { $fit | Measure-Abundance @_ }
        $found.SurveyedSites | Should -Be @($small.GetColumn('obs') -ne $null).Count
        Assert-Near $found.Abundance.Estimate $byFormula.Abundance.Estimate 0.01
        Assert-Near $found.Abundance.StandardError $byFormula.Abundance.StandardError (4 / [Math]::Sqrt(2 * 200))
    }

    It 'warns of counts that the models read in different ways' {
        (Measure-Counted $survey -Family Poisson).Warnings | Should -BeLike '*too narrow*NegativeBinomial*'
        (Measure-Counted ($census | Get-SurveySample obs -Fraction 0.3 -Seed 1)).Warnings | Should -BeLike "'deer' is above 0*no record*"
        (Measure-Counted (Edit-Site $survey { param($site) if ($site.deer -eq 3) { $site.deer = 0 } })).Warnings | Should -BeLike "'deer' is 0 at*"
    }

    It 'refuses what it cannot use' {
        Assert-Refusal { $presence | Measure-Abundance -CountModel ($survey | Invoke-GlmFit 'deer ~ 1' -Family Poisson) } NotACountModel '-ZeroTruncated'
        Assert-Refusal { $presence | Measure-Abundance -CountModel $counts -CountColumn deer } ConflictingParameters
        Assert-Refusal { Measure-Counted (Edit-Site $survey { param($site) if ($site.obs -eq 0) { $site.deer = 2 } }) } InvalidCount 'absent'
        Assert-Refusal { Measure-Counted (Edit-Site $survey { param($site) if ($null -eq $site.obs) { $site.food = $null } }) } MissingCovariate "'food'"
        $twice = @($survey | Get-SpatialSite) * 2 | Invoke-GlmFit 'deer ~ 1' -ZeroTruncated
        Assert-Refusal { $presence | Measure-Abundance -CountModel $twice } AmbiguousJoin 'one row a site'
    }
}

Describe 'A total from transects' {
    BeforeAll { $patchy = New-SpatialGrid 36 | New-AutoModel 'obs ~ 1' -Coefficient @{ Intercept = -1.8; Autocovariate = 0.7 } | Invoke-ModelSimulation -Seed 1 }

    It 'rehearses <Design>, and warns of a model without space' -ForEach @(
        @{ Design = 'rows'; Walked = { $args[0].y % 6 -eq 2 } }
        @{ Design = 'diagonals'; Walked = { ($args[0].x + $args[0].y) % 9 -eq 2 } }
        @{ Design = 'quadrats'; Walked = { $args[0].x % 6 -lt 2 -and $args[0].y % 6 -lt 2 } }
    ) {
        $found = Edit-Site $patchy { param($site) if (-not (& $Walked $site)) { $site.obs = $null } } | Invoke-GlmFit 'obs ~ 1' | Measure-Abundance -Count 50 -Seed 1
        $found.StandardErrorMethod | Should -BeLike '*the same sites*'
        $found.Warnings | Should -BeLike '*transects*Invoke-GibbsMple*'
    }

    It 'needs no warning from a spatial model' {
        $walked = Edit-Site $patchy { param($site) if ($site.y % 6 -ne 2) { $site.obs = $null } }
        $found = $walked | Invoke-GibbsMple 'obs ~ 1' -Chains 1 -Iterations 100 -Seed 1 | Measure-Abundance -Count 50 -Seed 1
        $found.StandardErrorMethod | Should -BeLike '*the same sites*'
        $found.Warnings -like '*transects*' | Should -BeNullOrEmpty
    }

    It 'takes neither random samples nor a regular grid for transects' {
        $samples = @(1..12 | ForEach-Object { $patchy | Get-SurveySample obs -Fraction (0.07 * $_) -Seed $_ })
        $samples += Edit-Site $patchy { param($site) if ($site.x % 3 -or $site.y % 3) { $site.obs = $null } }
        ($samples | Invoke-GlmFit 'obs ~ 1' | Measure-Abundance -Count 2 -Seed 1).StandardErrorMethod | Should -BeLike '*new random samples*'
    }
}
