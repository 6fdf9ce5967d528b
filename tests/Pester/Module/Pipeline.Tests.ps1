BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $deer = Import-SpatialData -Example red-deer
    $expected = ($deer | Invoke-AutoLogisticFit 'obs ~ alt + pine').Coefficients.Estimate
}

Describe 'The pipeline' {
    It 'gives the same fit from <Name>' -ForEach @(
        @{ Name = 'Import-Csv rows'; Command = { Import-Csv $deer.Source | Invoke-AutoLogisticFit 'obs ~ alt + pine' } }
        @{ Name = 'site rows'; Command = { $deer | Get-SpatialSite | Invoke-AutoLogisticFit 'obs ~ alt + pine' } }
        @{ Name = 'a piped file'; Command = { Get-Item $deer.Source | Invoke-AutoLogisticFit 'obs ~ alt + pine' } }
        @{ Name = 'a path in -Data'; Command = { Invoke-AutoLogisticFit 'obs ~ alt + pine' -Data $deer.Source } }
        @{ Name = 'rows in -Data'; Command = { Invoke-AutoLogisticFit 'obs ~ alt + pine' -Data (Import-Csv $deer.Source) } }
        @{ Name = '-Response and -Covariate'; Command = { $deer | Invoke-AutoLogisticFit -Response obs -Covariate alt, pine } }
        @{ Name = 'weights of a reordered table'; Command = { $deer | Invoke-AutoLogisticFit 'obs ~ alt + pine' -Neighborhood ($deer | Get-SpatialSite | Sort-Object alt | New-NeighborhoodWeight) } }
    ) {
        $estimates = (& $Command).Coefficients.Estimate
        0..3 | ForEach-Object { Assert-Near $estimates[$_] $expected[$_] 1e-12 }
    }

    It 'gives one result for each table, formula and piped neighbourhood' {
        $deer, $deer | Invoke-AutoLogisticFit 'obs ~ alt', 'obs ~ pine' | ForEach-Object Formula | Should -Be 'obs ~ alt', 'obs ~ pine', 'obs ~ alt', 'obs ~ pine'
        $fits = 1, 2 | ForEach-Object { New-NeighbourhoodTemplate -Radius $_ } | Invoke-AutoLogisticFit 'obs ~ pine' -Data $deer
        $fits.Neighbourhood.Description | Should -Be 'radius 1', 'radius 2'
    }

    It 'goes on past a bad item, whose error has an id, a category and a target' {
        $sample = Import-SpatialData -Example red-deer-sample
        $sample, $deer | Invoke-AutoLogisticFit 'obs ~ pine' -ErrorVariable failed -ErrorAction SilentlyContinue | Should -HaveCount 1
        $failed | Should -HaveCount 1
        $failed[0].FullyQualifiedErrorId | Should -BeLike 'MissingResponse,*'
        $failed[0].CategoryInfo.Category | Should -Be InvalidData
        $failed[0].TargetObject | Should -Be $sample
    }

    It 'says so when data or a formula is lacking or given twice' {
        Assert-Refusal { Invoke-AutoLogisticFit 'obs ~ pine' } NoData
        Assert-Refusal { $deer | Invoke-AutoLogisticFit } NoFormula
        Assert-Refusal { $deer | Invoke-AutoLogisticFit 'obs ~ pine' -Data $deer } ConflictingParameters
        Assert-Refusal { $deer | Invoke-AutoLogisticFit 'obs ~ pine' -Response obs } ConflictingParameters
        Assert-Refusal { 1, 2 | Invoke-AutoLogisticFit 'obs ~ pine' } UnexpectedInput
        Assert-Refusal { $deer | Get-SpatialSite | Where-Object east -GT 1e9 | Invoke-AutoLogisticFit 'obs ~ pine' } NoData
    }

    It 'resolves paths against the PowerShell location, with wildcards and -LiteralPath' {
        'a[1].csv', 'b.csv' | ForEach-Object { [IO.File]::Copy($deer.Source, "$TestDrive/$_") }
        Push-Location TestDrive:
        try {
            Import-SpatialData *.csv | Should -HaveCount 2
            Get-ChildItem | Import-SpatialData | Should -HaveCount 2
            (Import-SpatialData -LiteralPath 'a[1].csv').SiteCount | Should -Be 1277
            Assert-Refusal { Import-SpatialData -LiteralPath *.csv } PathNotFound
        }
        finally { Pop-Location }
    }

    It 'gives the same numbers and text in <_>' -ForEach 'de-DE', 'tr-TR', 'sv-SE' {
        $run = { (Import-Csv $deer.Source | Invoke-AutoLogisticFit 'OBS ~ I(alt / 2.5) + MIRES' -Neighbourhood (New-NeighbourhoodTemplate -Radius 1.5)).ToSummary() }
        $usual, $culture = (& $run), [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = $_
            & $run | Should -BeExactly $usual
        }
        finally { [cultureinfo]::CurrentCulture = $culture }
    }

    It 'prints a summary within 80 columns, whatever the names' {
        $fit = $deer | Invoke-AutoLogisticFit 'obs ~ scale(east):scale(north):sqrt(alt + 1000):log(pine + 1) + alt^2'
        ($fit | Out-String -Width 200 -Stream | Measure-Object Length -Maximum).Maximum | Should -BeLessOrEqual 80
    }

    It 'completes <Line>' -ForEach @(
        @{ Line = '$deerTable | Get-Autocovariate -Response p'; Completion = 'pine' }
        @{ Line = 'Invoke-AutoLogisticFit -Data $deerTable -Covariate mi'; Completion = 'mires' }
        @{ Line = '$deerTable | Invoke-AutoLogisticFit ''obs ~ alt + pi'; Completion = '''obs ~ alt + pine''' }
        @{ Line = 'Import-SpatialData -Example red-deer | Show-SpatialMap -Column o'; Completion = 'obs' }
        @{ Line = 'New-NeighbourhoodWeight -Scheme W'; Completion = 'WeightedMean' }
    ) {
        $global:deerTable = $deer
        try { (TabExpansion2 $Line).CompletionMatches.CompletionText | Should -Be $Completion }
        finally { Remove-Variable deerTable -Scope Global }
    }
}

Describe 'The slips of a newcomer' {
    It 'warns when Select-Object has lost the choice of coordinates' {
        $rows = 'x,y,east,north', '1,2,3,4', '2,2,5,4' | ConvertFrom-Csv | ConvertTo-SpatialData -X east -Y north | Get-SpatialSite
        ($rows | Select-Object * | ConvertTo-SpatialData -WarningAction Ignore).Warnings | Should -BeLike "*Select-Object*'x' and 'y'*"
        ($rows | Select-Object east, north | ConvertTo-SpatialData).Warnings | Should -BeNullOrEmpty
        ($rows | Select-Object * | ConvertTo-SpatialData -X east -Y north).Warnings | Should -BeNullOrEmpty
    }

    It 'says how to make a neighbourhood of <_>' -ForEach 2, 'queen', 'counties.gal' {
        $given = $_
        { New-SpatialGrid 3 | Get-Autocovariate x -Neighbourhood $given } | Should -Throw '*New-NeighbourhoodTemplate*Import-NeighbourhoodWeight*'
    }

    It 'says that a variogram or a table is not a fit' {
        { New-VariogramModel -PartialSill 1 -Range 1 | Export-SpatialFit "$TestDrive/no.json" -ErrorAction Stop } | Should -Throw '*Invoke-GeostatisticalFit -Variogram*'
        { New-SpatialGrid 3 | Invoke-CrossValidation -ErrorAction Stop } | Should -Throw '*is a table*'
    }

    It 'refuses a -Count that a prediction would ignore' {
        $deer = Import-SpatialData -Example red-deer
        Assert-Refusal { $deer | Invoke-GlmFit obs | Get-ModelPrediction -Count 10 } NotForThisModel '-Count'
        Assert-Refusal { $deer | Invoke-AutoLogisticFit obs | Get-ModelPrediction -Count 10 } ConflictingParameters '-Count', '-NewData'
    }

    It 'keeps a warning about the file in the fit and its report, and writes it once' {
        Set-Content "$TestDrive/coded.csv" 'depth,z', '1,2', '2,3', '-9999,5', '4,4'
        $fit = Invoke-GlmFit 'z ~ depth' -Data "$TestDrive/coded.csv" -WarningVariable written 3>$null
        $written | Should -HaveCount 1
        $fit.Warnings | Should -BeLike '*-MissingValue -9999*'
        $fit | Export-SpatialReport "$TestDrive/coded.html" -PassThru | Should -FileContentMatch 'MissingValue -9999'
    }

    It 'warns of an offset that lacks its logarithm' {
        (Import-SpatialData -Example lip-cancer | Invoke-GlmFit 'observed ~ offset(expected)' -Family Poisson 3>$null).Warnings -like '*offset(log(expected))*' | Should -HaveCount 1
    }

    It 'takes a row of a ranking for its fit' {
        $best = Import-SpatialData -Example red-deer | Invoke-AutoLogisticFit 'obs ~ 1', 'obs ~ pine' | Compare-SpatialFit | Select-Object -First 1
        ($best | Invoke-ModelBootstrap -Count 2 -Seed 1 3>$null).Formula | Should -Be $best.Formula
        ($best | Invoke-CrossValidation -Blocks 2).Neighbourhood | Should -Be $best.Neighbourhood
        ($best | Invoke-ModelSimulation -Seed 1).SiteCount | Should -Be 1277
        $test = @{ Permutations = 9; Seed = 1 }
        ($best | Test-SpatialAutocorrelation @test).MoranI | Should -Be (Test-SpatialAutocorrelation -Fit $best.Fit @test).MoranI
        (Test-SpatialAutocorrelation -Fit $best @test).MoranI | Should -BeOfType ([double])
    }

    It 'takes a column alone for a formula with no terms' {
        $meuse = Import-SpatialData -Example meuse
        ($meuse | Get-Variogram zinc).Semivariance | Should -Be ($meuse | Get-Variogram 'zinc ~ 1').Semivariance
    }

    It 'gives the file of every Export cmdlet with -PassThru' {
        (Get-Command Export-* -Module AutoModels -CommandType Cmdlet).Where{ -not $_.Parameters.ContainsKey('PassThru') } | Should -BeNullOrEmpty
        (New-SpatialGrid 3 | Export-SpatialData "$TestDrive/grid.csv" -PassThru).Name | Should -Be grid.csv
        (New-SpatialGrid 3 | New-NeighbourhoodWeight | Export-NeighbourhoodWeight "$TestDrive/grid.gal" -PassThru).Name | Should -Be grid.gal
    }
}
