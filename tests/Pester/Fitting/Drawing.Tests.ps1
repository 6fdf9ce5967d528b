BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $PSDefaultParameterValues = @{ '*:WarningAction' = 'SilentlyContinue' }
    $grid = New-SpatialGrid 12
    $sites = $grid | New-AutoModel 'obs ~ 1' -Coefficient @{ Intercept = 0; Autocovariate = -0.3 } | Invoke-ModelSimulation -Seed 1 | Get-SpatialSite
    $separated = $sites | Select-Object *, @{ n = 'tell'; e = { [int](-not $_.obs -and $_.x % 4 -eq 0) } } | ConvertTo-SpatialData
}

Describe 'Drawing from a fit' {
    It 'is refused when <Command> did not converge' -ForEach @(
        @{ Command = 'Invoke-AutoLogisticFit'; More = @{} }
        @{ Command = 'Invoke-AutoBinomialFit'; More = @{ Trials = 2 } }
        @{ Command = 'Invoke-AutoPoissonFit'; More = @{} }
        @{ Command = 'Invoke-GibbsMple'; More = @{} }
        @{ Command = 'Invoke-GlmFit'; More = @{} }
    ) {
        $fit = $separated | & $Command 'obs ~ tell' @More
        $fit.Converged | Should -BeFalse
        Assert-Refusal { $fit | Invoke-ModelSimulation } NotConverged
        Assert-Refusal { $fit | Invoke-ModelBootstrap } NotConverged
        if ($Command -ne 'Invoke-GlmFit') { Assert-Refusal { $fit | Get-ModelPrediction -NewData $separated } NotConverged }
    }

    It 'warns in a bootstrap of counts only when the sweeps are too few to forget their start' {
        $fit = $grid | New-AutoModel 'obs ~ 1' -Family Binomial -Trials 4 -Coefficient @{ Intercept = -1; Autocovariate = 0.12 } |
            Invoke-ModelSimulation -Seed 1 | Invoke-AutoBinomialFit 'obs ~ 1' -Trials 4
        ($fit | Invoke-ModelBootstrap -Count 10 -Sweeps 1 -Seed 1).Warnings -like '*raise -Sweeps*' | Should -HaveCount 1
        ($fit | Invoke-ModelBootstrap -Count 10 -Seed 1).Warnings -like '*sweep*' | Should -BeNullOrEmpty
    }

    It 'warns in prediction and the bootstrap when its maps are unlike the data, as at radius <Radius>: <Warned>' -ForEach @(
        @{ Radius = 1.5; Warned = 0 }
        @{ Radius = 3; Warned = 1 }
    ) {
        $deer = Import-SpatialData -Example red-deer
        $fit = $deer | Invoke-AutoLogisticFit 'obs ~ alt^2 + pine' -Neighbourhood (New-NeighbourhoodTemplate -Radius $Radius)
        $map = $fit | Get-ModelPrediction -NewData ($deer | Get-SpatialSite | Select-Object * -ExcludeProperty obs) -Count 10 -Seed 1 -AsTable
        [int](($map.GetColumn('Prediction') | Measure-Object -Sum).Sum -gt 2 * 190) | Should -Be $Warned
        @($map.Warnings -like 'Do not trust these predictions*the data have 0.149*').Count | Should -Be $Warned
        @(($fit | Invoke-ModelBootstrap -Count 10 -Seed 1).Warnings -like 'Do not trust these errors*').Count | Should -Be $Warned
    }

    It 'names a missing covariate in cross-validation, and does not score the other folds alone' {
        $fit = $sites | Select-Object *, @{ n = 'wet'; e = { ($_.x + $_.y) ? $_.x * $_.y : $null } } | Invoke-AutoPoissonFit 'obs ~ wet'
        Assert-Refusal { $fit | Invoke-CrossValidation -Blocks 4 } MissingCovariate 'wet'
    }

    It 'says what to do when weights do not reach the new sites' {
        $fit = $separated | Invoke-AutoLogisticFit 'obs ~ 1' -Neighbourhood ($separated | New-NeighbourhoodWeight -Distance 1)
        Assert-Refusal { $fit | Get-ModelPrediction -NewData (New-SpatialGrid 13) } WeightsMismatch 'New-AutoModel'
    }
}
