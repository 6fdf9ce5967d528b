<#
.SYNOPSIS
Guards an analysis against changes in its data, its script or the module. Run it with Invoke-Pester.

.DESCRIPTION
The baseline was saved once, when the result had been checked, by piping the same fit to
Export-SpatialFit red-deer.baseline.json. Keep it under version control, and save it again only when a change is meant.
#>
BeforeAll {
    & "$PSScriptRoot/Import-AutoModels.ps1"
    $fit = Import-SpatialData -Example red-deer |
        Invoke-AutoLogisticFit 'obs ~ east + north + alt^2 + pine + mires' -Neighbourhood (New-NeighbourhoodTemplate -Order 2)
}

Describe 'The red deer analysis' {
    It 'is a valid model that converged without warnings' {
        $fit.IsValid | Should -BeTrue
        $fit.Converged | Should -BeTrue
        $fit.Warnings | Should -BeNullOrEmpty
    }

    It 'still gives the saved result' {
        $comparison = $fit | Test-SpatialFit -Baseline "$PSScriptRoot/red-deer.baseline.json" -Tolerance 1e-4
        $comparison.IsMatch | Should -BeTrue -Because $comparison.ToSummary()
    }

    It 'still finds that deer cluster' {
        $fit.Coefficients['Autocovariate'].Lower | Should -BeGreaterThan 0
    }
}
