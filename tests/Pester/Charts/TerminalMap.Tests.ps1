BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $sample = Import-SpatialData -Example red-deer-sample
}

Describe 'Show-SpatialMap' {
    It 'draws north up, and tells present, absent, unsurveyed and outside apart' {
        $lines = 'x,y,obs', '0,0,1', '1,0,0', '2,0,NA', '0,1,0', '2,1,1' | ConvertFrom-Csv | Show-SpatialMap
        $lines[1..3] | Should -Be '..  ##', '##..??', '.. Absent (0)  ## Present (1)  ?? Not surveyed'
    }

    It 'gives each column of the deer grid a character in 79, merging only rows' {
        $lines = $sample | Show-SpatialMap obs -Width 79 -Height 21
        $sites = $sample | Get-SpatialSite
        $east, $north = ($sites | Measure-Object east -Minimum -Maximum), ($sites | Measure-Object north -Minimum -Maximum)
        ($lines[1..21] | Measure-Object Length -Maximum).Maximum | Should -Be ($east.Maximum - $east.Minimum + 1)
        foreach ($site in $sites | Where-Object obs -EQ 1) {
            $lines[21 - [Math]::Floor(($site.north - $north.Minimum) / 2)][$site.east - $east.Minimum] | Should -BeIn '#', '+'
        }
        $lines[0] | Should -BeLike '*blocks of up to 2 sites*'
        $lines.Count | Should -Be 23
    }

    It 'shows every cell when there is room' {
        $map = ($sample | Show-SpatialMap obs -Width 160 -Height 50 | Select-Object -Skip 1 -SkipLast 1) -join ''
        ($map -replace '[^#]').Length / 2 | Should -Be @($sample | Get-SpatialSite | Where-Object obs -EQ 1).Count
    }

    It 'fits <Example> into <Width> by <Height>, in plain characters' -ForEach @(
        @{ Example = 'red-deer'; Column = 'alt'; Width = 40; Height = 8 }
        @{ Example = 'meuse'; Column = 'zinc'; Width = 79; Height = 21 }
        @{ Example = 'meuse-grid'; Column = 'dist'; Width = 10; Height = 1 }
    ) {
        $lines = Import-SpatialData -Example $Example | Show-SpatialMap $Column -Width $Width -Height $Height
        $lines | Where-Object { $_.Length -gt $Width -or $_ -match '[^ -~]' } | Should -BeNullOrEmpty
        @($lines -notmatch '[a-z0-9]').Count | Should -BeIn (1..$Height)
    }

    It 'puts each value in the class that the legend names' {
        $lines = 'x,y,v', '0,0,0', '1,0,25', '2,0,45', '3,0,65', '4,0,100' | ConvertFrom-Csv | Show-SpatialMap
        $lines[1..2] | Should -Be '..::++**##', '.. 0 to 20  :: 20 to 40  ++ 40 to 60  ** 60 to 80  ## 80 to 100'
    }

    It 'shows the commonest category of a block' {
        $rows = 0..39 | ForEach-Object { [pscustomobject]@{ x = $_; y = 0; soil = $_ % 4 -eq 0 ? 'clay' : 'peat' } }
        ($rows | Show-SpatialMap -Width 10) | Should -Contain 'BBBBBBBBBB'
    }

    It 'passes no control character from the data to the terminal' {
        ([pscustomobject]@{ x = 0; y = 0; "a`e[2J" = "b`e[31m" } | Show-SpatialMap) -join '' | Should -Not -Match "`e"
    }

    It 'titles a fit by what it predicts, and says when it is not valid' {
        $deer = Import-SpatialData -Example red-deer
        $weights = $deer | New-NeighbourhoodWeight -Neighbourhood (New-NeighbourhoodTemplate -Order 2) -Scheme WeightedMean
        $lines = $deer | Invoke-AutoLogisticFit 'obs ~ pine' -Neighbourhood $weights -AllowInvalidWeights -WarningAction Ignore | Show-SpatialMap
        $lines[0] | Should -BeLike 'Probability of presence*'
        $lines[-1] | Should -Be 'NOT A VALID MODEL'
    }

    It 'names an unknown column, and a table with no coordinates' {
        Assert-Refusal { $sample | Show-SpatialMap ob } UnknownColumn "'obs'"
        Assert-Refusal { [pscustomobject]@{ a = 1 } | Show-SpatialMap } NoCoordinates
    }
}
