BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    . "$PSScriptRoot/ChartSetup.ps1"
    $deer, $queen = (Import-SpatialData -Example red-deer), (New-NeighbourhoodTemplate -Order 2)
    $fit = $deer | Invoke-AutoLogisticFit $FullDeerFormula -Neighbourhood $queen
    $report = $fit | Get-Report
    function Get-Result([xml] $Report) { $Report.SelectNodes("//p[starts-with(@class, 'result')]").InnerText }
    function Get-Fact([xml] $Report, [string] $Label) { $Report.SelectNodes("//dt[. = '$Label']").NextSibling.InnerText }
}

Describe 'Export-SpatialReport' {
    It 'says which way the clear effects go, and gives the odds ratio of a neighbour' {
        $odds = [Math]::Exp((Get-Reference deer-order2)['estimate:Autocovariate']).ToString('0.00', [cultureinfo]::InvariantCulture)
        Get-Result $report | Should -BeLike "*the chance of presence falls with east, north and alt. For pine and mires the evidence is not clear.*odds of presence by $odds (95% interval*"
    }

    It 'gives no odds per neighbour when neighbours count unequally' {
        Get-Result ($deer | Invoke-AutoLogisticFit 'obs ~ alt' -Neighbourhood (New-NeighbourhoodTemplate -Radius 2 -Power 1) | Get-Report) |
            Should -BeLike '*Neighbouring sites are more alike than the covariates explain.*'
    }

    It 'reads a covariate that is in several terms from its curve, and says where effects interact' {
        $curved = $deer | Invoke-AutoLogisticFit 'obs ~ alt + alt^2 + east*north'
        $result = Get-Result ($curved | Get-Report)
        $result -match 'alt \(beyond about (\d+)\)' | Should -BeTrue
        Assert-Near $Matches[1] (-$curved.Coefficients['alt'].Estimate / 2 / $curved.Coefficients['alt^2'].Estimate) -Absolute 15
        $result | Should -BeLike '*effects of east and north depend on other covariates*'
    }

    It 'claims no effect for a fit that has no intervals' {
        $result = Get-Result (Import-SpatialData -Example red-deer-sample | Invoke-GibbsMple 'obs ~ alt^2' -Neighbourhood $queen -Iterations 400 -Seed 1 | Get-Report)
        $result | Should -BeLike '*of the 1,277 sites are occupied (with no interval*'
        $result | Should -Not -Match 'rises|falls|multiplies'
    }

    It 'draws no conclusion from <Case>, and marks its charts' -ForEach @(
        @{ Case = 'an invalid fit'; Says = 'not a valid model'; Mark = 'Not a valid model'; Make = {
                $means = $deer | New-NeighbourhoodWeight -Neighbourhood $queen -Scheme WeightedMean
                $deer | Invoke-AutoLogisticFit 'obs ~ alt' -Neighbourhood $means -AllowInvalidWeights -WarningAction Ignore
            }
        }
        @{ Case = 'a separated fit'; Says = 'did not converge'; Mark = 'Not converged'; Make = {
                $deer | Get-SpatialSite | Select-Object *, @{ Name = 'tell'; Expression = { $_.obs * $_.alt } } | Invoke-AutoLogisticFit 'obs ~ tell' -WarningAction Ignore
            }
        }
    ) {
        $unsound = & $Make
        $page = $unsound | Get-Report
        Get-Result $page | Should -BeLike "*$Says*no conclusion*"
        Get-Result $page | Should -Not -Match 'rises|falls|multiplies|\d'
        $page.SelectNodes("//ul[@class = 'warnings']/li").InnerText | Should -Be $unsound.Warnings
        Get-Label $page | Should -Contain $Mark
        Get-Label ($unsound | Get-Chart) | Should -Contain $Mark
    }

    It 'tabulates the estimates' {
        $reference = Get-Reference deer-order2
        $rows = $report.SelectNodes("//table[@class = 'figures']/tbody/tr")
        $rows.Count | Should -Be 7
        foreach ($row in $rows) { Assert-Near ([double]$row.td[0]) $reference["estimate:$($row.th.InnerText)"] 1e-3 }
    }

    It 'holds what is needed to repeat the fit, with a hash that follows the data' {
        Get-Fact $report Formula | Should -Be $FullDeerFormula
        Get-Fact $report Neighbourhood | Should -Be 'order 2'
        Get-Fact $report Version | Should -Be "AutoModels $((Import-PowerShellDataFile $Manifest).ModuleVersion)"
        Get-Fact $report 'Data SHA-256' | Should -Match '^[0-9a-f]{64}$'

        $rows = $deer | Get-SpatialSite
        $rows[0].alt += 1
        Get-Fact ($rows | Invoke-AutoLogisticFit 'obs ~ pine' | Get-Report) 'Data SHA-256' | Should -Not -Be (Get-Fact $report 'Data SHA-256')
        Get-Fact (Import-SpatialData -Example red-deer-sample | Invoke-GibbsMple 'obs ~ alt' -Iterations 50 -Seed 8675309 -WarningAction Ignore |
            Get-Report) Seed | Should -Be '8675309'
    }

    It 'has maps and diagnostics, and refers to nothing outside itself' {
        (Get-Element $report svg).title | Should -Contain 'Where presence was recorded'
        (Get-Element $report svg).title | Should -Contain 'Observed against predicted'
        $report.SelectNodes('//@href | //@src | //script | //link').Count | Should -Be 0
        $report.html.head.style | Should -Not -Match 'url\(|@import'
    }

    It 'reports every fit that it is given' {
        $page = $fit, ($deer | Invoke-GlmFit 'obs ~ pine' -Family Logistic) | Get-Report
        Get-Fact $page Formula | Should -Be $FullDeerFormula, 'obs ~ pine'
        $page.SelectNodes('//a').href | Should -Be ($page.SelectNodes('//section').id -replace '^', '#')
    }

    It 'ranks fits that can be ranked, and says why others cannot' {
        $worse = $deer | Invoke-AutoLogisticFit 'obs ~ pine' -Neighbourhood $queen
        ($worse, $fit | Get-Report).SelectNodes("//div[h2 = 'Ranking']//tbody/tr/th").InnerText -replace '\D' | Should -Be 2, 1
        Get-Fact ($worse, $fit | Compare-SpatialFit | Get-Report) Formula | Should -Be $FullDeerFormula, 'obs ~ pine'
        ($fit, ($deer | Invoke-GlmFit 'obs ~ pine') | Get-Report).DocumentElement.InnerText | Should -BeLike '*not ranked*pseudo-likelihood*'
    }

    It 'reports <Kind>, with every chart drawn' -ForEach @(
        @{ Kind = 'a geostatistical fit'; Says = 'zinc falls with dist'; Shows = 'Variogram'; Make = {
                Import-SpatialData -Example meuse | Invoke-GeostatisticalFit 'log(zinc) ~ sqrt(dist)'
            }
        }
        @{ Kind = 'a relative risk'; Says = 'estimated at 22.7 times'; Shows = 'Observed over expected'; Make = {
                Import-SpatialData -Example lip-cancer | Invoke-GlmFit 'observed ~ offset(log(expected))' -Exposure aff -Family QuasiPoisson
            }
        }
        @{ Kind = 'a point process'; Says = 'suitability rises with x'; Shows = 'Suitability (the average is 1)'; Make = {
                $plot = New-HabitatMask -XRange 0, 100 -YRange 0, 100 -Spacing 10
                $plot | New-DensityModel '~ x' -Coefficient @{ x = 0.03 } -ExpectedN 150 | Invoke-ModelSimulation -Seed 1 | Invoke-PointProcessFit '~ x' -Mask $plot
            }
        }
    ) {
        $page = & $Make | Get-Report
        Get-Result $page | Should -BeLike "*$Says*"
        (Get-Element $page svg).title | Should -Contain $Shows
        $page.SelectNodes("//p[contains(., 'could not be drawn')]").Count | Should -Be 0
    }
}
