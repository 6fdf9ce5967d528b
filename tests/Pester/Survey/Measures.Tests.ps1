BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $census = Import-SpatialData -Example red-deer
    $sample = Import-SpatialData -Example red-deer-sample
    $gibbs = $sample | Invoke-GibbsMple 'obs ~ alt^2' -Neighbourhood (New-NeighbourhoodTemplate -Order 2) -Iterations 250 -Seed 1

    # With no covariates, every unsurveyed square has the sample's share of presences, so all that follows has a closed form.
    $flat = $sample | Invoke-GlmFit 'obs ~ 1' -WarningAction SilentlyContinue
    $share = 40 / 262
}

Describe 'Get-SurveySample' {
    It 'keeps the chosen share of the responses, and all else' {
        $drawn = $census | Get-SurveySample -Response obs, pine -Fraction 0.2 -Seed 5
        $kept, $whole = $drawn.GetColumn('obs'), $census.GetColumn('obs')
        ($kept -ne $null).Count | Should -Be 255
        (0..1276).Where{ $null -ne $kept[$_] -and $kept[$_] -ne $whole[$_] } | Should -BeNullOrEmpty
        ($drawn | Get-SpatialSite).Where{ ($null -eq $_.obs) -ne ($null -eq $_.pine) } | Should -BeNullOrEmpty
        $drawn.GetColumn('alt') | Should -Be $census.GetColumn('alt')
        $drawn.Seed | Should -Be 5
    }

    It 'draws the same sites from shuffled rows, and others with another seed' {
        function Get-Chosen($Data, [int] $Seed) { ($Data | Get-SurveySample obs -Count 20 -Seed $Seed | Get-SpatialSite).Where{ $null -ne $_.obs }.ForEach{ "$($_.east) $($_.north)" } | Sort-Object }
        Get-Chosen ($census | Get-SpatialSite | Sort-Object alt) 1 | Should -Be (Get-Chosen $census 1)
        "$(Get-Chosen $census 2)" | Should -Not -Be "$(Get-Chosen $census 1)"
    }

    It 'samples only from what is known' {
        (($sample | Get-SurveySample obs -Fraction 0.5).GetColumn('obs') -ne $null).Count | Should -Be 131
        Assert-Refusal { $sample | Get-SurveySample obs -Count 263 } TooFewSites 262
        Assert-Refusal { $census | Get-SurveySample east -Count 5 } NotAResponse east
    }
}

Describe 'Measure-MapAgreement' {
    It 'carries the label of its fit' {
        $labelled = $flat.Data | Invoke-GlmFit 'obs ~ 1' -Label deer -WarningAction Ignore
        ($labelled | Measure-MapAgreement -Truth $census).Label | Should -Be deer, deer
    }

    It 'gives the expected table of a constant map' {
        $all, $unsurveyed = $flat | Measure-MapAgreement -Truth ($census | Get-SpatialSite | Sort-Object alt)
        $all.Sites, $all.SiteCount, $unsurveyed.Sites, $unsurveyed.SiteCount | Should -Be All, 1277, Unsurveyed, 1015
        Assert-Near $unsurveyed.TruePositives (150 * $share)
        Assert-Near $unsurveyed.FalsePositives (865 * $share)
        Assert-Near $unsurveyed.Sensitivity $share
        Assert-Near $unsurveyed.Specificity (1 - $share)
        Assert-Near $unsurveyed.Auc 0.5
        Assert-Near $unsurveyed.BrierScore ((150 * [Math]::Pow(1 - $share, 2) + 865 * $share * $share) / 1015)
        Assert-Near $all.Matching ((262 + 150 * $share + 865 * (1 - $share)) / 1277)
        Assert-Near $all.MatchingSd ([Math]::Sqrt(1015 * $share * (1 - $share)) / 1277)
    }

    It 'takes the truth from a column, or from a file' {
        $expected = ($gibbs | Measure-MapAgreement -Truth $census).Matching
        ($gibbs | Measure-MapAgreement -Truth "$Root/examples/data/red-deer.csv").Matching | Should -Be $expected
        $copied = $census | Get-SpatialSite | Select-Object *, @{ Name = 'known'; Expression = 'obs' } | Get-SurveySample obs -Fraction 0.2 -Seed 1 |
            Invoke-GlmFit 'obs ~ alt' -WarningAction SilentlyContinue
        ($copied | Measure-MapAgreement -Truth known).Auc | Should -Be ($copied | Measure-MapAgreement -Truth $census).Auc
        Assert-Refusal { $copied | Measure-MapAgreement -Truth knwon } UnknownColumn "Did you mean 'known'"
    }

    It 'matches replicates one by one' {
        $years = 1, 2 | ForEach-Object { $year = $_; $census | Get-SpatialSite | Select-Object east, north, @{ Name = 'year'; Expression = { $year } }, @{ Name = 'obs'; Expression = { $_.obs * ($year - 1) } } }
        $fit = $years | Get-SurveySample obs -Fraction 0.5 -Seed 1 | Invoke-GibbsMple 'obs ~ 1' -Replicate year -Iterations 50 -Seed 1 -WarningAction SilentlyContinue
        $all = ($fit | Measure-MapAgreement -Truth ($years | Sort-Object east, north) -WarningAction SilentlyContinue)[0]
        Assert-Near ($all.TruePositives + $all.FalseNegatives) 190
        $all.Warnings -like 'The truth differs*' | Should -BeNullOrEmpty
    }

    It 'says what it leaves out, and refuses what it cannot score' {
        $part = ($gibbs | Measure-MapAgreement -Truth ($census | Get-SpatialSite | Select-Object -First 1000) -WarningAction SilentlyContinue)[0]
        $part.SiteCount | Should -Be 1000
        $part.Warnings | Should -BeLike '*not known for 277 sites*'
        Assert-Refusal { $gibbs | Measure-MapAgreement -Truth $census -TruthColumn alt } ResponseNotBinary
        Assert-Refusal { $census | Invoke-GlmFit 'alt ~ east' | Measure-MapAgreement -Truth $census } NotForThisModel
    }
}

Describe 'Measure-Abundance' {
    It 'gives the error of simple random sampling for a constant map' {
        $total = ($flat | Measure-Abundance -Count 4000 -Seed 1).OccupiedSites
        Assert-Near $total.Estimate (1277 * $share)
        Assert-Near $total.StandardError (1277 * [Math]::Sqrt($share * (1 - $share) / 262 * (1 - 262 / 1277))) -Relative (4 / [Math]::Sqrt(2 * 4000))
    }

    It 'covers the census total from the deer sample, whatever the threads' {
        $one, $three = 1, 3 | ForEach-Object { ($gibbs | Measure-Abundance -Count 50 -Seed 1 -ThrottleLimit $_).OccupiedSites }
        $one.Estimate | Should -Be $gibbs.Parameters['OccupiedSites'].Estimate
        $one.Lower -lt 190 -and 190 -lt $one.Upper | Should -BeTrue
        $three | Should -Be $one
    }

    It 'multiplies by the mean count, and never reads the counts of unsurveyed sites' {
        $counted = $sample | Get-SpatialSite | Select-Object *, @{ Name = 'deer'; Expression = { $null -eq $_.obs ? 1e6 : $_.obs * $_.alt } }
        $counts = $counted.Where{ $_.obs } | Measure-Object deer -Average -StandardDeviation -Sum
        $result = $counted | Invoke-GlmFit 'obs ~ 1' -WarningAction SilentlyContinue | Measure-Abundance -CountColumn deer -Seed 1
        $sites = $result.OccupiedSites
        Assert-Near $result.Abundance.Estimate ($sites.Estimate * $counts.Average)
        Assert-Near $result.MeanCount.StandardError ($counts.StandardDeviation * [Math]::Sqrt(1 / 40 - 1 / $sites.Estimate))
        Assert-Near $result.Abundance.StandardError ([double]::Hypot($sites.Estimate * $result.MeanCount.StandardError, $counts.Average * $sites.StandardError))
        $counts.Sum -lt $result.Abundance.Lower -and $result.Abundance.Lower -lt $result.Abundance.Estimate | Should -BeTrue
        Assert-Refusal { $flat | Measure-Abundance -CountColumn alt } InvalidCount absent
    }

    It 'has no error for a census' {
        $result = $census | Get-SpatialSite | Select-Object *, @{ Name = 'deer'; Expression = { $_.obs * $_.east } } | Invoke-GibbsMple 'obs ~ alt' | Measure-Abundance -CountColumn deer
        $result.OccupiedSites.Lower, $result.OccupiedSites.Upper, $result.Abundance.StandardError | Should -Be 190, 190, 0
    }

    It 'does not treat a survey of one district as a random sample' {
        $west = $census | Get-SpatialSite | ForEach-Object { if ($_.east -gt 320) { $_.obs = $null }; $_ } | Invoke-GlmFit 'obs ~ east' -WarningAction SilentlyContinue
        $result = $west | Measure-Abundance -Seed 1 -WarningAction SilentlyContinue
        $result.StandardErrorMethod | Should -BeLike '*the same sites*'
        $result.Warnings | Should -BeLike '*not spread like a random sample*'
    }

    It 'gives a survey stratified by a term the error of a stratified sample' {
        # All of the wood and an eighth of the moor are surveyed. They alternate, so every block of the map has the same effort.
        $sites = New-SpatialGrid 40 | New-AutoModel 'obs ~ 1' -Coefficient @{ Intercept = -0.5; Autocovariate = 0 } | Invoke-ModelSimulation -Seed 1 |
            Get-SpatialSite | Select-Object *, @{ n = 'habitat'; e = { ($_.x + $_.y) % 2 ? 'wood' : 'moor' } }
        $sites.Where{ $_.habitat -eq 'moor' -and ($_.x % 4 -or $_.y % 4) }.ForEach{ $_.obs = $null }
        $moor = $sites.Where{ $_.habitat -eq 'moor' -and $null -ne $_.obs } | Measure-Object obs -Average
        $result = $sites | Invoke-GlmFit 'obs ~ habitat' -WarningAction SilentlyContinue | Measure-Abundance -Seed 1 -WarningAction SilentlyContinue
        $stratified = 800 * [Math]::Sqrt($moor.Average * (1 - $moor.Average) / $moor.Count * (1 - $moor.Count / 800))
        Assert-Near $result.OccupiedSites.StandardError $stratified (4 / [Math]::Sqrt(2 * 500))
    }

    It 'notices that replicates were surveyed with unequal effort' {
        $years = @($census | Get-SpatialSite | Add-Member year 1 -PassThru) + @($sample | Get-SpatialSite | Add-Member year 2 -PassThru)
        $fit = $years | Invoke-GibbsMple 'obs ~ 1' -Replicate year -Iterations 50 -BurnIn 10 -Seed 1 -WarningAction SilentlyContinue
        ($fit | Measure-Abundance -Count 4 -Seed 1 -WarningAction SilentlyContinue).StandardErrorMethod | Should -BeLike '*the same sites*'
    }

    It 'takes a Bayesian fit with missing responses, as does Measure-MapAgreement' {
        $truth = New-SpatialGrid -Width 8 | New-AutoModel 'obs ~ 1' -Coefficient @{ Intercept = -0.6; Autocovariate = 0.3 } | Invoke-ModelSimulation -Seed 1
        $bayes = $truth | Get-SurveySample obs -Fraction 0.75 -Seed 1 |
            Invoke-AutoLogisticFit 'obs ~ 1' -Method Bayes -Prior @{ Autocovariate = 'Uniform(0, 1)' } -Iterations 500 -Seed 1 -WarningAction SilentlyContinue
        ($bayes | Measure-Abundance -WarningAction SilentlyContinue).OccupiedSites | Should -Be $bayes.Parameters['OccupiedSites']
        $unsurveyed = ($bayes | Measure-MapAgreement -Truth $truth -WarningAction SilentlyContinue)[1]
        Assert-Near ($unsurveyed.TruePositives + $unsurveyed.FalsePositives) (($bayes | Get-ModelPrediction).Where{ -not $_.Surveyed } | Measure-Object Prediction -Sum).Sum
        Assert-Refusal { $bayes | Measure-Abundance -Seed 1 } ConflictingParameters
    }
}
