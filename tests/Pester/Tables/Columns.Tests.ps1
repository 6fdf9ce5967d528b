BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    'id,x,y,soil,before,births,cases,count', 'a,1,1,peat,peat,10,1,4', 'b,2,1,clay,peat,30,,5', 'c,1,2,peat,clay,20,3,6', 'd,2,2,Peat,sand,40,6,7' |
        Set-Content "$TestDrive/plots.csv"
    $plots = Import-SpatialData "$TestDrive/plots.csv" 3>$null
}

Describe 'Add-SpatialColumn' {
    It 'works out <Expression>' -ForEach @(
        @{ Expression = 'births * sum(cases) / sum(births)'; Expected = 1, 3, 2, 4 }
        @{ Expression = 'births - mean(births)'; Expected = -15, 5, -5, 15 }
        @{ Expression = 'cases / births'; Expected = 0.1, $null, 0.15, 0.15 }
        @{ Expression = '-2^2 + floor(births / 25)'; Expected = -4, -3, -4, -3 }
        @{ Expression = 'soil == "peat" | is.na(cases)'; Expected = $true, $true, $true, $false }
        @{ Expression = 'births == "10.0"'; Expected = $true, $false, $false, $false }
        @{ Expression = 'soil != before'; Expected = $false, $true, $true, $true }
        @{ Expression = 'soil'; Expected = 'peat', 'clay', 'peat', 'Peat' }
    ) {
        ($plots | Add-SpatialColumn new $Expression).new | Should -BeExactly $Expected
    }

    It 'keeps what the table knows, and leaves the first table as it was' {
        $changed = $plots | Add-SpatialColumn births 'births / 10'
        $changed.births | Should -Be 1, 3, 2, 4
        $plots.births | Should -Be 10, 30, 20, 40
        $changed.XColumn, $changed.IdColumn, $changed.IsLattice | Should -Be 'x', 'id', $true
    }

    It 'does not compare words with a column whose yes and no became numbers' {
        $survey = 'x,y,seen', '0,0,yes', '1,0,no' | ConvertFrom-Csv | ConvertTo-SpatialData
        Assert-Refusal { $survey | Add-SpatialColumn hit 'seen == "yes"' } InvalidFormula "'seen'", '1 and 0'
        Assert-Refusal { $survey | Select-SpatialData '"yes" != seen' } InvalidFormula "'seen'", '1 and 0'
    }

    It 'leaves no old meaning on the map of a prediction that it replaced' {
        $predicted = Import-SpatialData -Example meuse | Invoke-GlmFit 'log(zinc) ~ dist' -Family Normal | Get-ModelPrediction -AsTable
        $saysMean = foreach ($name in 'zinc_again', 'prediction') {
            $predicted | Add-SpatialColumn $name 'exp(Prediction)' | Export-SpatialPlot "$TestDrive/$name.svg" -Column Prediction
            (Get-Content -LiteralPath "$TestDrive/$name.svg" -Raw).Contains('Fitted mean')
        }
        $saysMean | Should -Be $true, $false
    }

    It 'never runs an expression as script' {
        Assert-Refusal { $plots | Add-SpatialColumn new "`$(New-Item $TestDrive/ran)" } InvalidFormula
        "$TestDrive/ran" | Should -Not -Exist
    }

    It 'refuses a value that is not finite, and a new meaning for a coordinate' {
        Assert-Refusal { $plots | Add-SpatialColumn new 'log(births - 10)' } UndefinedTerm 'line 2 of plots.csv'
        Assert-Refusal { $plots | Add-SpatialColumn x 'x / 1000' } ConflictingParameters "'x' locates"
    }
}

Describe 'Select-SpatialData' {
    It 'keeps rows by a column that it leaves out, with the coordinates and id' {
        $kept = $plots | Select-SpatialData -Where 'births > 15 & soil != "clay"' -Column ca*
        $kept.ColumnNames | Should -Be 'id', 'x', 'y', 'cases'
        $kept.id | Should -Be 'c', 'd'
        Assert-Refusal { $kept | Add-SpatialColumn new 'log(cases - 3)' } UndefinedTerm 'line 4 of plots.csv'
    }

    It 'says when a missing value drops a row, unless the condition settles it' {
        ($plots | Select-SpatialData 'cases > 0' 3>$null).Warnings | Where-Object { $_ -like '1 row is left out*line 3*' } | Should -HaveCount 1
        $plots | Select-SpatialData '!is.na(cases) & cases > 0' -WarningVariable said | Out-Null
        $said | Should -BeNullOrEmpty
    }

    It 'refuses what cannot be meant' {
        Assert-Refusal { $plots | Select-SpatialData 'soil == "loam"' } NoMatchingRows 'loam'
        Assert-Refusal { $plots | Select-SpatialData 'births' } NotACondition 'line 2'
        Assert-Refusal { $plots | Select-SpatialData 'births -gt 3' } InvalidFormula '-eq and -and'
        Assert-Refusal { $plots | Select-SpatialData -Column birth } UnknownColumn 'births'
    }
}

Describe 'Columns and terms as properties' {
    It 'give way to real properties, and to the Count by which scripts count results' {
        $plots.BIRTHS | Should -Be 10, 30, 20, 40
        $plots.Count | Should -Be 1
        ($plots | Add-SpatialColumn SiteCount '0').SiteCount | Should -Be 4
        $plots.nothing | Should -BeNullOrEmpty
        ($plots | ConvertTo-Csv | ConvertFrom-Csv).PSObject.Properties.Name | Should -Contain SiteCount
    }

    It 'name a term, and still give one figure of every term' {
        $terms = ($plots | Invoke-GlmFit 'count ~ births' -Family Gaussian).Coefficients
        Assert-Near $terms.births.Estimate 0.08
        $terms.Term | Should -Be 'Intercept', 'births'
        $terms.Where{ $_.Term -eq 'births' } | Should -HaveCount 1
    }

    It 'warn when Where-Object seems to filter rows and passes the whole table' {
        @(& { $plots | Where-Object births -GT 15 } 3>&1)[0] | Should -BeLike '*Select-SpatialData*'
        @(& { $plots | Where-Object { $_.births -gt 15 } } 3>&1)[0] | Should -BeLike '*Select-SpatialData*'
    }

    It 'stay quiet when Where-Object chooses among tables' {
        @(& { $plots | Where-Object { ($_.births | Measure-Object -Sum).Sum -gt 15 } } 3>&1) | Should -HaveCount 1
    }
}

Describe 'A printed table' {
    It 'shows its first rows, and says how to get them all' {
        $plots | Out-String | Should -Match '(?s)a +1 +1 +peat.*Get-SpatialSite'
    }

    It 'keeps the digits of small numbers under Format-Table' {
        $plots | Add-SpatialColumn density 'births / 2e5' | Get-SpatialSite | Format-Table | Out-String -Width 200 | Should -BeLike '*5e-05*'
    }
}
