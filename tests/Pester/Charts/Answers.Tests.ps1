BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    . "$PSScriptRoot/ChartSetup.ps1"
    $deer = Import-SpatialData -Example red-deer

    function Get-Answer([xml] $Report) { $Report.SelectSingleNode("//p[starts-with(@class, 'result')]").InnerText }
    function Get-Title([xml] $Report) { @((Get-Element $Report svg).title) }
    function Get-Number([string] $Text, [string] $Pattern) {
        $Text | Should -Match $Pattern
        [regex]::Match($Text, $Pattern).Groups | Select-Object -Skip 1 | ForEach-Object { [double]$_.Value }
    }
    function Get-AnswerRow([xml] $Report, [int] $Table = 1) {
        $Report.SelectNodes("(//table[starts-with(@class, 'answers')])[$Table]/tbody/tr")
    }
}

Describe 'The report of a capture study' {
    BeforeAll {
        $traps = New-SpatialGrid 5 -Spacing 2000
        $mask = $traps | New-HabitatMask -Buffer 6000 -Spacing 1000
        $fit = $mask | New-DensityModel '~ trend' -Coefficient @{ trend = -0.4 } -ExpectedN 150 -Trap $traps -Sessions 3 -Occasions 5 -Lambda0 0.2 -Sigma 1300 |
            Invoke-ModelSimulation -Seed 1 | Invoke-CaptureRecaptureFit '~ trend' -Mask $mask
        $report = $fit | Get-Report
    }

    It 'opens with the trend, and gives each session in a unit that people use' {
        Assert-Near (Get-Number (Get-Answer $report) '^Density is falling: the estimate is a fall of (\d+)%') (100 - 100 * [Math]::Exp($fit.Coefficients['trend'].Estimate)) -Absolute 0.5
        $rows = Get-AnswerRow $report
        $rows.Count | Should -Be 3
        $rows[0].ParentNode.PreviousSibling.InnerText | Should -BeLike '*Animals per 100 km*'
        Assert-Near $rows[2].td[0] (1e8 * [Math]::Exp($fit.Coefficients[0].Estimate + 2 * $fit.Coefficients[1].Estimate)) 5e-3
        $report.SelectNodes("//p[. = 'The coordinates were taken for metres.']").Count | Should -Be 1
    }

    It 'maps no constant, and no figure per square metre' {
        (Get-Title $report)[0, 1] | Should -Be 'Density by session', 'Where the animals are estimated to live'
        Get-Title $report | Should -Not -Contain 'Expected density'
        (Get-Label $report) -match '\de-\d|everywhere' | Should -BeNullOrEmpty
    }

    It 'names the covariate that detection depends on, and not one whose name begins it' {
        $baited = $traps | Get-SpatialSite | Select-Object x, y, @{ n = 'bait'; e = { $_.y / 2000 % 2 } }, @{ n = 'baitAge'; e = { $_.x / 2000 % 2 } } | ConvertTo-SpatialData
        $study = $mask | New-DensityModel -ExpectedN 150 -Trap $baited -Occasions 5 -Lambda0 0.1 -Sigma 1300 -DetectionFormula '~ bait + baitAge' -DetectionCoefficient @{ bait = 0; baitAge = 1.5 } |
            Invoke-ModelSimulation -Seed 1 | Invoke-CaptureRecaptureFit -Mask $mask -DetectionFormula '~ bait + baitAge'
        $study.DetectionCoefficients['bait'].PValue | Should -BeGreaterThan 0.05
        Get-Answer ($study | Get-Report) | Should -BeLike '*detection clearly differs with baitAge.*'
    }

    It 'has a detection curve that is the hazard half-normal, in kilometres' {
        $chart = $fit | Get-Chart -With @{ Kind = 'Detection' }
        $x, $y = ((Get-Element $chart polyline | Where-Object stroke-width -EQ 2).points -split ' ')[30, 31]
        $point = ConvertFrom-Position $chart $x $y
        $rate = $fit.Parameters['Lambda0'].Estimate * [Math]::Exp(-[Math]::Pow(1000 * $point.X / $fit.Parameters['Sigma'].Estimate, 2) / 2)
        Assert-Near $point.Y (1 - [Math]::Exp(-$rate)) -Absolute 1e-3
        (Get-Element ($fit | Get-Chart -With @{ Kind = 'Sessions' }) circle).Count | Should -Be 3
    }
}

Describe 'The report of counties' {
    BeforeAll {
        $counties = Import-SpatialData -Example sids | Add-SpatialColumn share 'nonwhite_births / births' |
            Add-SpatialColumn expected 'births * sum(deaths) / sum(births)'
        $fit = $counties | Invoke-SpatialGlmmFit 'deaths ~ share + offset(log(expected))' -Effect Independent
        $report = $fit | Get-Report
    }

    It 'opens with the rate ratio, for a round step or for the one that is asked for' {
        $row = $fit.Coefficients['share']
        foreach ($case in @{ Step = 0.1; Report = $report }, @{ Step = 0.25; Report = $fit | Get-Report -With @{ Per = @{ share = 0.25 } } }) {
            $said = Get-Number (Get-Answer $case.Report) '^The rate ratio for a rise of ([\d.]+) in share is ([\d.]+) \(95% interval ([\d.]+) to ([\d.]+)\)'
            $said[0] | Should -Be $case.Step
            1..3 | ForEach-Object { Assert-Near $said[$_] ([Math]::Exp($case.Step * ($row.Estimate, $row.Lower, $row.Upper)[$_ - 1])) 5e-3 }
        }
    }

    It 'takes a share that the formula works out for one covariate' {
        $inline = $counties | Invoke-SpatialGlmmFit 'deaths ~ I(nonwhite_births/births) + offset(log(expected))' -Effect Independent
        (Get-Answer ($inline | Get-Report)) -replace 'nonwhite_births/births', 'share' | Should -Be (Get-Answer $report)
    }

    It 'ranks every county by name' {
        $ranked = $fit | Get-ModelPrediction | Sort-Object Prediction -Descending
        (@(Get-AnswerRow $report 1) + @(Get-AnswerRow $report 2)).th.InnerText -replace '^\d+\.\s' | Should -Be $ranked.county
        Get-Answer $report | Should -BeLike "*highest relative risk is in $($ranked[0].county)*"
        (Get-AnswerRow ($fit | Get-Report -With @{ NameColumn = 'id' }))[0].th.InnerText | Should -BeLike "*$($ranked[0].id)"
    }

    It 'maps a rate per 1,000 where the offset is a population' {
        $plain = $counties | Invoke-GlmFit 'deaths ~ share + offset(log(births))' -Family Poisson
        $page = $plain | Get-Report
        (Get-Title $page)[0] | Should -Be 'Rate per 1,000 births'
        $highest = ($plain | Get-ModelPrediction | ForEach-Object { 1000 * $_.Prediction / $_.births } | Measure-Object -Maximum).Maximum
        Assert-Near @((Get-AnswerRow $page)[0].td)[0] $highest 5e-3
    }

    It 'refuses what it cannot use, and writes nothing' {
        $path = "$TestDrive/refused.html"
        Assert-Refusal { $fit | Export-SpatialReport $path -NameColumn counti } UnknownColumn "'county'"
        Assert-Refusal { $fit | Export-SpatialReport $path -Per @{ shar = 1 } } InvalidStep "'share'"
        Assert-Refusal { $fit | Export-SpatialReport $path -Per @{ share = 0 } } InvalidStep 'above 0'
        Assert-Refusal { $fit | Export-SpatialReport $path -Ahead 2 } NotForThisModel '-Ahead'
        $path | Should -Not -Exist
    }
}

Describe 'What a report claims' {
    It 'finds two levels that differ, although neither differs from the first' {
        $rows = foreach ($soil in @{ Name = 'a'; Mean = 0; Count = 2 }, @{ Name = 'b'; Mean = -0.5; Count = 40 }, @{ Name = 'c'; Mean = 0.5; Count = 40 }) {
            1..$soil.Count | ForEach-Object { [pscustomobject]@{ soil = $soil.Name; yield = $soil.Mean + ($_ % 2 ? 1 : -1) } }
        }
        $report = $rows | Invoke-GlmFit 'yield ~ soil' -Family Normal | Get-Report
        Get-Answer $report | Should -BeLike '*Compared with where soil is b, yield is higher where it is c.*'
        Get-Answer $report | Should -BeLike '*with a median of 0.*'
        $pair = (Get-AnswerRow $report)[-1]
        $pair.th.small | Should -Be 'c against b'
        # The pooled two-sample interval, on 79 degrees of freedom.
        Assert-Near (Get-Number $pair.td[1] '^([\d.]+) to') (1 - 1.99045 * [Math]::Sqrt(82 / 79 * 2 / 40)) 2e-3
    }

    It 'does not widen a curved effect for an intercept that a long-range field leaves vague' {
        $fit = Import-SpatialData -Example meuse | Invoke-GeostatisticalFit 'log(zinc) ~ elev + elev^2' -Model Exponential
        $reach = $fit.Coefficients | ForEach-Object { ($_.Upper - $_.Lower) / 2 / $_.StandardError }
        $reach[0] | Should -BeGreaterThan (1.1 * $reach[1])
        $row = @(Get-AnswerRow ($fit | Get-Report))[0]
        $from, $to = Get-Number $row.th.small 'from ([\d.]+) to ([\d.]+)'
        $lower, $upper = Get-Number $row.td[1] '^([\d.]+) to ([\d.]+)'

        # This term is the same change of elev as one coefficient, with its own error.
        $same = Import-SpatialData -Example meuse | Add-SpatialColumn step "elev / ($to - $from)" |
            Add-SpatialColumn bend "(elev - $from) * (elev - $to)" | Invoke-GeostatisticalFit 'log(zinc) ~ step + bend' -Interval Wald
        Assert-Near ([Math]::Log($upper / $lower)) ($same.Coefficients['step'].Upper - $same.Coefficients['step'].Lower) 0.05
    }

    It 'gives no reach to a field that has no variance' {
        $random = [Random]::new(3)
        $fit = 0..59 | ForEach-Object { [pscustomobject]@{ x = 100 * $random.NextDouble(); y = 100 * $random.NextDouble(); k = 3 + $_ % 3 } } |
            Invoke-SpatialGlmmFit 'k ~ 1' -Effect Field -WarningAction Ignore
        $fit.Parameters['PartialSill'].Estimate | Should -Be 0
        Get-Answer ($fit | Get-Report) | Should -Not -Match 'alike'
    }

    It 'says that a threshold for <Response> is a value of <Of>' -ForEach @(
        @{ Response = 'sqrt(zinc)'; Of = 'zinc' }, @{ Response = 'log(1+zinc)'; Of = 'zinc' }, @{ Response = 'sqrt(zinc+1)'; Of = 'zinc+1' }
    ) {
        $report = Import-SpatialData -Example meuse | Invoke-GeostatisticalFit "$Response ~ dist" -Interval Wald | Get-Report -With @{ Threshold = 500 }
        $report.SelectSingleNode('//h1').InnerText | Should -Be "Where $Of is above 500"
        Get-Title $report | Should -Contain "Chance that $Of is above 500"
    }

    It 'says when observations lie beyond the classes of the predictions' {
        $report = Import-SpatialData -Example sids | Add-SpatialColumn expected 'births * sum(deaths) / sum(births)' |
            Invoke-SpatialGlmmFit 'deaths ~ offset(log(expected))' -Effect Independent | Get-Report -With @{ Breaks = 0.25, 1, 4 }
        $predicted, $observed = 'Relative risk', 'Observed over expected' | ForEach-Object { Get-Element $report svg | Where-Object title -EQ $_ | Select-Object -First 1 }
        (Get-Label $predicted) -match '^[\d.]+ to ' | Should -Be '0.25 to 1', '1 to 4'
        (Get-Label $observed) -match '^[\d.]+ to ' | Should -Be '0.25 to 1, or less', '1 to 4, or more'
    }

    It 'ranks areas by their codes where they have no names, and keeps made-up column names off the axes' {
        $areas = 0..11 | ForEach-Object {
            $ring = (0, 0), (1, 0), (1, 1), (0, 1), (0, 0)
            $corners = foreach ($corner in $ring) { , @((1000 * ($_ + $corner[0])), (1000 * $corner[1])) }
            @{
                type = 'Feature'; geometry = @{ type = 'Polygon'; coordinates = , $corners }
                properties = [ordered]@{ key = "3600$_-1"; cases = 2 + $_; people = 500; rank = $_; X = $_ % 3; Y = $_ % 2 }
            }
        }
        @{ type = 'FeatureCollection'; features = $areas } | ConvertTo-Json -Depth 9 | Set-Content "$TestDrive/areas.geojson"
        $table = Import-SpatialData "$TestDrive/areas.geojson" -Crs 32618
        $table.XColumn | Should -BeLike 'x_*'
        $report = $table | Invoke-GlmFit 'cases ~ rank + offset(log(9*people))' -Family Poisson | Get-Report
        Get-Answer $report | Should -BeLike '*highest rate per 1,000 units of 9[*]people is in 360011-1*'
        (Get-Label $report) -match '^[xy]_' | Should -BeNullOrEmpty
    }

    It 'refuses an option for maps that it would ignore' {
        $fit = 1..20 | ForEach-Object { [pscustomobject]@{ k = $_ % 5; depth = $_ } } | Invoke-GlmFit 'k ~ depth' -Family Poisson
        Assert-Refusal { $fit | Export-SpatialReport "$TestDrive/none.html" -Breaks 1, 2 } ConflictingParameters '-Breaks', 'no coordinates'
        Assert-Refusal { $deer | Export-SpatialPlot "$TestDrive/none.svg" -NameColumn alt } ConflictingParameters '-NameColumn'
    }
}

Describe 'The warnings of a report' {
    It 'tell the reader the doubt, the analyst the cure, and the author of a check that failed' {
        $traps = New-SpatialGrid 5 -Spacing 100
        $fit = $traps | New-HabitatMask -Buffer 300 -Spacing 50 |
            New-DensityModel -ExpectedN 60 -Trap $traps -Occasions 6 -Lambda0 0.1 -Sigma 70 -DetectionFormula '~ bk' -DetectionCoefficient @{ bk = 2.5 } |
            Invoke-ModelSimulation -Seed 1 | Invoke-CaptureRecaptureFit -Mask ($traps | New-HabitatMask -Buffer 50 -Spacing 20) -WarningAction Ignore
        $fit | Export-SpatialReport "$TestDrive/doubts.html" -WarningVariable told -WarningAction SilentlyContinue
        $report = [xml]((Get-Content "$TestDrive/doubts.html" -Raw) -replace '^<!DOCTYPE html>')

        $plain = $report.SelectNodes("//ul[@class = 'warnings']/li").InnerText
        $plain -like '*edge of the mapped region*the density is too high.' | Should -HaveCount 1
        $plain | Should -Contain 'The model does not reproduce the data. Animals return to traps that have caught them.'
        $plain -cmatch '-[A-Z]' | Should -BeNullOrEmpty
        $told -like '*Put bk in -DetectionFormula.' | Should -HaveCount 1
        $report.SelectNodes('//details/ul/li').InnerText | Should -Be ($fit.Warnings + $told.Message)
    }
}

Describe 'The report of a kriged surface' {
    It 'gives the area above a threshold, and maps predictions and samples on one scale' {
        $fit = Import-SpatialData -Example meuse -Unit m | Invoke-GeostatisticalFit 'log(zinc) ~ sqrt(dist)'
        $with = @{ NewData = Import-SpatialData -Example meuse-grid -Unit m; Threshold = 500; BackTransform = $true }
        $report = $fit | Get-Report -With $with
        $cells = @($fit | Get-ModelPrediction @with | Where-Object Exceedance -GT 0.5).Count
        Assert-Near (Get-Number (Get-Answer $report) '\(([\d.]+) hectares\), zinc is more likely than not to be above 500') ($cells * 0.16) 5e-3
        (Get-Title $report)[0] | Should -Be 'Chance that zinc is above 500'
        $kriged, $observed = 'Kriged zinc', 'Observed zinc' | ForEach-Object {
            $map = Get-Element $report svg | Where-Object title -EQ $_
            (Get-Element $map text | Where-Object { $_.'text-anchor' -eq 'middle' -and ($_.InnerText -as [double]) -lt 1e4 -and $_.InnerText -match '^\d' }).InnerText -join ' '
        }
        $observed | Should -Be $kriged
        $kriged | Should -BeLike '* 500 *'
    }

    It 'draws an anisotropic model in each direction, and the parts of a nested one' {
        $long = New-VariogramModel Exponential -PartialSill 1 -Range 300 -Angle 30 -Ratio 0.25
        $chart = $long | Get-Chart
        $along, $across = Get-Element $chart polyline | Where-Object stroke-width -EQ 2 | Select-Object -First 2 | ForEach-Object {
            $x, $y = ($_.points -split ' ')[20, 21]
            ConvertFrom-Position $chart $x $y
        }
        Assert-Near $along.Y (1 - [Math]::Exp(-$along.X / 300)) -Absolute 2e-3
        Assert-Near $across.Y (1 - [Math]::Exp(-$across.X / 75)) -Absolute 2e-3
        (Get-Label ($long + (New-VariogramModel Spherical -PartialSill 0.5 -Range 50) | Get-Chart)) -like 'Structure*' | Should -HaveCount 2
    }
}

Describe 'The report of presences' {
    It 'gives occupancy and the chance of detection' {
        $fit = New-SpatialGrid 12 | New-OccupancyModel 'seen ~ 1' -Independent -Coefficient @{ Intercept = 0 } -DetectionCoefficient @{ Intercept = 0 } -VisitCount 3 |
            Invoke-ModelSimulation -Seed 1 | Invoke-OccupancyFit 'seen ~ 1' -Independent
        $answer = Get-Answer ($fit | Get-Report)
        Assert-Near (Get-Number $answer '^An estimated (\d+) of the 144 sites') $fit.Parameters['OccupiedSites'].Estimate -Absolute 0.5
        Assert-Near (Get-Number $answer 'finds it (\d+)%') (100 / (1 + [Math]::Exp(-$fit.DetectionCoefficients[0].Estimate))) -Absolute 0.5
    }

    It 'gives a forecast, with a map for each season' {
        $random = [Random]::new(1)
        $fit = 0..191 | ForEach-Object { [pscustomobject]@{ x = $_ % 8; y = ($_ -shr 3) % 8; year = 2020 + ($_ -shr 6); sick = $random.Next(2) } } |
            Invoke-AutoLogisticFit 'sick ~ previous(sick)' -Time year
        $report = $fit | Get-Report -With @{ Ahead = 2 }
        $total = ($fit | Get-ModelPrediction -Ahead 2 -Total)[-1]
        Assert-Near (Get-Number (Get-Answer $report) '^The forecast for 2024 is (\d+) sites') $total.Prediction -Absolute 0.5
        (Get-Title $report) -like 'Forecast*' -replace '.*: ' | Should -Be 'year 2023', 'year 2024'
        (Get-Element ($fit | Get-ModelPrediction -Ahead 2 | Get-Chart).svg svg).title | Should -Be 'Prediction: year 2023', 'Prediction: year 2024'
        (Get-Element ($fit | Get-Chart).svg svg).title -replace '.*: ' | Should -Be 'year 2021', 'year 2022'
    }

    It 'says first that a fit runs away' {
        $report = $deer | Invoke-AutoLogisticFit $FullDeerFormula -Neighbourhood (New-NeighbourhoodTemplate -Radius 3) -WarningAction Ignore | Get-Report
        Get-Answer $report | Should -BeLike 'This model does not reproduce the data*run away*'
        $report.SelectSingleNode("//dt[. = 'Valid model']").NextSibling.InnerText | Should -BeLike '*run away*'
    }

    It 'spares the reader the pipeline, long decimals, and definitions that nothing uses' {
        $rows = $deer | Get-SpatialSite | Select-Object obs, @{ n = 'x'; e = 'east' }, @{ n = 'y'; e = { $_.north * 1.00025128333388 } }
        $report = $rows | Invoke-AutoLogisticFit 'obs ~ 1' -Neighbourhood (New-NeighbourhoodTemplate -Radius 1.1) -WarningAction Ignore |
            Get-Report -With @{ Note = 'A <b>bold</b> claim.', 'Another.' }
        $report.html.body.InnerText | Should -Not -Match 'piped|\.\d{7}|called clear|Nugget'
        Get-Title $report | Should -Not -Contain Estimates
        $report.SelectNodes("//p[@class = 'author']").InnerText | Should -Be 'A <b>bold</b> claim.', 'Another.'
    }

    It 'opens a batch with one table, and names its sections' {
        $fits = $deer | Get-SpatialSite | Select-Object *, @{ n = 'side'; e = { $_.east -gt 330 ? 'East & <co>' : 'West' } } |
            Group-SpatialData side | Invoke-GlmFit 'obs ~ alt'
        $report = $fits | Get-Report
        $report.SelectSingleNode('//h1/following-sibling::*[1]//table') | Should -Not -BeNullOrEmpty
        $rows = Get-AnswerRow $report
        $rows.th.InnerText | Should -Be $fits.Label
        0, 1 | ForEach-Object { Assert-Near $rows[$_].td[1].FirstChild.InnerText ([Math]::Exp(100 * $fits[$_].Coefficients['alt'].Estimate)) 5e-3 }
        $report.SelectNodes('//section/h2').InnerText | Should -Be $fits.Label
        $report.html.body.InnerText | Should -Not -Match 'not ranked'
    }
}
