BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $deer = Import-SpatialData -Example red-deer
    $quiet = @{ WarningAction = 'SilentlyContinue'; WarningVariable = 'warned' }

    # The census as a file, with some of its lines (counted from 1, the header) replaced.
    function Import-EditedDeer([hashtable] $Line) {
        $lines = Get-Content -LiteralPath $deer.Source
        foreach ($number in $Line.Keys) { $lines[$number - 1] = $Line[$number] }
        $lines | Set-Content "$TestDrive/edited.csv"
        Import-SpatialData "$TestDrive/edited.csv"
    }
}

Describe 'The guards of a lattice fit' {
    It 'refuses asymmetric weights, and fits them only on request' {
        $means = $deer | New-NeighbourhoodWeight -Scheme WeightedMean
        Assert-Refusal { $deer | Invoke-AutoLogisticFit 'obs ~ pine' -Neighbourhood $means } AsymmetricWeights 'weighted mean', '-Scheme Sum', '-AllowInvalidWeights'
        $fit = $deer | Invoke-AutoLogisticFit 'obs ~ pine' -Neighbourhood $means -AllowInvalidWeights @quiet
        $fit.IsValid | Should -BeFalse
        $fit.Warnings | Should -Be "$warned"
        $fit.Coefficients['pine'].StandardError | Should -BeNullOrEmpty
        $fit | Out-String | Should -BeLike '*NOT A VALID MODEL*'
    }

    It 'never takes a missing response for an absence' {
        Assert-Refusal { Import-EditedDeer @{ 9 = '353,798,200,0,0,NA' } | Invoke-AutoLogisticFit 'obs ~ pine' } MissingResponse 'line 9', 'Invoke-GibbsMple', '-DropMissing'
    }

    It 'with -DropMissing fits the sites whose neighbours are all known, and counts them' {
        $rows = $deer | Get-SpatialSite
        $rows.Where{ $_.east % 10 -eq 0 -and $_.north % 5 -eq 0 }.ForEach{ $_.obs = $null }
        $usable = ($rows | Get-Autocovariate obs -WarningAction Ignore).Where{ $null -ne $_.obs -and $null -ne $_.Autocovariate }
        $fit = $rows | Invoke-AutoLogisticFit 'obs ~ pine' -DropMissing @quiet
        $fit.SiteCount | Should -Be $usable.Count
        "$warned" | Should -BeLike "*$($usable.Count.ToString('N0', [cultureinfo]::InvariantCulture)) of 1,277*"

        # At the maximum, the residuals of exactly those sites are orthogonal to each term.
        $intercept, $pine, $dependence = $fit.Coefficients.Estimate
        $score = $usable.ForEach{ ($_.obs - 1 / (1 + [Math]::Exp(-$intercept - $pine * $_.pine - $dependence * $_.Autocovariate))) * (1 + $_.Autocovariate) }
        Assert-Near ($score | Measure-Object -Sum).Sum 0 -Absolute 1e-8
    }

    It 'refuses -DropMissing when too few sites are left' {
        Assert-Refusal { Import-SpatialData -Example red-deer-sample | Invoke-AutoLogisticFit 'obs ~ pine' -DropMissing -Neighbourhood (New-NeighbourhoodTemplate -Order 2) } TooFewSites 'Invoke-GibbsMple'
    }

    It 'keeps a site with a missing covariate as a neighbour' {
        $rows = $deer | Get-SpatialSite
        $blank = $rows.Where({ $_.obs -eq 1 }, 'First', 5)
        $blank.ForEach{ $_.pine = $null }
        $fit = $rows | Invoke-AutoLogisticFit 'obs ~ pine' @quiet
        $fit.SiteCount | Should -Be 1272
        "$warned" | Should -BeLike "5 sites have a missing covariate*'pine'*"

        $predicted = $fit | Get-ModelPrediction -WarningAction Ignore
        $sums = ($deer | Get-Autocovariate obs).Autocovariate
        $predicted.Where{ $null -eq $_.Prediction } | Should -HaveCount 5
        Assert-Near ((0..1276).ForEach{ $predicted[$_].Residual * $sums[$_] } | Measure-Object -Sum).Sum 0 -Absolute 1e-8
    }

    It 'names both lines of a repeated location' {
        Assert-Refusal { Import-EditedDeer @{ 40 = '347,798,1,0,0,0' } | Invoke-AutoLogisticFit 'obs ~ pine' } DuplicateLocation 'line 3 of edited.csv', 'line 40 of edited.csv'
    }

    It 'names the first site off the lattice' {
        Assert-Refusal { Import-EditedDeer @{ 50 = '347.5,797,1,0,0,0'; 60 = '340,790.3,1,0,0,0' } | Invoke-AutoLogisticFit 'obs ~ pine' } OffLattice 'line 50', '-Distance'
        Assert-Refusal { Import-SpatialData -Example meuse | Invoke-AutoLogisticFit 'I(zinc > 500) ~ dist' } OffLattice '-Distance'
    }

    It 'refuses <Formula> with <Id>' -ForEach @(
        @{ Formula = 'alt ~ pine'; Id = 'ResponseNotBinary'; Words = "'alt'", 'line 2' }
        @{ Formula = 'I(0 * obs) ~ pine'; Id = 'ConstantResponse'; Words = '0 * obs' }
        @{ Formula = 'obs ~ east + north + pine + I(2 * east - north)'; Id = 'CollinearTerms'; Words = "'2 * east - north' is collinear with 'east' and 'north'" }
        @{ Formula = 'obs ~ I(0 * pine + 3)'; Id = 'CollinearTerms'; Words = 'does not vary' }
        @{ Formula = 'obs ~ pnie'; Id = 'UnknownColumn'; Words = "Did you mean 'pine'?" }
        @{ Formula = 'obs ~ log(pine)'; Id = 'UndefinedTerm'; Words = 'line 2' }
        @{ Formula = '~ pine'; Id = 'NoResponse'; Words = '~' }
    ) {
        Assert-Refusal { $deer | Invoke-AutoLogisticFit $Formula } $Id $Words
    }

    It 'refuses an autocovariate made by hand in the formula' {
        Assert-Refusal { $deer | Get-Autocovariate obs | Invoke-AutoLogisticFit 'obs ~ Autocovariate' } RepeatedTermName '-Neighbourhood'
    }

    It 'reports separation by its term, and -Firth gives finite estimates' {
        $rows = $deer | Get-SpatialSite | Select-Object *, @{ Name = 'loch'; Expression = { [int]($_.obs -eq 0 -and $_.east % 9 -eq 0) } }
        $fit = $rows | Invoke-AutoLogisticFit 'obs ~ pine + loch' @quiet
        $fit.Converged | Should -BeFalse
        "$warned" | Should -BeLike "Separation: 'loch' can*-Firth*"
        $fit.Coefficients['loch'].StandardError | Should -BeNullOrEmpty

        $firth = $rows | Invoke-AutoLogisticFit 'obs ~ pine + loch' -Firth
        $firth.Converged | Should -BeTrue
        $firth.Coefficients['loch'].Estimate | Should -BeGreaterThan -6
        $firth.Coefficients['loch'].StandardError | Should -BeLessThan 3
    }
}
