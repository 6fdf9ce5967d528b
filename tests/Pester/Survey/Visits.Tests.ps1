BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $wide = Import-SpatialData "$Root/tests/reference/strip.csv" | Select-SpatialData -Where 'x <= 25'
    $model = @{ Formula = 'seen ~ habitat'; DetectionFormula = '~ wind'; Independent = $true; WarningAction = 'SilentlyContinue' }
    $fit = $wide | Invoke-OccupancyFit @model

    function Get-VisitRow {
        foreach ($site in $wide | Get-SpatialSite) {
            foreach ($round in 1..3) {
                [pscustomobject]@{ x = $site.x; y = $site.y; habitat = $site.habitat; round = $round; seen = $site."seen$round"; wind = $site."wind$round" }
            }
        }
    }

    function Assert-SameFit([object] $Other) {
        Assert-Near $Other.LogLikelihood $fit.LogLikelihood 1e-9
        Assert-Near $Other.Parameters[0].Estimate $fit.Parameters[0].Estimate
    }

    function Get-Edited([scriptblock] $Edit) { $wide | Get-SpatialSite | ForEach-Object { $null = $_ | ForEach-Object $Edit; $_ } }
}

Describe 'Visits as rows' {
    It 'give the fit that columns do, in any order, with one prediction a site' {
        $long = Get-VisitRow | Sort-Object round -Descending -Stable | Invoke-OccupancyFit @model -Visit round
        Assert-SameFit $long
        $map = $long | Get-ModelPrediction -AsTable
        $map.SiteCount | Should -Be $wide.SiteCount
        $map.ColumnNames | Should -Not -Contain wind
        $long, $fit | Compare-SpatialFit | Should -HaveCount 2
        ($long | Invoke-ModelSimulation -Seed 1).SiteCount | Should -Be (3 * $wide.SiteCount)
    }

    It 'leave a summary in the fit''s Data, which is never taken for a visit' {
        $long = Get-VisitRow | Invoke-OccupancyFit 'seen ~ habitat' -Visit round -Independent
        $map = $long | Get-ModelPrediction -NewData $long.Data -AsTable -WarningAction Ignore
        $map.Warnings -like '*one response for each site*' | Should -HaveCount 1
        $map.Prediction | Should -Be $map.Occupancy
    }

    It 'may be told apart by an id alone' {
        Assert-SameFit (Get-VisitRow | Select-Object @{ n = 'id'; e = { "$($_.x)/$($_.y)" } }, habitat, round, seen, wind | Invoke-OccupancyFit @model -Visit round)
    }

    It 'come from ConvertTo-PresenceGrid, and go to a raster' {
        $records = foreach ($row in (Get-VisitRow).Where{ $null -ne $_.seen }) {
            $species = @('common') + ($row.seen ? @('rare') : @()) + ($row.wind -gt 0 ? @('other') : @()) + ($row.y % 2 ? @('odd') : @())
            $species.ForEach{ [pscustomobject]@{ x = $row.x; y = $row.y; species = $_; date = "2020-05-0$($row.round)" } }
        }
        $cells = $wide | Select-SpatialData -Column x, y, habitat
        $records | ConvertTo-PresenceGrid -Grid $cells -Species rare -VisitColumn date |
            Invoke-OccupancyFit 'obs ~ habitat' -DetectionFormula '~ log(listlength)' -Visit visit -Seed 1 -WarningAction Ignore |
            Get-ModelPrediction -AsTable | Export-SpatialData "$TestDrive/rare.tif" -Column Prediction -WarningAction Ignore
        (Import-SpatialData "$TestDrive/rare.tif").SiteCount | Should -Be $cells.SiteCount
    }

    It 'are refused when they contradict each other, or do not say their site' {
        $rows = Get-VisitRow
        Assert-Refusal { $rows | Invoke-OccupancyFit @model } DuplicateLocation '-Visit'
        Assert-Refusal { $rows + $rows[4] | Invoke-OccupancyFit @model -Visit round } DuplicateVisit 'row 5', '-Replicate'
        Assert-Refusal { $rows | Invoke-OccupancyFit 'seen ~ wind' -Visit round } SiteCovariateVaries "'wind'", '-DetectionFormula'
        Assert-Refusal { $rows | Select-Object habitat, round, seen, wind | Invoke-OccupancyFit @model -Visit round } NoSites '-Id'
    }
}

Describe 'Visits as columns' {
    It 'may be counts, with a separator before their numbers' {
        $counts = $wide | Get-SpatialSite | Select-Object x, y, habitat, wind?, @{ n = 'n.1'; e = { $_.seen1 -eq 1 ? 4 : $_.seen1 } }, @{ n = 'n.2'; e = 'seen2' }, @{ n = 'n.3'; e = 'seen3' }
        Assert-SameFit ($counts | Invoke-OccupancyFit 'I(n > 0) ~ habitat' -DetectionFormula '~ wind' -Independent)
        Assert-Refusal { $counts | Invoke-OccupancyFit 'n ~ habitat' -Independent } ResponseNotBinary
    }

    It 'are refused when a column is lacking or in the wrong formula' {
        Assert-Refusal { $wide | Get-SpatialSite | Select-Object * -ExcludeProperty wind2 | Invoke-OccupancyFit @model } UnknownColumn "no 'wind' for visit 2"
        Assert-Refusal { $wide | Invoke-OccupancyFit 'sen ~ habitat' } UnknownColumn "'sen'"
        Assert-Refusal { $wide | Invoke-OccupancyFit 'seen ~ wind' } SiteCovariateVaries '-DetectionFormula'
        Assert-Refusal { $wide | Invoke-OccupancyFit 'seen ~ 1' -DetectionFormula 'seen ~ wind' } InvalidFormula '-DetectionFormula'
        Assert-Refusal { $wide | Invoke-OccupancyFit @model -Parameterisation Centred } ConflictingParameters '-Independent'
    }

    It 'keep a sighting whose covariate is missing on the map' {
        $gappy = Get-Edited { if ($_.x -eq 1 -and $_.y -eq 1) { $_.wind1 = $null } } | Invoke-OccupancyFit @model
        $gappy.Warnings -like "1 visit has a missing covariate ('wind'*" | Should -HaveCount 1
        $map = $gappy | Get-ModelPrediction -AsTable
        $map.Prediction[0] | Should -Be 1
        Assert-Near ($map.Prediction | Measure-Object -Sum).Sum $gappy.Parameters[0].Estimate
    }

    It 'leave out sites that lack a covariate, visited or not' {
        $gappy = Get-Edited { if ($_.x -eq 3) { $_.habitat = $null } } | Invoke-OccupancyFit 'seen ~ habitat' -Seed 1 -WarningAction Ignore
        $gappy.Warnings -like '10 sites have a missing covariate*' | Should -HaveCount 1
        $map = $gappy | Get-ModelPrediction -WarningAction Ignore
        $map.Where{ $null -eq $_.Prediction }.Count | Should -Be $map.Where{ $_.x -eq 3 -and -not $_.DetectionCount }.Count
        Assert-Near ($map | Measure-Object Prediction -Sum).Sum $gappy.Parameters[0].Estimate
    }
}

Describe 'Visits that cannot tell an absence from a miss' {
    It 'are refused if none is repeated, and doubted if only a covariate separates the two' {
        Assert-Refusal { $wide | Invoke-OccupancyFit 'seen1 ~ habitat' } NoRepeatVisits 'Invoke-AutoLogisticFit'
        ($wide | Invoke-OccupancyFit 'seen1 ~ habitat' -DetectionFormula '~ wind1' -Independent -WarningAction Ignore).Warnings -like '*too few repeat visits*' | Should -HaveCount 1
    }

    It 'do not converge if the species is never seen twice' {
        $once = Get-Edited { if ($_.seen1) { $_.seen2 = 0; $_.seen3 = 0 } elseif ($_.seen2) { $_.seen3 = 0 } } | Invoke-OccupancyFit 'seen ~ 1' -WarningAction Ignore
        $once.Converged | Should -BeFalse
        $once.Warnings -like '*cannot tell an absence from a miss*' | Should -HaveCount 1
    }

    It 'give the model of plain presence when no visit missed, <Name>' -ForEach @(
        @{ Name = 'alone'; Given = @{ Independent = $true }; Errors = 1e-3; Plain = { Invoke-GlmFit 'truth ~ habitat' -Data $wide } }
        @{ Name = 'with neighbours'; Given = @{ Seed = 1 }; Errors = 0.12; Plain = { Invoke-AutoLogisticFit 'truth ~ habitat' -Data $wide -Method MaximumLikelihood -Seed 1 } }
    ) {
        $certain = Get-Edited { $_.seen1 = $_.seen2 = $_.seen3 = $_.truth } | Invoke-OccupancyFit 'seen ~ habitat' @Given -WarningAction Ignore
        $certain.Warnings -like 'Detection is at its bound of 1*' | Should -HaveCount 1
        $certain.DetectionCoefficients[0].StandardError | Should -BeNullOrEmpty
        foreach ($row in (& $Plain).Coefficients) { Assert-Near $certain.Coefficients[$row.Term].Estimate $row.Estimate -Absolute ($Errors * $row.StandardError) }
    }

    It 'mark the one detection term that is at its bound' {
        $blind = Get-Edited { $_.seen3 = 0 } | Invoke-OccupancyFit 'seen ~ habitat' -DetectionFormula '~ visit' -Seed 1 -WarningAction Ignore
        $blind.Warnings -like "Detection is at its bound:*'visit3'*" | Should -HaveCount 1
        $blind.DetectionCoefficients['visit2'].StandardError | Should -BeLessThan 1
        $blind.Coefficients['habitat'].StandardError | Should -BeLessThan 1
    }

    It 'are refused if the species was never seen' {
        Assert-Refusal { Get-Edited { $_.seen1 = $_.seen2 = $_.seen3 = 0 } | Invoke-OccupancyFit @model } ConstantResponse 'none of the'
    }
}
