BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $Deer = Import-SpatialData -Example red-deer
    $Grid = New-SpatialGrid -Width 20

    function New-Car([double] $Mean, [double] $Dependence, [int] $Count = 1) {
        $Grid | New-AutoModel 'z ~ x' -Family Normal -Parameterisation Centred -Coefficient @{ Intercept = $Mean; x = 0; Autocovariate = $Dependence } |
            Invoke-ModelSimulation -Count $Count -Seed 1
    }
}

Describe 'CAR dependence near its bound' {
    BeforeAll { $Fits = New-Car 0 0.25 200 | Invoke-AutoNormalFit 'z ~ x' -Parameterisation Centred -Method MaximumLikelihood }

    # Three Monte Carlo errors below 95%.
    It 'is covered by the limits of maximum likelihood, with no warning' {
        $Fits.Where{ $_.Coefficients[2].Lower -le 0.25 -and $_.Coefficients[2].Upper -ge 0.25 }.Count | Should -BeGreaterThan 180
        $Fits.Warnings | Should -BeNullOrEmpty
    }

    It 'keeps those limits through a bootstrap' {
        $resampled = $Fits[0] | Invoke-ModelBootstrap -Count 200 -Seed 2 -WarningAction Ignore
        $resampled.Coefficients[2].Lower, $resampled.Coefficients[2].Upper | Should -Be $Fits[0].Coefficients[2].Lower, $Fits[0].Coefficients[2].Upper
        $resampled.Coefficients[1].Lower | Should -Not -Be $Fits[0].Coefficients[1].Lower
        $resampled.Warnings -like '*may not cover*' | Should -BeNullOrEmpty
    }
}

Describe 'The origin of a traditional auto-normal fit' {
    It 'gets a warning by <Method> when the mean is <Mean> and the dependence <Dependence>' -ForEach @(
        @{ Method = 'PseudoLikelihood'; Mean = 20; Dependence = 0.24 }
        @{ Method = 'MaximumLikelihood'; Mean = 20; Dependence = 0.24 }
        @{ Method = 'PseudoLikelihood'; Mean = 273; Dependence = 0.08 }
    ) {
        $fit = New-Car $Mean $Dependence | Invoke-AutoNormalFit 'z ~ x' -Method $Method -WarningAction Ignore
        $fit.Warnings | Should -BeLike "*origin of 'z'*-Parameterisation Centred*"
    }

    It 'gets none when the mean is 0, or the model is centred' {
        (New-Car 0 0.2 | Invoke-AutoNormalFit 'z ~ x').Warnings | Should -BeNullOrEmpty
        (New-Car 20 0.1 | Invoke-AutoNormalFit 'z ~ x' -Parameterisation Centred).Warnings | Should -BeNullOrEmpty
    }

    It 'seldom gets one when the traditional model is true' {
        $fits = $Grid | New-AutoModel 'z ~ 1' -Family Normal -Coefficient @{ Intercept = 1.5; Autocovariate = 0.15 } |
            Invoke-ModelSimulation -Count 100 -Seed 1 | Invoke-AutoNormalFit 'z ~ 1' -WarningAction Ignore
        $fits.Where{ $_.Warnings }.Count | Should -BeLessThan 5
    }
}

Describe 'A pseudo-likelihood fit whose maps run away' {
    BeforeAll { $Wide = New-NeighbourhoodTemplate -Radius 3 }

    It 'says so, and keeps that when it is saved' {
        $fit = $Deer | Invoke-AutoLogisticFit $FullDeerFormula -Neighbourhood $Wide -WarningAction Ignore
        $fit.Warnings | Should -BeLike '*runs away*where the data have 190.*-Method MaximumLikelihood*'
        $fit.ToSummary() -replace '\s+', ' ' | Should -BeLike '*Validity:*RUN AWAY*'
        $fit | Export-SpatialFit "$TestDrive/runaway.json"
        (Import-SpatialFit "$TestDrive/runaway.json" -WarningAction Ignore).RunsAway | Should -BeTrue
    }

    It 'is found from patches of a large map' {
        $sites = $Deer | Get-SpatialSite
        $copies = foreach ($copy in 1..14) { $sites | Select-Object *, @{ n = 'copy'; e = { $copy } } }
        $fit = $copies | Invoke-AutoLogisticFit $FullDeerFormula -Neighbourhood $Wide -Replicate copy -WarningAction Ignore
        $fit.Warnings | Should -BeLike '*runs away*in the patches*'
    }

    It 'is not claimed of a sound fit, even under strong dependence' {
        1, 2 | ForEach-Object { ($Deer | Invoke-AutoLogisticFit $FullDeerFormula -Neighbourhood (New-NeighbourhoodTemplate -Order $_)).RunsAway } | Should -Be $false, $false
        $fits = New-SpatialGrid -Width 30 | New-AutoModel 'z ~ x' -Parameterisation Symmetric -Coefficient @{ Intercept = -0.6; x = 0.03; Autocovariate = 1.3 } |
            Invoke-ModelSimulation -Count 20 -Seed 1 | Invoke-AutoLogisticFit 'z ~ x' -Parameterisation Symmetric
        $fits.RunsAway | Should -Not -Contain $true
    }
}

Describe 'Counts at sites of unequal size' {
    BeforeAll {
        function New-Count([scriptblock] $Size) {
            New-SpatialGrid -Width 10 | Get-SpatialSite | Select-Object x, y, @{ n = 'n'; e = $Size } |
                New-AutoModel 'k ~ 1' -Family Binomial -Trials n -Coefficient @{ Intercept = -2; Autocovariate = 0 } |
                Invoke-ModelSimulation -Seed 1 -WarningAction Ignore
        }
        $Unequal = New-Count { 5 + 3 * [Math]::Pow(($_.x * 3 + $_.y * $_.y) % 7, 2) }
    }

    It 'get a warning when the trials drive the autocovariate' {
        ($Unequal | Invoke-AutoBinomialFit 'k ~ 1' -Trials n -WarningAction Ignore).Warnings | Should -BeLike "*trials ('n') are unequal, from 5 to 113*Invoke-SpatialGlmmFit*"
    }

    It 'get one when the exposures do' {
        ($Unequal | Invoke-AutoPoissonFit 'k ~ offset(log(n))' -WarningAction Ignore).Warnings -like '*exposures*unequal*' | Should -HaveCount 1
    }

    It 'get none when the trials are nearly equal' {
        (New-Count { 9 + ($_.x + 2 * $_.y) % 3 } | Invoke-AutoBinomialFit 'k ~ 1' -Trials n).Warnings | Should -BeNullOrEmpty
    }
}

Describe 'An auto-model at covariates far from those fitted' {
    BeforeAll { $Fit = $Deer | Invoke-AutoLogisticFit 'obs ~ alt' }

    It 'names the column and both ranges, and is quiet within them' {
        $far, $near = 1000, 1 | ForEach-Object {
            $factor = $_
            $Fit | Get-ModelPrediction -Count 5 -AsTable -WarningAction Ignore -NewData ($Deer | Get-SpatialSite | Select-Object east, north, @{ n = 'alt'; e = { $factor * $_.alt } })
        }
        $far.Warnings | Should -BeLike "'alt' runs from * far outside the range from *"
        $near.Warnings | Should -BeNullOrEmpty
    }
}
