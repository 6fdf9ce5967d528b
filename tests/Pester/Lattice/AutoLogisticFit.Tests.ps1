BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $deer = Import-SpatialData -Example red-deer
}

Describe 'Invoke-AutoLogisticFit against R' {
    It 'matches <Case>' -ForEach @(
        @{ Case = 'deer-order2'; Template = @{ Order = 2 } }
        @{ Case = 'deer-radius3-decay-aspect'; Template = @{ Radius = 3; Power = 2; Range = 2.5; AspectRatio = 1.5 } }
    ) {
        $fit = $deer | Invoke-AutoLogisticFit $FullDeerFormula -Neighbourhood (New-NeighbourhoodTemplate @Template)
        $reference = Get-Reference $Case
        Assert-Coefficient $fit $reference
        Assert-Coefficient $fit $reference naive_se NaiveStandardError
        Assert-Coefficient $fit $reference sandwich_se StandardError
        Assert-Near (-2 * $fit.LogPseudoLikelihood) $reference.deviance
        $fit.LogLikelihood | Should -BeNullOrEmpty
    }

    It 'matches deer-square7-inverse, with errors by simulation and a fixed seed' {
        $template = New-NeighbourhoodTemplate -Side 7 -Power 1
        $fit, $again = 1, 2 | ForEach-Object { $deer | Invoke-AutoLogisticFit $FullDeerFormula -Neighbourhood $template -ThrottleLimit $_ -WarningAction Ignore }
        $reference = Get-Reference deer-square7-inverse
        Assert-Coefficient $fit $reference
        Assert-Coefficient $fit $reference naive_se NaiveStandardError
        Assert-Near $fit.Deviance $reference.deviance
        $fit.StandardErrorMethod | Should -BeLike '*simulation*'
        $fit.Coefficients | ForEach-Object { $_.StandardError | Should -BeGreaterThan 0 }
        $again.Coefficients.StandardError | Should -Be $fit.Coefficients.StandardError
    }
}
