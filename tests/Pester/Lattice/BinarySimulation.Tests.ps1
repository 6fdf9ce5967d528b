BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $PSDefaultParameterValues = @{ '*:WarningAction' = 'SilentlyContinue' }
    $grid = New-SpatialGrid 21 19 -Spacing 0.05
    $truth = @{ Intercept = -1; x = 1.5; Autocovariate = 0.6 }
    $model = $grid | New-AutoModel 'obs ~ x' -Parameterisation Centred -Coefficient $truth
    $map = $model | Invoke-ModelSimulation -Seed 1
    $fit = $map | Invoke-AutoLogisticFit 'obs ~ x' -Parameterisation Centred
    filter ConvertTo-Bits { -join $_.GetColumn('obs') }
}

Describe 'New-AutoModel' {
    It 'refuses <Id>' -ForEach @(
        @{ Id = 'MissingCoefficient'; Formula = 'obs ~ x'; Values = @{ Intercept = 0; x = 1 }; Word = 'Autocovariate' }
        @{ Id = 'UnknownTerm'; Formula = 'obs ~ 1'; Values = @{ Intercpt = 0; Autocovariate = 1 }; Word = "Did you mean 'Intercept'" }
        @{ Id = 'InvalidCoefficient'; Formula = 'obs ~ 1'; Values = @{ Intercept = 'low'; Autocovariate = 1 }; Word = 'Intercept' }
        @{ Id = 'ResponseInUse'; Formula = 'y ~ 1'; Values = @{ Intercept = 0; Autocovariate = 1 }; Word = "'y'" }
    ) {
        Assert-Refusal { $grid | New-AutoModel $Formula -Coefficient $Values } $Id $Word
    }

    It 'refuses asymmetric weights, as simulation does a fit that used them' {
        $means = $grid | New-NeighbourhoodWeight -Scheme WeightedMean
        Assert-Refusal { $grid | New-AutoModel 'obs ~ x' -Coefficient $truth -Neighbourhood $means } AsymmetricWeights
        Assert-Refusal { $map | Invoke-AutoLogisticFit 'obs ~ x' -Neighbourhood $means -AllowInvalidWeights | Invoke-ModelSimulation } InvalidModel
    }
}

Describe 'Invoke-ModelSimulation of presence' {
    It 'draws <Parameterisation> maps from which a fit recovers an autocovariate of <Dependence>' -ForEach @(
        @{ Parameterisation = 'Traditional'; Dependence = -0.7 }
        @{ Parameterisation = 'Centred'; Dependence = 0.8 }
        @{ Parameterisation = 'Symmetric'; Dependence = 1.2 }
    ) {
        $values = @{ Intercept = -0.4; x = 0.8; Autocovariate = $Dependence }
        $found = New-SpatialGrid 150 -Spacing 0.007 | New-AutoModel 'obs ~ x' -Parameterisation $Parameterisation -Coefficient $values |
            Invoke-ModelSimulation -Seed 2 | Invoke-AutoLogisticFit 'obs ~ x' -Parameterisation $Parameterisation
        $found.Coefficients | ForEach-Object { Assert-Near $_.Estimate $values[$_.Term] -Absolute (4 * $_.StandardError) }
    }

    It 'makes draw k depend on the seed and k alone' {
        $all = $model | Invoke-ModelSimulation -Count 600 -Seed 3 -ThrottleLimit 1 | Select-Object -Last 3 | ConvertTo-Bits
        $model | Invoke-ModelSimulation -Count 3 -Skip 597 -Seed 3 -ThrottleLimit 3 | ConvertTo-Bits | Should -Be $all
        $all | Select-Object -Unique | Should -HaveCount 3
    }

    It 'draws the same map with <_> switched off' -ForEach 'AVX512', 'HWIntrinsic' {
        $before = [Environment]::GetEnvironmentVariable("DOTNET_Enable$_")
        try {
            Set-Item "Env:DOTNET_Enable$_" 0
            Invoke-FreshShell "Import-Module $(ConvertTo-Literal $Manifest); -join (New-SpatialGrid 21 19 -Spacing 0.05 |
                New-AutoModel 'obs ~ x' -Parameterisation Centred -Coefficient @{ Intercept = -1; x = 1.5; Autocovariate = 0.6 } |
                Invoke-ModelSimulation -Seed 1).GetColumn('obs')" | Should -Be ($map | ConvertTo-Bits)
        }
        finally { Set-Item "Env:DOTNET_Enable$_" $before }
    }

    It 'stops when dependence is too strong, and marks the Gibbs draws that it offers' {
        $strong = $grid | New-AutoModel 'obs ~ 1' -Parameterisation Symmetric -Coefficient @{ Intercept = 0; Autocovariate = 4 }
        Assert-Refusal { $strong | Invoke-ModelSimulation -Seed 1 } DependenceTooStrong '-Sampler Gibbs'
        $draws = $strong | Invoke-ModelSimulation -Count 3 -Sampler Gibbs -WarningVariable warnings
        $warnings | Should -HaveCount 1
        $draws[2].Warnings | Should -BeLike '*approximate*'
    }

    It 'keeps the known responses with -Conditional' {
        $sites = $map | Get-SpatialSite
        $sites[100..398].ForEach{ $_.obs = $null }
        $drawn = $fit | Invoke-ModelSimulation -NewData $sites -Conditional -Seed 7 | ConvertTo-Bits
        $drawn.Substring(0, 100) | Should -Be ($map | ConvertTo-Bits).Substring(0, 100)
        $drawn | Should -Match '^[01]{399}$'
        Assert-Refusal { $fit | Invoke-ModelSimulation -Conditional } NothingToCondition
    }
}

Describe 'Invoke-ModelBootstrap of presence' {
    It 'makes replicate k the fit to draw k, for <Name>' -ForEach @(
        @{ Name = 'the traditional model'; Given = @{} }
        @{ Name = 'the centred model'; Given = @{ Parameterisation = 'Centred' } }
        @{ Name = 'the symmetric model with Firth''s penalty'; Given = @{ Parameterisation = 'Symmetric'; Firth = $true } }
        @{ Name = 'maximum likelihood'; Given = @{ Method = 'MaximumLikelihood'; Seed = 1 } }
    ) {
        $original = $map | Invoke-AutoLogisticFit 'obs ~ x' @Given
        $replicate = ($original | Invoke-ModelBootstrap -Count 3 -Skip 40 -Seed 4).Replicates[2]
        $refit = $original | Invoke-ModelSimulation -Skip 42 -Seed 4 | Invoke-AutoLogisticFit 'obs ~ x' @Given
        $refit.Coefficients | ForEach-Object { Assert-Near $replicate.($_.Term) $_.Estimate -Absolute (($Given.Method ? 0.2 : 0.02) * $_.StandardError) }
    }

    It 'is the same on any number of threads' {
        $one, $three = 1, 3 | ForEach-Object { $fit | Invoke-ModelBootstrap -Count 100 -Seed 1 -ThrottleLimit $_ }
        $three.Replicates.Autocovariate | Should -Be $one.Replicates.Autocovariate
    }

    It 'counts replicates that separate, for the <_> model' -ForEach 'Traditional', 'Centred' {
        $rare = $map | Get-SpatialSite | Select-Object *, @{ n = 'rare'; e = { [int]($_.y -eq 0 -and $_.x -lt 0.23) } }
        $rare[0].obs, $rare[1].obs, $rare[2].obs, $rare[3].obs, $rare[4].obs = 1, 0, 0, 0, 0
        $result = $rare | Invoke-AutoLogisticFit 'obs ~ rare' -Parameterisation $_ | Invoke-ModelBootstrap -Count 60 -Seed 1
        $unfit = $result | Invoke-ModelSimulation -Count 60 -Seed 1 | Invoke-AutoLogisticFit 'obs ~ rare' -Parameterisation $_ | Where-Object Converged -EQ $false
        $unfit.Count | Should -BeGreaterThan 5
        $result.Replicates.Where{ $null -eq $_.rare } | Should -HaveCount $unfit.Count
        $result.Warnings -like "$($unfit.Count) of 60*" | Should -HaveCount 1
    }

    It 'holds the sites that -DropMissing left out, and marks Gibbs draws' {
        $sites = $map | Get-SpatialSite
        $sites[0..30].ForEach{ $_.obs = $null }
        $partial = $sites | Invoke-AutoLogisticFit 'obs ~ x' -Parameterisation Centred -DropMissing
        $result = $partial | Invoke-ModelBootstrap -Count 400 -Sampler Gibbs -Sweeps 30 -Seed 1
        $result.IsApproximate | Should -BeTrue
        $result.StandardErrorMethod | Should -BeLike '*approximate*'
        Assert-Near $result.Coefficients['x'].StandardError $partial.Coefficients['x'].StandardError 0.25
    }
}

Describe 'Get-ModelPrediction -NewData for presence' {
    It 'gives the logistic probability at a site with no neighbours, and the enumerated one for a pair' {
        $sites = 0, 0.05, 0.5 | ForEach-Object { [pscustomobject]@{ x = $_; y = 0 } }
        $rows = $fit | Get-ModelPrediction -NewData $sites -Count 20000
        $intercept, $slope, $dependence = $fit.Coefficients.Estimate
        $mean = $sites.ForEach{ 1 / (1 + [Math]::Exp(-$intercept - $slope * $_.x)) }
        Assert-Near $rows[2].Prediction $mean[2] 1e-12
        $first, $second = 0, 1 | ForEach-Object { $mean[$_] / (1 - $mean[$_]) * [Math]::Exp(-$dependence * $mean[1 - $_]) }
        $both = $first * $second * [Math]::Exp($dependence)
        Assert-Near $rows[0].Prediction (($first + $both) / (1 + $first + $second + $both)) -Absolute (4 * $rows[0].MonteCarloError)
    }

    It 'warns when the new cells are another size' {
        ($fit | Get-ModelPrediction -NewData (New-SpatialGrid 5 -Spacing 0.1) -Count 10 -AsTable).Warnings | Should -BeLike '*0.1 by 0.1*0.05 by 0.05*'
    }

    It 'gives the usual predictions, and says so, when every response is known' {
        $table = $fit | Get-ModelPrediction -NewData $map -Count 10 -AsTable
        Assert-Near $table.GetColumn('Prediction')[50] ($fit | Get-ModelPrediction)[50].Prediction 1e-12
        $table.Warnings | Should -BeLike '*response at every site*'
    }
}

Describe 'Split-SpatialGrid' {
    It 'covers each cell with smaller ones that copy it' {
        $coarse = 'x,y,rain,soil', '10,20,1,clay', '12,20,2,', '10,26,3,sand' | ConvertFrom-Csv
        $fine = $coarse | Split-SpatialGrid -Factor 2
        $fine.XSpacing, $fine.YSpacing | Should -Be 1, 3
        $fine | Get-SpatialSite | Where-Object rain -EQ 3 | ForEach-Object { "$($_.x) $($_.y) $($_.soil)" } |
            Should -Be '9.5 24.5 sand', '10.5 24.5 sand', '9.5 27.5 sand', '10.5 27.5 sand'
        $fine.SiteCount | Should -Be 12
    }

    It 'refuses a grid that would be too large' { Assert-Refusal { $grid | Split-SpatialGrid -Factor 100000 } TooManyRows '-Factor' }
}
