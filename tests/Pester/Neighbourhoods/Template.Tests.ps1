BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $square = 0..8 | ForEach-Object { [pscustomobject]@{ x = $_ % 3; y = [Math]::Floor($_ / 3); z = [Math]::Pow(2, $_) } } | ConvertTo-SpatialData
}

Describe 'New-NeighbourhoodTemplate' {
    It 'gives <Count> neighbours for <Name>' -ForEach @(
        @{ Name = 'the default'; Arguments = @{}; Count = 4 }
        @{ Name = 'order 2'; Arguments = @{ Order = 2 }; Count = 8 }
        @{ Name = 'radius 1.5'; Arguments = @{ Radius = 1.5 }; Count = 8 }
        @{ Name = 'radius root 2'; Arguments = @{ Radius = [Math]::Sqrt(2) }; Count = 8 }
        @{ Name = 'radius 2'; Arguments = @{ Radius = 2 }; Count = 12 }
        @{ Name = 'side 7'; Arguments = @{ Side = 7 }; Count = 48 }
        @{ Name = 'order 2 on tall cells'; Arguments = @{ Order = 2; AspectRatio = 3 }; Count = 8 }
    ) {
        (New-NeighbourhoodTemplate @Arguments).NeighbourCount | Should -Be $Count
    }

    It 'shows its weights as a grid' {
        New-NeighbourhoodTemplate -Order 2 -Power 2 | Out-String | Should -Match '0\.5 +1 +0\.5\s+1 +\* +1\s+0\.5 +1 +0\.5'
    }

    It 'reads a matrix with north at the top' {
        $northEast = New-NeighbourhoodTemplate -Matrix (0, 0, 1), (0, 0, 0), (1, 0, 0)
        ($square | Get-Autocovariate z -Neighbourhood $northEast -WarningAction Ignore)[4].Autocovariate | Should -Be (1 + 256)
    }

    It 'refuses a matrix that defines no model' {
        Assert-Refusal { New-NeighbourhoodTemplate -Matrix (0, 1, 0), (2, 0, 3), (0, 1, 0) } AsymmetricTemplate '(1, 0) has 3 but (-1, 0) has 2'
        Assert-Refusal { New-NeighbourhoodTemplate -Matrix (0, 1, 0), (1, 5, 1), (0, 1, 0) } TemplateCentreNotZero '(0, 0)'
        Assert-Refusal { New-NeighbourhoodTemplate -Matrix (0, 1), (1, 0) } InvalidTemplate 'odd'
        Assert-Refusal { New-NeighbourhoodTemplate -Side 4 } InvalidTemplate 'odd'
        Assert-Refusal { New-NeighbourhoodTemplate -Radius 1e6 } TemplateTooLarge 'cells'
    }

    It 'warns when a radius reaches along one axis only' {
        $tall = $square | Get-SpatialSite | ForEach-Object { $_.y *= 2; $_ }
        $null = $tall | New-NeighbourhoodWeight -Neighbourhood (New-NeighbourhoodTemplate -Radius 1.5) -WarningVariable warned -WarningAction SilentlyContinue
        "$warned" | Should -BeLike '*one axis only*'
    }
}

Describe 'Test-WeightSymmetry' {
    It 'passes a template and its sums' {
        New-NeighbourhoodTemplate -Radius 2 | Test-WeightSymmetry -Quiet | Should -BeTrue
        ($square | New-NeighbourhoodWeight | Test-WeightSymmetry).MaxAsymmetry | Should -Be 0
    }

    It 'explains weighted means by their worst pairs' {
        $means = $square | New-NeighbourhoodWeight -Scheme WeightedMean
        $means | Test-WeightSymmetry -Quiet | Should -BeFalse
        $report = $means | Test-WeightSymmetry
        $report.AsymmetricPairCount | Should -Be 12
        Assert-Near $report.MaxAsymmetry (1 / 2 - 1 / 3)
        $report | Out-String | Should -BeLike '*(0, 0) gives 0.5*'
    }
}

Describe 'Get-Autocovariate' {
    It 'sums the neighbours that exist, in file order, after the input columns' {
        $rows = $square | Get-Autocovariate -Response z
        $rows[0].PSObject.Properties.Name | Should -Be 'x', 'y', 'z', 'Autocovariate'
        $rows.Autocovariate | Should -Be 10, 21, 34, 81, 170, 276, 136, 336, 160
        ($square | Get-Autocovariate z -AsTable).GetColumn('Autocovariate') | Should -Be $rows.Autocovariate
    }

    It 'is missing beside a missing response, with one warning' {
        $rows = $square | Get-SpatialSite
        $rows[0].z = $null
        $result = $rows | Get-Autocovariate z -WarningVariable warned -WarningAction SilentlyContinue
        (0..8).Where{ $null -eq $result[$_].Autocovariate } | Should -Be 1, 3
        $warned | Should -HaveCount 1
    }

    It 'is 0 at a site with no neighbours, with one warning that counts them' {
        $rows = @($square | Get-SpatialSite) + [pscustomobject]@{ x = 7; y = 7; z = 1 } + [pscustomobject]@{ x = 9; y = 7; z = 1 }
        ($rows | Get-Autocovariate z -WarningVariable warned -WarningAction SilentlyContinue)[-1].Autocovariate | Should -Be 0
        $warned | Should -HaveCount 1
        "$warned" | Should -BeLike '2 sites have no neighbours*'
    }

    It 'keeps an input column that has its name' {
        $again = $square | Get-Autocovariate z | Get-Autocovariate x -WarningAction Ignore
        $again[0].Autocovariate_1 | Should -Be 10
        $again[0].Autocovariate | Should -Be 1
    }
}
