BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $deer = Import-SpatialData -Example red-deer
    $sites = $deer | Get-SpatialSite
    $queen = New-NeighbourhoodTemplate -Order 2
}

Describe 'Compare-WeightingScheme' {
    It 'matches all 800 rows of deer-ratios.csv' {
        $halves = @{ all = { $true }; east = { $_.east -gt 328.5 }; west = { $_.east -lt 328.5 }; north = { $_.north -gt 791.5 }; south = { $_.north -lt 791.5 } }
        $found = @{}
        foreach ($half in $halves.Keys) {
            $data = $sites | Where-Object $halves[$half] | ConvertTo-SpatialData
            foreach ($radius in 1.5, 2) {
                $data | Compare-WeightingScheme $FullDeerFormula -Neighbourhood (New-NeighbourhoodTemplate -Radius $radius) -AllSubmodels |
                    ForEach-Object { $found["$radius $half $($_.Formula) $($_.Term)"] = $_.Percent }
            }
        }

        $found.Count | Should -Be 800
        foreach ($row in Import-Csv "$Root/tests/reference/deer-ratios.csv") {
            $key = "$($row.radius) $($row.half) $($row.formula) $($row.term)"
            Assert-Near $found[$key] $row.percent 1e-4 -Because $key
        }
    }

    It 'marks Poisson fits as unconstrained, and keeps an offset in every submodel' {
        $rows = $deer | Compare-WeightingScheme 'obs ~ pine + mires + offset(log(alt))' -Family Poisson -AllSubmodels -WarningVariable warnings
        $rows.Note | Select-Object -Unique | Should -Be 'both unconstrained'
        "$warnings" | Should -BeLike '*not a valid model*'
        Assert-Near $rows[0].Valid ($deer | Invoke-AutoPoissonFit 'obs ~ mires + offset(log(alt))' -Unconstrained).Coefficients['mires'].Estimate
    }

    It 'gives no percentage for a fit that does not converge' {
        ($deer | Compare-WeightingScheme 'I(alt > 400) ~ alt').Percent | Should -BeNullOrEmpty
    }

    It 'refuses weights that are already means' {
        Assert-Refusal { $deer | Compare-WeightingScheme 'obs ~ alt' -Neighbourhood ($deer | New-NeighbourhoodWeight -Scheme WeightedMean) } WeightsAlreadyAveraged
    }
}

Describe 'Test-SpatialAutocorrelation' {
    It 'matches <Case>' -ForEach @(
        @{ Case = 'deer-moran'; Run = { $deer | Test-SpatialAutocorrelation obs -Neighbourhood $queen } }
        @{ Case = 'moran-residuals'; Run = { $deer | Invoke-GlmFit 'pine ~ alt + mires' | Test-SpatialAutocorrelation -Neighbourhood $queen } }
        @{ Case = 'moran-weighted-means'; Run = { $deer | New-NeighbourhoodWeight -Neighbourhood $queen -Scheme WeightedMean | Test-SpatialAutocorrelation mires -Data $deer } }
        @{ Case = 'moran-lag3'; Run = { ($deer | Test-SpatialAutocorrelation obs -Neighbourhood $queen -Lag 3)[2] } }
    ) {
        $test, $reference = (& $Run), (Get-Reference $Case)
        Assert-Near $test.MoranI $reference.I
        Assert-Near $test.Expectation $reference.expectation
        Assert-Near $test.Variance $reference.variance
        Assert-Near $test.Z (($reference.I - $reference.expectation) / [Math]::Sqrt($reference.variance))
    }

    It 'matches join-counts' {
        $joins, $reference = ($deer | Test-SpatialAutocorrelation obs -Neighbourhood $queen).JoinCounts, (Get-Reference join-counts)
        $joins.Count | Should -Be 3
        foreach ($row in $joins) { 'Count', 'Expectation', 'Variance' | ForEach-Object { Assert-Near $row.$_ $reference["$($row.Join):$_"] } }
    }

    It 'finds the same null by permutation, on any number of threads' {
        $one, $two = 1, 2 | ForEach-Object { $deer | Test-SpatialAutocorrelation obs -Neighbourhood $queen -Permutations 1999 -Seed 3 -ThrottleLimit $_ }
        Assert-Near $one.Variance (Get-Reference deer-moran).variance (4 * [Math]::Sqrt(2 / 1999))
        $one.PValue | Should -Be (1 / 2000)
        $two.Variance | Should -Be $one.Variance
    }

    It 'finds the longer reach that a first-order model of the deer leaves' {
        $first, $second = $deer | Invoke-AutoLogisticFit 'obs ~ alt^2 + pine' | Test-SpatialAutocorrelation -Lag 2 -Permutations 199
        $first.Expectation | Should -BeLessThan -0.05
        $second.PValue | Should -BeLessThan 0.02
    }

    It 'leaves out missing values with a warning' {
        $sample = Import-SpatialData -Example red-deer-sample
        $test = $sample | Test-SpatialAutocorrelation obs -Neighbourhood $queen
        "$($test.Warnings)" | Should -BeLike '1,015 sites*'
        Assert-Near $test.MoranI ($sample | Get-SpatialSite | Where-Object obs -NE $null | Test-SpatialAutocorrelation obs -Neighbourhood $queen).MoranI 1e-10
    }

    It 'refuses with <Id>' -ForEach @(
        @{ Id = 'NoResponse'; Run = { $deer | Test-SpatialAutocorrelation } }
        @{ Id = 'ConstantResponse'; Run = { $sites | Where-Object obs -EQ 0 | Test-SpatialAutocorrelation obs } }
        @{ Id = 'NothingToTest'; Run = { New-SpatialGrid -Width 2 | Test-SpatialAutocorrelation x -Neighbourhood $queen } }
        @{ Id = 'InvalidModel'; Run = { $deer | Invoke-AutoPoissonFit 'obs ~ alt' -Unconstrained | Test-SpatialAutocorrelation } }
    ) { Assert-Refusal $Run $Id }
}

Describe 'Compare-SpatialFit' {
    BeforeAll { $fit = $deer | Invoke-GlmFit 'obs ~ alt' }

    It 'ranks fits of the same sites in any row order' {
        $shuffled = $sites | Sort-Object alt | Invoke-GlmFit $FullDeerFormula
        $ranking = Compare-SpatialFit $fit, $shuffled
        $ranking.Formula | Should -Be $FullDeerFormula, 'obs ~ alt'
        Assert-Near $ranking[0].Value ((Get-Reference deer-logistic).deviance + 12)
        Assert-Near $ranking[1].Delta ($fit.Deviance + 4 - $ranking[0].Value)
    }

    It 'ranks neighbourhoods by their pseudo-likelihood criterion' {
        $ranking = 1, 2 | ForEach-Object { New-NeighbourhoodTemplate -Order $_ } | Invoke-AutoLogisticFit 'obs ~ alt' -Data $deer | Compare-SpatialFit
        $ranking.Criterion | Should -Be 'PLIC', 'PLIC'
        $ranking[0].Neighbourhood | Should -Be 'order 2'
    }

    It 'refuses <What>' -ForEach @(
        @{ What = 'a pseudo-likelihood'; Id = 'DifferentCriteria'; Other = { $deer | Invoke-AutoLogisticFit 'obs ~ alt' } }
        @{ What = 'another response'; Id = 'DifferentObservations'; Other = { $deer | Invoke-GlmFit 'I(1 - obs) ~ alt' } }
        @{ What = 'fewer sites'; Id = 'DifferentObservations'; Other = { $sites | Select-Object -Skip 1 | Invoke-GlmFit 'obs ~ alt' } }
        @{
            What = 'the same values elsewhere'; Id = 'DifferentObservations'
            Other = { $sites | Select-Object @{ Name = 'east'; Expression = { $_.east + 100 } }, north, alt, obs | Invoke-GlmFit 'obs ~ alt' }
        }
        @{
            What = 'the same values in the same rows, with the sites exchanged'; Id = 'DifferentObservations'
            Other = { 0..1276 | ForEach-Object { [pscustomobject]@{ east = $sites[1276 - $_].east; north = $sites[1276 - $_].north; obs = $sites[$_].obs } } | Invoke-GlmFit 'obs ~ 1' }
        }
    ) { Assert-Refusal { $fit, (& $Other) | Compare-SpatialFit } $Id }

    It 'ranks the rest when one fit has no criterion' {
        $ranking = $fit, ($deer | Invoke-GlmFit 'obs ~ alt' -Family QuasiBinomial) | Compare-SpatialFit -ErrorAction SilentlyContinue -ErrorVariable errors
        @($ranking).Count | Should -Be 1
        $errors[0].FullyQualifiedErrorId | Should -BeLike 'NoCriterion,*'
    }

    It 'warns when a density meets a probability' {
        $null = $fit, ($deer | Invoke-GlmFit 'obs ~ alt' -Family Normal) | Compare-SpatialFit -WarningVariable warnings
        "$warnings" | Should -BeLike '*density*'
    }
}
