BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    . "$PSScriptRoot/ChartSetup.ps1"
    $deer = Import-SpatialData -Example red-deer
    $sites = $deer | Get-SpatialSite

    function Get-Point([xml] $Chart, [Xml.XmlNode] $Line, [int] $Index) {
        $x, $y = ($Line.points -split ' ')[(2 * $Index), (2 * $Index + 1)]
        ConvertFrom-Position $Chart $x $y
    }
    function Get-Curve([xml] $Chart) { Get-Element $Chart polyline | Where-Object stroke-width -EQ 2 }
    function Get-Chance([double] $LogOdds) { 1 / (1 + [Math]::Exp(-$LogOdds)) }
}

Describe 'A response curve' {
    It 'is the prediction with the other covariates at their medians, in a band of 1.96 errors of the log odds' {
        $fit = $deer | Invoke-GlmFit 'obs ~ alt + alt^2 + east'
        $chart = $fit | Get-Chart -With @{ Kind = 'Response'; Term = 'alt' }
        $range = $sites | Measure-Object alt -Minimum -Maximum
        foreach ($step in 0, 15, 30) {
            $alt = $range.Minimum + ($range.Maximum - $range.Minimum) * $step / 60
            $row = $fit | Get-ModelPrediction -NewData ([pscustomobject]@{ alt = $alt; east = ($sites.east | Sort-Object)[638] })
            $point = Get-Point $chart (Get-Curve $chart) $step
            Assert-Near $point.X $alt -Absolute 1
            Assert-Near $point.Y $row.Prediction -Absolute 1e-3
            $odds, $spread = ($row.Prediction / (1 - $row.Prediction)), ($row.StandardError / $row.Prediction / (1 - $row.Prediction))
            Assert-Near (Get-Point $chart (Get-Element $chart polygon) $step).Y (Get-Chance ([Math]::Log($odds) + 1.96 * $spread)) -Absolute 1e-3
        }
    }

    It 'holds the neighbours of a <Parameterisation> model at their usual state' -ForEach @(
        @{ Parameterisation = 'Traditional'; Centre = 0 }, @{ Parameterisation = 'Symmetric'; Centre = 0.5 }
        @{ Parameterisation = 'Centred'; Centre = 190 / 1277 }
    ) {
        $fit = $deer | Invoke-AutoLogisticFit 'obs ~ pine' -Parameterisation $Parameterisation -WarningAction Ignore
        $chart = $fit | Get-Chart -With @{ Kind = 'Response' }
        $pull = $fit.Coefficients['Autocovariate'].Estimate * (190 / 1277 - $Centre) * $fit.Neighbourhood.LinkCount / 1277
        Assert-Near (Get-Point $chart (Get-Curve $chart) 0).Y (Get-Chance ($fit.Coefficients[0].Estimate + $pull)) -Absolute 1e-3
    }

    It 'has a dot for each level of a factor, at the mean of its counts' {
        $rows = 0..29 | ForEach-Object { [pscustomobject]@{ x = $_; y = 0; soil = ('clay', 'peat', 'sand')[$_ % 3]; n = 1 + $_ % 3 * 4 + $_ % 2 } }
        $chart = $rows | Invoke-GlmFit 'n ~ soil' -Family Poisson | Get-Chart -With @{ Kind = 'Response' }
        $heights = [double[]](Get-Element $chart circle).cy
        $zero = [double](Get-Element $chart text | Where-Object InnerText -EQ '0').PreviousSibling.points.Split(' ')[1]
        Assert-Near (($zero - $heights[2]) / ($zero - $heights[0])) (9.5 / 1.5) 1e-2
        (Get-Label $chart) -match '^(clay|peat|sand)$' | Should -Be clay, peat, sand
    }

    It 'is of the mean where present, for counts without their zeros' {
        $rows = 0..29 | ForEach-Object { [pscustomobject]@{ x = $_; y = 0; wet = $_ % 2; n = $_ % 2 ? 1 + $_ % 3 * 2 : $_ % 3 } }
        $chart = $rows | Invoke-GlmFit 'n ~ wet' -ZeroTruncated | Get-Chart -With @{ Kind = 'Response' }
        $means = Get-Element $chart circle | ForEach-Object { (ConvertFrom-Position $chart $_.cx $_.cy).Y }
        Assert-Near $means[0] 1.5 -Absolute 0.01
        Assert-Near $means[1] 3 -Absolute 0.01
    }

    It 'is refused for a model with no covariate' {
        $flat = $deer | Invoke-GlmFit 'obs ~ 1'
        foreach ($kind in 'Response', 'Detection', 'Sessions') {
            Assert-Refusal { $flat | Export-SpatialPlot "$TestDrive/no.svg" -Kind $kind } NoSuchChart
        }
    }
}

Describe 'Charts of several neighbourhoods' {
    BeforeAll {
        $lines = @{ Rows = New-NeighbourhoodTemplate -Direction EastWest; Columns = New-NeighbourhoodTemplate -Direction NorthSouth }
        $fit = $deer | Invoke-AutoLogisticFit 'obs ~ alt' -Neighbourhood $lines -WarningAction Ignore
    }

    It 'write the fitted strength of each direction in its cells' {
        $chart = $fit | Get-Chart -With @{ Kind = 'Template' }
        $figures = Get-Element $chart text | Where-Object font-size -EQ 14
        $figures.Count | Should -Be 4
        foreach ($figure in $figures) {
            $name = [int](ConvertFrom-Position $chart $figure.x $figure.y).X -eq 0 ? 'Columns' : 'Rows'
            Assert-Near $figure.InnerText $fit.Coefficients["Autocovariate:$name"].Estimate 0.05
        }
    }

    It 'have a panel for each part of a hashtable, or of the weights made from one' {
        foreach ($chart in ($lines | Get-Chart), ($fit.Neighbourhood | Get-Chart)) {
            (Get-Element $chart.svg svg).title | Should -Be 'Neighbourhood weights: Columns', 'Neighbourhood weights: Rows'
        }
    }
}

Describe 'An estimate of abundance' {
    It 'is mapped by its animals at each site' {
        $survey = Import-SpatialData -Example red-deer-sample | Add-SpatialColumn deer 'obs * (1 + floor(alt / 200))'
        $estimate = $survey | Invoke-GlmFit 'obs ~ alt' -WarningAction Ignore |
            Measure-Abundance -CountModel ($survey | Invoke-GlmFit 'deer ~ 1' -ZeroTruncated -WarningAction Ignore) -Count 20 -Seed 1 -WarningAction Ignore
        $chart = $estimate | Get-Chart -With @{ Breaks = 2 }
        @((Get-CellColour $chart).Values -eq (Get-KeyColour $chart '2 or more')).Count |
            Should -Be @($estimate.Sites | Get-SpatialSite | Where-Object Abundance -GE 2).Count
        ($estimate | Show-SpatialMap)[0] | Should -BeLike 'Animals at each site*'
    }
}

Describe 'Charts of a batch' {
    BeforeAll {
        $batch = $sites | Select-Object *, @{ n = 'side'; e = { $_.east -gt 330 ? 'East' : 'West' } } |
            Group-SpatialData side | Invoke-GlmFit 'obs ~ alt'
    }

    It 'carry the labels, from fits, from their predictions and from their coefficients' {
        $labels = $batch.Label
        (Get-Element ($batch | Get-Chart).svg svg).title | Should -Be ($labels -replace '$', ': Probability of presence')
        (Get-Element ($batch | Get-ModelPrediction | Get-Chart).svg svg).title | Should -Be ($labels -replace '^', 'Prediction: ')
        foreach ($chart in ($batch | Get-Chart -With @{ Kind = 'Coefficients' }), ($batch | Get-ModelCoefficient | Get-Chart)) {
            Get-Label $chart | Should -Contain "2: $($labels[1])"
        }
    }

    It 'set ratios round 1' {
        Get-Label ($batch | Get-ModelCoefficient -Exponentiate -Per @{ alt = 100 } | Get-Chart) | Should -Contain '1'
        Get-Label ($batch | Get-ModelCoefficient | Get-Chart) | Should -Contain '0'
    }
}
