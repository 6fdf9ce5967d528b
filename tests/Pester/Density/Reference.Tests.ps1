BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }
BeforeAll { . "$PSScriptRoot/../TestSetup.ps1" }

Describe 'Density fits against R' -Skip:$NoExternalData {
    BeforeAll {
        $canopy = Import-CaptureHistory "$ExternalData/canopy-captures.csv" -TrapPath "$ExternalData/canopy-traps.csv" -Detector Count
        $canopyMask = Import-SpatialData "$ExternalData/canopy-mask.csv"

        function Assert-SecrCase($Fit, [string] $Case, [double] $RealisedError) {
            $reference = Get-Reference $Case
            foreach ($key in $reference.Keys -like 'estimate:*') {
                $term = $key.Split(':')[1]
                Assert-Near ($Fit.Coefficients[$term] ?? $Fit.Parameters[$term]).Estimate $reference[$key] 1e-3 -Because $key
            }
            Assert-Coefficient $Fit $reference se StandardError 0.02
            Assert-Near $Fit.Parameters['ExpectedN'].Estimate $reference.expected_n 1e-3
            Assert-Near $Fit.Parameters['RealisedN'].Estimate $reference.realised_n 1e-3
            Assert-Near $Fit.Parameters['RealisedN'].StandardError $reference.realised_n_se $RealisedError
            $Fit.Converged | Should -BeTrue
        }
    }

    It 'matches bei-poisson' {
        $fit = Invoke-PointProcessFit '~ elev + grad' -Data "$ExternalData/bei-trees.csv" -Mask "$ExternalData/bei-terrain.csv"
        Assert-Coefficient $fit (Get-Reference bei-poisson)
        Assert-Coefficient $fit (Get-Reference bei-poisson) se NaiveStandardError
    }

    It 'matches <Case>' -ForEach @(@{ Case = 'canopy-hazard'; Detection = 'HazardHalfNormal' }, @{ Case = 'canopy-halfnormal'; Detection = 'HalfNormal' }) {
        Assert-SecrCase ($canopy | Invoke-CaptureRecaptureFit '~ canht' -Mask $canopyMask -Detection $Detection -WarningAction Ignore) $Case 0.02
    }

    It 'matches stoat, from the files of secr, with no warning' {
        $stoats = Import-CaptureHistory "$ExternalData/stoatcapt.txt" -TrapPath "$ExternalData/stoattrap.txt" -Detector Proximity
        $fit = $stoats | Invoke-CaptureRecaptureFit -Mask (New-HabitatMask -XRange -2500, 2500 -YRange -2500, 2500 -Spacing 50) -Detection HalfNormal
        Assert-SecrCase $fit stoat 0.04
        $fit.Warnings | Should -BeNullOrEmpty
        Assert-Near $fit.Parameters['DensityPerHectare'].Estimate (1e4 * [Math]::Exp((Get-Reference stoat).'estimate:Intercept')) 1e-3
    }

    It 'matches canopy-bayes' {
        $prior = @{ Coefficients = 'Uniform(-10, 10)'; Lambda0 = 'Uniform(0, 5)'; Sigma = 'Uniform(0, 20)' }
        $fit = $canopy | Invoke-CaptureRecaptureFit '~ canht' -Mask $canopyMask -Method Bayes -Ceiling 100 -Prior $prior -Seed 1 -WarningAction Ignore
        $reference = Get-Reference canopy-bayes
        $draws = $fit.Draws
        foreach ($name in 'Intercept', 'canht', 'lambda0', 'sigma', 'expected_n', 'realised_n') {
            $term = $name -replace '_'
            $row = $fit.Coefficients[$term] ?? $fit.Parameters[$term]
            $sd = $reference["sd:$name"]
            Assert-Near $row.Estimate $reference["mean:$name"] -Absolute (0.15 * $sd) -Because $name
            Assert-Near ($draws.$term | Sort-Object)[$draws.Count / 2] $reference["median:$name"] -Absolute (0.15 * $sd) -Because $name
            Assert-Near $row.StandardError $sd (4 / [Math]::Sqrt($row.EffectiveSampleSize)) -Because $name
            $row.RHat | Should -BeLessThan 1.02
        }
    }
}
