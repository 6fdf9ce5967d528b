BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $sessionCulture = [cultureinfo]::CurrentCulture
}

Describe 'A number that comes as text' {
    AfterEach { [cultureinfo]::CurrentCulture = $sessionCulture }

    # Made by hand, since a shell may run with no cultures but the invariant one.
    It 'has a decimal comma where the session has' {
        $german = [cultureinfo]::InvariantCulture.Clone()
        $german.NumberFormat.NumberDecimalSeparator, $german.NumberFormat.NumberGroupSeparator = ',', '.'
        [cultureinfo]::CurrentCulture = $german
        $variogram = New-VariogramModel -PartialSill '0,59' -Range '874,5' -Nugget '0.05'
        $variogram.PartialSill, $variogram.Range, $variogram.Nugget | Should -Be 0.59, 874.5, 0.05
        (New-SpatialGrid 3 | New-AutoModel 'obs ~ 1' -Coefficient @{ Intercept = '-1,5'; Autocovariate = 0 }).Coefficients.Intercept.Estimate | Should -Be -1.5
    }

    It 'may part thousands elsewhere, and is otherwise refused' {
        [cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
        (New-VariogramModel -PartialSill 1 -Range '1,200').Range | Should -Be 1200
        { New-VariogramModel -PartialSill '0,59' -Range 1 } | Should -Throw "*'0,59' is not a number*"
        { New-SpatialGrid 9 | Test-SpatialAutocorrelation x -Lag '1,2' } | Should -Throw "*'1,2' is not a number*"
    }
}
