BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $meuse = Import-SpatialData -Example meuse
    $bins = $meuse | Get-Variogram 'log(zinc) ~ 1' -Cutoff 1500 -Width 100

    function New-Bin([scriptblock] $Curve) { 1..10 | ForEach-Object { [pscustomobject]@{ Distance = $_; Semivariance = & $Curve $_; Pairs = 50 } } }
}

Describe 'Get-Variogram' {
    It 'matches <Case>' -ForEach @(
        @{ Case = 'meuse-variogram'; Options = @{ Formula = 'log(zinc) ~ 1'; Cutoff = 1500; Width = 100 } }
        @{ Case = 'meuse-variogram-residual'; Options = @{ Formula = 'log(zinc) ~ sqrt(dist)' } }
        @{ Case = 'meuse-variogram-robust'; Options = @{ Formula = 'log(zinc) ~ 1'; Cutoff = 1000; Width = 200; Robust = $true } }
        @{ Case = 'meuse-variogram-directional'; Options = @{ Formula = 'log(zinc) ~ 1'; Cutoff = 1000; Width = 300; Direction = 30; Tolerance = 20 } }
    ) {
        $rows = $meuse | Get-Variogram @Options
        $reference = Get-Reference $Case
        3 * $rows.Count | Should -Be $reference.Count
        foreach ($key in $reference.Keys) {
            $property, $bin = $key -split ':'
            Assert-Near $rows[$bin - 1].$property $reference[$key] -Because $key
        }
    }

    It 'closes bins above on a lattice, whatever the rounding of its coordinates' {
        $line = 0..9 | ForEach-Object { [pscustomobject]@{ x = 5e6 + $_ / 10; y = 0; z = $_ } }
        $rows = $line | Get-Variogram 'z ~ 1' -Cutoff 0.3 -Width 0.1
        $rows.Pairs | Should -Be 9, 8, 7
        1..3 | ForEach-Object { Assert-Near $rows[$_ - 1].Semivariance ($_ * $_ / 2) }
    }

    It 'gives a cloud whose mean is the bin' {
        $cloud = $meuse | Get-Variogram 'log(zinc) ~ 1' -Cutoff 100 -Cloud
        $cloud.Count | Should -Be 52
        Assert-Near ($cloud | Measure-Object Semivariance -Average).Average (Get-Reference meuse-variogram).'semivariance:1'
        $zinc = $meuse.GetColumn('zinc')
        Assert-Near $cloud[0].Semivariance ([Math]::Pow([Math]::Log($zinc[$cloud[0].Row - 1] / $zinc[$cloud[0].OtherRow - 1]), 2) / 2)
    }

    It 'gives an envelope round the sample variance, the same on any number of threads' {
        $one, $two = 1, 2 | ForEach-Object { , ($meuse | Get-Variogram 'log(zinc) ~ 1' -Envelope -Count 99 -Seed 4 -ThrottleLimit $_) }
        $variance = [Math]::Pow(($meuse.GetColumn('zinc') | ForEach-Object { [Math]::Log($_) } | Measure-Object -StandardDeviation).StandardDeviation, 2)
        $one | Where-Object { $_.Lower -lt $variance -and $variance -lt $_.Upper } | Should -HaveCount 15
        $one[0].Semivariance | Should -BeLessThan $one[0].Lower
        $one[0].Seed | Should -Be 4
        $two.Upper | Should -Be $one.Upper
    }

    It 'measures longitude and latitude in kilometres, across the date line' {
        $sites = @{ lon = 179.5; lat = 0; z = 1 }, @{ lon = -179.5; lat = 0; z = 2 }, @{ lon = 179.5; lat = 1; z = 4 }
        $east = $sites | Get-Variogram 'z ~ 1' -Cutoff 500 -Cloud -Direction 90
        $east | Should -HaveCount 1
        Assert-Near $east.Distance (2 * 6371.0088 * [Math]::Sin([Math]::PI / 360))
    }

    It 'refuses <Id> for <Why>' -ForEach @(
        @{ Id = 'ConflictingParameters'; Why = 'a binned cloud'; Options = @{ Cloud = $true; Width = 10 } }
        @{ Id = 'ConflictingParameters'; Why = 'a seed with no envelope'; Options = @{ Seed = 1 } }
        @{ Id = 'ConflictingParameters'; Why = 'a tolerance with no direction'; Options = @{ Tolerance = 10 } }
        @{ Id = 'NoPairs'; Why = 'a tiny cutoff'; Options = @{ Cutoff = 1 } }
        @{ Id = 'TooManyBins'; Why = 'a tiny width'; Options = @{ Width = 1e-9 } }
    ) {
        Assert-Refusal { $meuse | Get-Variogram 'zinc ~ 1' @Options } $Id
    }
}

Describe 'Invoke-VariogramFit' {
    It 'matches <Case>' -ForEach @(
        @{ Case = 'meuse-variogram-spherical'; Within = 1e-3; Options = @{ Model = 'Spherical' } }
        @{ Case = 'meuse-fit-equal'; Within = 1e-5; Options = @{ Model = 'Gaussian'; Weighting = 'Equal' } }
        @{ Case = 'meuse-fit-cressie'; Within = 1e-5; Options = @{ Model = 'Spherical'; Weighting = 'Cressie' } }
        @{ Case = 'meuse-fit-exponential'; Within = 1e-5; Options = @{} }
        @{ Case = 'meuse-fit-matern'; Within = 1e-5; Options = @{ Model = 'Matern'; Smoothness = 2 } }
    ) {
        $fit = $bins | Invoke-VariogramFit @Options
        $reference = Get-Reference $Case
        Assert-Near $fit.Nugget $reference.nugget $Within
        Assert-Near $fit.PartialSill $reference.partial_sill $Within
        Assert-Near $fit.Range $reference.range $Within
        $fit.Warnings | Should -BeNullOrEmpty
    }

    It 'takes filtered rows, and the same rows from a file' {
        $kept = $bins | Where-Object Pairs -GT 100
        $kept | Export-Csv "$TestDrive/bins.csv"
        $direct = $kept | Invoke-VariogramFit Spherical
        $direct.Bins | Should -HaveCount 14
        Assert-Near (Import-Csv "$TestDrive/bins.csv" | Invoke-VariogramFit Spherical).Range $direct.Range
        Assert-Near (Get-Item "$TestDrive/bins.csv" | Invoke-VariogramFit Spherical).Range $direct.Range
    }

    It 'fits each variogram, direction and model separately' {
        $meuse, $meuse | Get-Variogram 'log(zinc) ~ 1' -Direction 0, 90 | Invoke-VariogramFit Spherical, Matern -Smoothness 1, 2 -WarningAction Ignore | Should -HaveCount 12
    }

    It 'recovers a curve from its own values' {
        $truth = New-VariogramModel Matern -Smoothness 0.8 -Nugget 2e-6 -PartialSill 5e-6 -Range 2
        $fit = New-Bin { $truth.Semivariance($args[0]) } | Invoke-VariogramFit Matern -Smoothness 0.8
        'Nugget', 'PartialSill', 'Range' | ForEach-Object { Assert-Near $fit.$_ $truth.$_ }
    }

    It 'warns of a pure nugget' -ForEach @({ 3 }, { 3 - $args[0] / 100 }) {
        $fit = New-Bin $_ | Invoke-VariogramFit -WarningAction Ignore
        $fit.PartialSill | Should -Be 0
        $fit.Warnings | Should -BeLike '*pure nugget*'
    }

    It 'warns of a range far beyond the data' {
        $fit = New-Bin { 1 + $args[0] } | Invoke-VariogramFit Spherical -WarningAction Ignore
        $fit.Warnings | Should -BeLike '*far beyond*'
        Assert-Near $fit.Semivariance(5) 6 1e-3
    }

    It 'warns that Cressie''s weights inflate a cloud' {
        ($meuse | Get-Variogram 'log(zinc) ~ 1' -Cutoff 300 -Cloud | Invoke-VariogramFit -Weighting Cressie -WarningAction Ignore).Warnings[0] | Should -BeLike '*3 times too high*'
    }

    It 'refuses what is no variogram' {
        Assert-Refusal { $bins[0, 1] | Invoke-VariogramFit } TooFewBins
        Assert-Refusal { New-Bin { -1 } | Invoke-VariogramFit } InvalidVariogram 'Semivariance'
        Assert-Refusal { New-Bin { 0 } | Invoke-VariogramFit } ConstantResponse
        Assert-Refusal { $meuse | Invoke-VariogramFit } UnknownColumn 'Get-Variogram'
        Assert-Refusal { $bins | Where-Object Pairs -LT 0 | Invoke-VariogramFit } NoData
        Assert-Refusal { $bins | Invoke-VariogramFit Spherical -Smoothness 2 } ConflictingParameters '-Smoothness'
    }
}

Describe 'New-VariogramModel' {
    It 'gives the curve and its practical range' {
        $model = New-VariogramModel -Nugget 1 -PartialSill 2 -Range 10
        Assert-Near $model.Semivariance(10) (3 - 2 / [Math]::E)
        Assert-Near $model.PracticalRange (10 * [Math]::Log(20))
    }

    It 'refuses impossible parameters' {
        Assert-Refusal { New-VariogramModel -PartialSill 0 -Range 1 } InvalidVariogram
        Assert-Refusal { New-VariogramModel -PartialSill 1 -Range 0 } InvalidVariogram
        Assert-Refusal { New-VariogramModel -PartialSill 1 -Range 1 -Nugget -0.1 } InvalidVariogram
        Assert-Refusal { New-VariogramModel Matern -PartialSill 1 -Range 1 -Smoothness 0 } InvalidSmoothness
    }
}
