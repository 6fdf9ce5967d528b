BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $Two = @{ NorthSouth = New-NeighbourhoodTemplate -Direction NorthSouth; EastWest = New-NeighbourhoodTemplate -Direction EastWest }
    $Rook = New-NeighbourhoodTemplate -Order 1

    function New-Map([string] $Family, [double[]] $Truth, [hashtable] $More = @{}, [int] $Width = 20) {
        $values = @{ Intercept = $Truth[0]; 'Autocovariate:EastWest' = $Truth[1]; 'Autocovariate:NorthSouth' = $Truth[2] }
        New-SpatialGrid -Width $Width | New-AutoModel 'z ~ 1' -Family $Family -Neighbourhood $Two -Coefficient $values @More |
            Invoke-ModelSimulation -Seed 1 -WarningAction Ignore
    }
}

Describe 'Two directions in the endive field' -Skip:$NoExternalData {
    BeforeAll {
        $Endive, $Reference = (Import-SpatialData "$ExternalData/endive.txt"), (Get-Reference endive-directions)
    }

    It 'match the reference by pseudo-likelihood' {
        Assert-Coefficient ($Endive | Invoke-AutoLogisticFit 'disease ~ 1' -Neighbourhood $Two) $Reference mple
    }

    It 'match the exact likelihood' {
        $fit = $Endive | Invoke-AutoLogisticFit 'disease ~ 1' -Neighbourhood $Two -Method MaximumLikelihood -Seed 1
        foreach ($row in $fit.Coefficients) { Assert-Near $row.Estimate $Reference["estimate:$($row.Term)"] -Absolute (4 * $row.MonteCarloError) }
        Assert-Coefficient $fit $Reference se StandardError 0.04
        Assert-Near $fit.LogLikelihood $Reference.log_likelihood -Absolute (4 * $fit.LogLikelihoodError)
    }
}

Describe 'Named neighbourhoods in the <Family> family <Form> <Method>' -ForEach @(
    @{ Family = 'Logistic'; Truth = -0.5, 0.9, -0.5; More = @{} }
    @{ Family = 'Logistic'; Form = 'Centred'; Method = 'Bayes'; Truth = -0.5, 0.9, -0.5; More = @{ Parameterisation = 'Centred' }; Own = @{ Iterations = 150; Seed = 1 } }
    @{ Family = 'Binomial'; Truth = -1, 0.25, -0.1; More = @{ Trials = 5 } }
    @{ Family = 'Poisson'; Truth = 2, -0.2, -0.05; More = @{} }
    @{ Family = 'Normal'; Truth = 0.5, 0.3, -0.1; More = @{} }
    @{ Family = 'Normal'; Method = 'MaximumLikelihood'; Truth = 0.5, 0.3, -0.1; More = @{} }
    @{ Family = 'Normal'; Form = 'Centred'; Truth = 9, 0.3, -0.1; More = @{ Parameterisation = 'Centred' } }
    @{ Family = 'Normal'; Form = 'Centred'; Method = 'MaximumLikelihood'; Truth = 9, 0.3, -0.1; More = @{ Parameterisation = 'Centred' } }
) {
    BeforeAll {
        $Map = New-Map $Family $Truth $More
        $Options = $More + ($_.Own ?? @{}) + ($_.Method ? @{ Method = $Method } : @{}) + @{ WarningAction = 'Ignore' }
        $Fit, $Alone, $Named = $Two, $Rook, @{ Only = $Rook } | ForEach-Object { $Map | & "Invoke-Auto${Family}Fit" 'z ~ 1' -Neighbourhood $_ @Options }
    }

    It 'recover a coefficient each' {
        $Fit.Coefficients.Term | Should -Be 'Intercept', 'Autocovariate:EastWest', 'Autocovariate:NorthSouth'
        0..2 | ForEach-Object { Assert-Near $Fit.Coefficients[$_].Estimate $Truth[$_] -Absolute (4 * $Fit.Coefficients[$_].StandardError) }
    }

    It 'give the estimates and draws of a plain neighbourhood when there is one' {
        $Named.Coefficients.Estimate | Should -Be $Alone.Coefficients.Estimate
        $Named.Coefficients.Upper | Should -Be $Alone.Coefficients.Upper
        $draws = $Named, $Alone | Invoke-ModelSimulation -Seed 2 -WarningAction Ignore
        "$($draws[0].GetColumn('z'))" | Should -Be "$($draws[1].GetColumn('z'))"
    }

    It 'are saved, ranked and bootstrapped' {
        $Fit | Export-SpatialFit "$TestDrive/fit.json" -Force
        $saved = Import-SpatialFit "$TestDrive/fit.json" -WarningAction Ignore
        ($saved | Get-ModelPrediction)[25].Prediction | Should -Be ($Fit | Get-ModelPrediction)[25].Prediction
        if ($Fit.Method -ne 'Bayes') {
            ($Alone, $saved | Compare-SpatialFit)[0].Neighbourhood | Should -BeLike 'EastWest:*NorthSouth:*'

            # The standard deviation of 50 replicates has a Monte Carlo error of 10%.
            $resampled = $saved | Invoke-ModelBootstrap -Count 50 -Seed 1 -WarningAction Ignore
            Assert-Near $resampled.Coefficients[1].StandardError $Fit.Coefficients[1].StandardError 0.4
        }
    }

    It 'must be told apart' {
        Assert-Refusal { $Map | & "Invoke-Auto${Family}Fit" 'z ~ 1' -Neighbourhood ($Two + @{ Rook = $Rook }) @Options } CollinearNeighbourhoods EastWest, NorthSouth, Rook
    }
}

Describe 'The validity of a sum of neighbourhoods' {
    BeforeAll { $Striped = New-Map Binomial (-1, 0.15, -0.15) @{ Trials = 8 } }

    It 'holds only the direction of an auto-Poisson fit that clusters' {
        $fit = $Striped | Invoke-AutoPoissonFit 'z ~ 1' -Neighbourhood $Two -WarningAction Ignore
        $alone = $Striped | Invoke-AutoPoissonFit 'z ~ 1' -Neighbourhood $Two.NorthSouth
        $fit.ConstraintBinds, $fit.IsValid, $fit.Coefficients[1].Estimate, $fit.Coefficients[1].StandardError | Should -Be $true, $true, 0, $null
        Assert-Near $fit.Coefficients[2].Estimate $alone.Coefficients[1].Estimate
        Assert-Near $fit.Coefficients[2].StandardError $alone.Coefficients[1].StandardError 0.01
        $fit.Warnings | Should -BeLike '*constraint binds*Autocovariate:EastWest would be*'
    }

    It 'lets an auto-Poisson coefficient be positive where another outweighs it' {
        $nested = [ordered]@{ Rook = $Rook; EastWest = $Two.EastWest }
        $fit = $Striped | Invoke-AutoPoissonFit 'z ~ 1' -Neighbourhood $nested -WarningAction Ignore
        $alone = ($Striped | Invoke-AutoPoissonFit 'z ~ 1' -Neighbourhood $Two.NorthSouth).Coefficients[1].Estimate
        Assert-Near $fit.Coefficients[1].Estimate $alone
        Assert-Near $fit.Coefficients[2].Estimate (-$alone)
        ($fit | Invoke-ModelSimulation -Seed 1 -WarningAction Ignore).SiteCount | Should -Be 400
    }

    It 'refuses a model whose sum is not valid' {
        Assert-Refusal { New-Map Poisson (1, -0.3, 0.01) } InvalidModel 'competition'
        Assert-Refusal { New-Map Normal (0, 0.3, -0.3) } InvalidModel 'positive definite', '0.8427'
    }

    It 'keeps a <Form> normal fit to a smooth map inside the valid region' -ForEach @{ Form = 'Traditional' }, @{ Form = 'Centred' } {
        $smooth = New-SpatialGrid -Width 12 | Get-SpatialSite | Select-Object x, y, @{ n = 'z'; e = { [Math]::Sin($_.x / 2) * [Math]::Sin($_.y / 3) + ($_.x * 7 + $_.y * $_.y) % 5 / 100 } }
        $held, $exact = 'PseudoLikelihood', 'MaximumLikelihood' | ForEach-Object { $smooth | Invoke-AutoNormalFit 'z ~ 1' -Neighbourhood $Two -Parameterisation $Form -Method $_ -WarningAction Ignore }

        # On a square grid the greatest eigenvalue is this multiple of the sum of the two sizes.
        $greatest = { param($fit) 2 * [Math]::Cos([Math]::PI / 13) * ([Math]::Abs($fit.Coefficients[1].Estimate) + [Math]::Abs($fit.Coefficients[2].Estimate)) }
        $held.ConstraintBinds, $held.IsValid | Should -Be $true, $true
        Assert-Near (& $greatest $held) 0.9999
        & $greatest $exact | Should -BeLessThan 1
    }
}

Describe 'Named neighbourhoods elsewhere' {
    BeforeAll { $Map = New-Map Logistic (-0.5, 0.9, -0.5) }

    It 'give an autocovariate each, in the order of an ordered table' {
        $sites = $Map | Get-Autocovariate z -Neighbourhood ([ordered]@{ Up = $Two.NorthSouth; Across = $Two.EastWest })
        $sites[0].PSObject.Properties.Name[-2, -1] | Should -Be 'Autocovariate:Up', 'Autocovariate:Across'
        $sites[45].'Autocovariate:Across' | Should -Be ($sites[44].z + $sites[46].z)
        $sites[45].'Autocovariate:Up' | Should -Be ($sites[25].z + $sites[65].z)
    }

    It 'mix templates with weights, and name a part that is not symmetric' {
        $mixed = @{ EastWest = $Map | New-NeighbourhoodWeight -Neighbourhood $Two.EastWest; NorthSouth = $Two.NorthSouth }
        ($Map | Invoke-AutoLogisticFit 'z ~ 1' -Neighbourhood $mixed).Coefficients.Estimate | Should -Be ($Map | Invoke-AutoLogisticFit 'z ~ 1' -Neighbourhood $Two).Coefficients.Estimate
        Test-WeightSymmetry $mixed -Quiet | Should -BeTrue
        $mixed.Means = $Map | New-NeighbourhoodWeight -Scheme WeightedMean
        (Test-WeightSymmetry $mixed).Explanation | Should -BeLike '*different weights in Means:*'
        Assert-Refusal { $Map | Invoke-AutoLogisticFit 'z ~ 1' -Neighbourhood $mixed } AsymmetricWeights Means
    }

    It 'draw the diagonals with north up' {
        (New-NeighbourhoodTemplate -Direction NorthEastSouthWest).Offsets.ForEach{ "$($_.X),$($_.Y)" } | Should -Be '-1,-1', '1,1'
        (New-NeighbourhoodTemplate -Direction NorthWestSouthEast).Offsets.ForEach{ "$($_.X),$($_.Y)" } | Should -Be '1,-1', '-1,1'
    }

    It 'are refused where they are not neighbourhoods, or where only one can serve' {
        { $Map | Invoke-AutoLogisticFit 'z ~ 1' -Neighbourhood @{ Rows = 1 } } | Should -Throw "*'Rows' is not a neighbourhood*"
        $failure = try { $Map | Invoke-AutoLogisticFit 'z ~ 1' -Neighbourhood @{} } catch { $_.Exception.GetBaseException() }
        $failure.Id | Should -Be InvalidNeighbourhoods
        Assert-Refusal { ($Map | Invoke-AutoLogisticFit 'z ~ 1' -Neighbourhood $Two).Neighbourhood | Export-NeighbourhoodWeight "$TestDrive/two.gal" } SeveralNeighbourhoods
    }
}
