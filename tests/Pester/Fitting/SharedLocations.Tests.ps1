BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"

    # Independent cores with a standard deviation of 1, each measured three times almost exactly.
    $random = [Random]::new(3)
    $cores = 1..60 | ForEach-Object {
        $x, $y, $z = $random.NextDouble(), $random.NextDouble(), (($random.NextDouble() - 0.5) * [Math]::Sqrt(12))
        foreach ($visit in 1..3) { [pscustomobject]@{ core = $_; visit = $visit; x = $x; y = $y; z = $z + 0.05 * $random.NextDouble() } }
    } | ConvertTo-SpatialData
    $once = $cores | Select-SpatialData 'visit == 1'
}

Describe 'Cross-validation' {
    It 'leaves out a location, and not one of its repeats' {
        $fit = $cores | Invoke-GeostatisticalFit 'z ~ 1' 3>$null
        $scored = $fit | Invoke-CrossValidation
        $scored.Method, $scored.FoldCount | Should -Be 'leave-one-location-out', 60
        Assert-Near $scored.Rmse ($fit | Invoke-CrossValidation -BlockColumn core).Rmse
        $scored.Rmse | Should -BeGreaterThan 0.8
    }

    It 'scores fits that come together in one way' {
        $field = $once | Invoke-GeostatisticalFit 'z ~ x' 3>$null
        ($field, $field | Invoke-CrossValidation).Method | Should -Be 'leave-one-out', 'leave-one-out'
        ($field, ($once | Invoke-GlmFit 'z ~ x' -Family Gaussian) | Invoke-CrossValidation).Method | Should -Be '10 spatial blocks', '10 spatial blocks'
    }
}

Describe 'A test of autocorrelation' {
    It 'warns of rows that share a location, for a column and for residuals' {
        $weights = $cores | New-NeighbourhoodWeight -Distance 0.3 3>$null
        ($cores | Test-SpatialAutocorrelation z -Neighbourhood $weights 3>$null).Warnings -like '120 rows share a location*' | Should -HaveCount 1
        ($cores | Invoke-GlmFit 'z ~ 1' -Family Gaussian | Test-SpatialAutocorrelation -Neighbourhood $weights 3>$null).Warnings -like '*location*' | Should -HaveCount 1
    }

    It 'is quiet for distinct locations, and for maps that -Replicate keeps apart' {
        ($once | Test-SpatialAutocorrelation z -Neighbourhood ($once | New-NeighbourhoodWeight -Distance 0.3)).Warnings | Should -BeNullOrEmpty
        $fields = 0..31 | ForEach-Object { [pscustomobject]@{ field = $_ -shr 4; x = $_ % 4; y = ($_ -shr 2) % 4; z = $random.NextDouble() } }
        ($fields | Test-SpatialAutocorrelation z -Replicate field).Warnings | Should -BeNullOrEmpty
    }
}
