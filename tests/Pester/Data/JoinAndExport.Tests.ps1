BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $deer = Import-SpatialData -Example red-deer
    function New-Table([string[]] $Line) { $Line | ConvertFrom-Csv | ConvertTo-SpatialData }
}

Describe 'Join-SpatialData' {
    BeforeAll {
        $counts = New-Table 'id,cases', '01,5', '1,7', '2,9'
        $places = New-Table 'id,x,y', '3,30,0', '1,10,0', '01,20,0'
    }

    It 'joins by id, takes the coordinates, and reports both sides' {
        $joined = $counts | Join-SpatialData $places -WarningAction Ignore
        $joined.GetColumn('x') | Should -Be 20, 10, $null
        $joined.XColumn | Should -Be x
        $joined.Warnings -join ' ' | Should -BeLike '1 site*: 2.*missing*1 site*: 3.*-Keep All*'
    }

    It 'keeps the matched sites, or all' {
        ($counts | Join-SpatialData $places -Keep Matched -WarningAction Ignore).GetColumn('id') -join ' ' | Should -Be '01 1'
        $all = Join-SpatialData $counts, $places -Keep All -WarningAction Ignore
        $all.GetColumn('id') -join ' ' | Should -Be '01 1 2 3'
        $all.GetColumn('x') | Should -Be 20, 10, $null, 30
        $all.GetColumn('cases') | Should -Be 5, 7, 9, $null
    }

    It 'joins a lattice to a differently rounded copy, and scattered points exactly' {
        $rounded = New-Table 'x,y,a', '0.0083,0,1', '0.0167,0,2', '0.025,0,3'
        ($rounded | Join-SpatialData (New-Table 'x,y,b', '0.025,0,30', '0.01666667,0,20', '0.00833333,0,10')).GetColumn('b') | Should -Be 10, 20, 30
        $meuse = Import-SpatialData -Example meuse
        $metal = $meuse | Get-SpatialSite | Sort-Object zinc | Select-Object x, y, @{ n = 'metal'; e = 'zinc' }
        ($meuse | Join-SpatialData $metal).GetColumn('metal') | Should -Be $meuse.GetColumn('zinc')
    }

    It 'gives points the values of the cells that they fall in' {
        $raster = New-Table 'x,y,height', '0,0,1', '10,0,2', '0,10,3', '10,10,4'
        $points = New-Table 'x,y', '4.9,-5', '5,0', '1,12', '15,0'
        ($points | Join-SpatialData $raster -By Cell -WarningAction Ignore).GetColumn('height') | Should -Be 1, 2, 3, $null
        Assert-Refusal { $points | Join-SpatialData $raster } NothingMatched '-By Cell'
    }

    It 'keeps an equal column once, and renames a different one' {
        $joined = New-Table 'id,a,b', '1,5,6' | Join-SpatialData (New-Table 'id,a,b', '1,5,7') -WarningAction Ignore
        $joined.ColumnNames | Should -Be 'id', 'a', 'b', 'b_1'
    }

    It 'refuses to guess' {
        Assert-Refusal { $places | Join-SpatialData (New-Table 'id,x,y,v', '1,30,0,1', '3,10,0,2') } AmbiguousJoin '-By Id or -By Location'
        Assert-Refusal { $counts | Join-SpatialData (New-Table 'id,v', '1,1', '1,2') } DuplicateId 'row 1', 'row 2'
        Assert-Refusal { New-Table 'a', '1' | Join-SpatialData (New-Table 'b', '2') } NoId '-Id'
        Assert-Refusal { $counts | Join-SpatialData } NoData '-With'
    }
}

Describe 'Export-SpatialData' {
    It 'writes a grid that reads back equal, north first' {
        $deer | Export-SpatialData "$TestDrive/height.asc" -Column alt
        $joined = $deer | Join-SpatialData "$TestDrive/*.asc"
        $joined.Warnings | Should -BeNullOrEmpty
        $joined.GetColumn('height') -join ' ' | Should -Be ($deer.GetColumn('alt') -join ' ')
        New-Table 'x,y,v', '0,0,-9999', '2,0,2', '2,2,3' 3>$null | Export-SpatialData "$TestDrive/small.asc"
        (Get-Content "$TestDrive/small.asc") -join '|' | Should -Be 'ncols 2|nrows 2|xllcorner -1|yllcorner -1|cellsize 2|NODATA_value -99999|-99999 3|-9999 2'
        Assert-Refusal { $deer | Export-SpatialData "$TestDrive/all.asc" } NoColumn '-Column', "'alt'"
    }

    It 'neutralises formulas, leaves negative numbers alone, and reads both back' {
        New-Table '=name,v', '=SUM(A1),-1.5', '-a,-2', '@b,NA' | Export-SpatialData "$TestDrive/text.csv"
        Get-Content "$TestDrive/text.csv" | Should -Be "'=name,v", "'=SUM(A1),-1.5", "'-a,-2", "'@b,NA"
        (Import-SpatialData "$TestDrive/text.csv").GetColumn('=name') | Should -Be '=SUM(A1)', '-a', '@b'
    }

    It 'obeys -WhatIf, -NoClobber and -Force' {
        $path = "$TestDrive/kept.csv"
        $deer | Export-SpatialData $path -WhatIf
        $path | Should -Not -Exist
        Set-Content $path old
        Assert-Refusal { $deer | Export-SpatialData $path -NoClobber } FileExists
        Get-Content $path | Should -Be old
        (Get-Item $path).IsReadOnly = $true
        $deer | Export-SpatialData $path -Force
        (Get-Content $path) -join '|' | Should -Be ((Get-Content "$Root/examples/data/red-deer.csv") -join '|')
    }

    It 'refuses a second table for one file' { Assert-Refusal { $deer, $deer | Export-SpatialData "$TestDrive/two.csv" } UnexpectedInput 'second' }
}

Describe 'A join that leaves out a stray word' {
    It 'does not make a factor of its numbers, and says why' {
        $first = 'id,depth', 'a,1.5', 'b,deep', 'c,2.5' | ConvertFrom-Csv | ConvertTo-SpatialData
        $joined = $first | Join-SpatialData ('id,n', 'a,1', 'c,2' | ConvertFrom-Csv | ConvertTo-SpatialData) -Keep Matched -WarningAction Ignore
        Assert-Refusal { $joined | Invoke-GlmFit 'n ~ depth' } NotNumeric 'since been left out', '-MissingValue'
    }
}
