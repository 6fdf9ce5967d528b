BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    . "$PSScriptRoot/WorkbookSetup.ps1"

    function Import-Text([string[]] $Line, [string] $Name = 'v.txt', [hashtable] $With = @{}) {
        Set-Content "$TestDrive/$Name" $Line
        Import-SpatialData "$TestDrive/$Name" -WarningAction Ignore @With
    }
}

Describe 'Delimited text' {
    It 'has three rows despite <Name>' -ForEach @(
        @{ Name = 'an open quote in a first comment'; Line = '# note,"open', 'x,y,v', '0,0,1', '1,0,2', '2,0,3' }
        @{ Name = 'quotes in two comments'; Line = 'x y v', '0 0 1', '# a "remark', '1 0 2', '# that ends"', '2 0 3' }
        @{ Name = 'a row that is commented out'; Line = 'x,y,v', '0,0,1', '#5,0,9', '1,0,2', '2,0,3' }
        @{ Name = 'a comment after a row'; Line = 'x y v', '0 0 1', '1 0 2 # by the road', '2 0 3' }
        @{ Name = 'spaces mixed with tabs'; Line = '  x    y  v', "  0   .5`t1", "  1   .5`t2", "  2   .5`t3" }
        @{ Name = 'loose quotes between tabs'; Line = "place`tv", "`"Old Mill pond`t1", "`"A`" field`t2", "post 4`"`t3" }
        @{ Name = 'a row of dashes for units'; Line = 'x,y,a,b,v', '-,-,,,', '0,0,1,1,1', '1,0,1,1,2', '2,0,1,1,3' }
    ) {
        (Import-Text $Line).GetColumn('v') | Should -Be 1, 2, 3
    }

    It 'keeps loose quotes between tabs as text, and still takes off those that enclose a cell' {
        (Import-Text "place`tv", "`"Old Mill pond`t1", "`"a `"`"b`"`"`"`t2").GetColumn('place') | Should -Be '"Old Mill pond', 'a "b"'
        (Import-Text "v`tplace", "1`t`"two", "lines`"", "2`t`"a`tb`"").SiteCount | Should -Be 2
    }

    It 'gets a warning for <Name>' -ForEach @(
        @{ Name = 'a quote that swallows rows'; Says = 'line 2*looks like rows'; Line = 'id,place,v', '1,"Old Mill,1', '2,Field,2', '3,post 4",3', '4,Fen,4' }
        @{ Name = 'one name among others that starts with #'; Says = 'Line 3*#'; Line = 'name,v', 'a,1', '#b,2', 'c,3', 'd,4' }
        @{ Name = 'X and Y beside lon and lat'; Says = "'X' and 'Y'*'lon'"; Line = 'X,lon,lat,Y', '1,-2.3,55.1,9', '2,-3.7,56.9,15', '3,-3.2,57.4,2', '4,-3.5,55.1,7', '5,-2.1,57.0,8', '6,-3.0,56.0,30' }
        @{ Name = 'x and y that equal lon and lat'; Says = 'the same as*-Geographic'; Line = 'lat,lon,x,y', '41.5,-81.4,-81.4,41.5', '40.7,-83.5,-83.5,40.7' }
        @{ Name = 'x and y that look like degrees'; Says = 'look like longitude'; Line = 'x,y', '-81.48,41.55', '-83.55,40.71', '-82.23,41.88', '-81.53,41.86', '-82.9,40.2' }
        @{ Name = 'a site far from all others'; Says = "'x'*line 14*far"; Line = @('x,y') + (1..12).ForEach{ "$_,0" } + '130000,0' }
        @{ Name = 'a fill value'; Says = '1E+20*line 3'; Line = 'v', '1.5', '1e20', '2.5' }
    ) {
        (Import-Text $Line).Warnings | Should -BeLike "*$Says*"
    }

    It 'gets none for x and y that are lon and lat projected, or a plot of its own' {
        (Import-Text 'x,y,lon,lat', '0,0,10,50', '7100,0,10.1,50', '0,11100,10,50.1', '7100,11100,10.1,50.1', '3600,5500,10.05,50.05').Warnings | Should -BeNullOrEmpty
        (Import-Text 'x,y', '0.31,7.7', '48.2,1.4', '22.9,30.1', '9.6,41.8', '35.3,12.2').Warnings | Should -BeNullOrEmpty
    }

    It 'doubts a lattice in degrees only when a distance reaches across it' {
        $cells = Import-Text (@('x,y') + (0..8).ForEach{ "10.$($_ % 3 + 1),50.$([Math]::Floor($_ / 3) + 1)" })
        $cells.Warnings | Should -BeNullOrEmpty
        ($cells | New-NeighbourhoodWeight -Distance 30 -WarningAction Ignore).Warnings | Should -BeLike '*-Geographic*'
    }

    It 'says that <Other> may be <Usual>' -ForEach @(
        @{ Usual = 'orchard'; Other = 'Orchard' }, @{ Usual = 'meadow'; Other = 'meadow.' }, @{ Usual = 'wet moor'; Other = 'wet_moor' }
        @{ Usual = 'forêt'; Other = 'foret' }, @{ Usual = 'orchard'; Other = 'orchrad' }, @{ Usual = 'F'; Other = 'f' }
    ) {
        (Import-Text (@('n,use') + @("1,$Usual") * 6 + "1,$Other")).Warnings | Should -BeLike "*'$Other' (line 8*'$Usual'*"
    }

    It 'does not doubt the levels <_>' -ForEach 'Zambia/Gambia', 'A+/A-', 'Zone I/Zone II', 'plot1/plot11', 'under <5/under >5' {
        $usual, $other = $_.Split('/')
        (Import-Text (@('n,use') + @("1,$usual") * 6 + "1,$other")).Warnings | Should -BeNullOrEmpty
    }
}

Describe 'An ESRI ASCII grid' {
    BeforeAll { $size = 'ncols 3', 'nrows 1', 'xllcorner 10', 'yllcorner 50', 'cellsize 1' }

    It 'has no data where <Code> is printed as <Cell>' -ForEach @(
        @{ Code = '-9999.8999999999996362'; Cell = '-9999.900390625' }, @{ Code = '1e20'; Cell = '100000002004087734272' }
        @{ Code = '-nan'; Cell = '-nan' }, @{ Code = '-1.#QNAN'; Cell = '-1.#QNAN' }, @{ Code = '-9999'; Cell = '-nan(ind)' }, @{ Code = '-inf'; Cell = '-inf' }
    ) {
        $grid = Import-Text ($size + "NODATA_value $Code" + "1.5 $Cell 2") g.asc
        $grid.GetColumn('g') | Should -Be 1.5, 2
        $grid.Warnings | Should -BeNullOrEmpty
    }

    It 'keeps a whole number next to the code' {
        (Import-Text ($size + 'NODATA_value 2147483647' + '2147483646 2147483647 2') g.asc).SiteCount | Should -Be 2
    }

    It 'says when infinite cells are left out' { (Import-Text ($size + '1 -inf 2') g.asc).Warnings | Should -BeLike '*1 infinite cell*line 6*' }

    It 'takes its keys in any order, and words but not numbers after its cells' {
        (Import-Text ($size[4..0] + '1 2 3' + 'NOTES') g.asc).SiteCount | Should -Be 3
        Assert-Refusal { Import-Text ($size + '1 2 3 4') g.asc } InvalidGrid 'more than'
    }

    It "is in degrees by a .PRJ in Arc/Info's form" {
        Set-Content "$TestDrive/UP.PRJ" 'Projection GEOGRAPHIC', 'Datum WGS84', 'Units DD'
        (Import-Text ($size + '1 2 3') UP.ASC).IsGeographic | Should -BeTrue
    }

    It 'is written with a decimal point if a value would overflow an integer' {
        'x,y,v', '0,0,3000000000', '1,0,2' | ConvertFrom-Csv | Export-SpatialData "$TestDrive/big.asc"
        (Get-Content "$TestDrive/big.asc")[-1] | Should -Be '3000000000.0 2.0'
    }

    It 'takes an old .prj away with the old grid, and warns of oblong cells' {
        'lon,lat,v', '0,0,1', '1,0,2' | ConvertFrom-Csv | Export-SpatialData "$TestDrive/map.asc"
        (Import-SpatialData "$TestDrive/map.asc").IsGeographic | Should -BeTrue
        'x,y,v', '0,0,1', '10,0,2', '0,5,3' | ConvertFrom-Csv | Export-SpatialData "$TestDrive/map.asc" -WarningVariable said 3>$null
        "$TestDrive/map.prj" | Should -Not -Exist
        $said | Should -BeLike '*dx and dy*'
    }
}

Describe 'A workbook' {
    BeforeAll {
        # The column v holds the given cells, from row 2.
        function Import-Cell([string[]] $Cell, [string] $Rows = '', [string] $After = '', [string] $Settings = '') {
            $body = for ($i = 0; $i -lt $Cell.Count; $i++) { "<row><c><v>$i</v></c>$($Cell[$i])</row>" }
            $header = "<row><c t='str'><v>n</v></c><c t='str'><v>v</v></c></row>"
            Save-Workbook "$TestDrive/b.xlsx" @{ S = "<sheetData>$header$(-join $body)$Rows</sheetData>$After" } $Settings
            Import-SpatialData "$TestDrive/b.xlsx" -WarningAction Ignore
        }

        $one = '<c><v>1</v></c>'
    }

    It 'keeps text that has a date format, and counts dates from 1900 or 1904' {
        $cells = "<c s='1' t='inlineStr'><is><t>03/04/2020</t></is></c>", "<c s='1'><v>43922</v></c>", "<c s='2'><v>43922.75</v></c>"
        (Import-Cell $cells).GetColumn('v') | Should -Be '03/04/2020', '2020-04-01', '2020-04-01 18:00:00'
        (Import-Cell $cells[1] -Settings "<workbookPr date1904='1'/>").GetColumn('v') | Should -Be '2024-04-02'
    }

    It 'takes any error but #N/A for a stray word' {
        (Import-Cell $one, "<c t='e'><v>#SPILL!</v></c>", "<c t='e'><v>#N/A</v></c>").GetColumn('v') | Should -Be '1', '#SPILL!', $null
    }

    It 'fills merged cells, and says so' {
        $table = Import-Cell '<c><v>7</v></c>', '<c/>', $one -After "<mergeCells><mergeCell ref='B2:B3'/></mergeCells>"
        $table.GetColumn('v') | Should -Be 7, 7, 1
        $table.Warnings | Should -BeLike '*merged*B2*'
    }

    It 'says which formula has no saved value' { (Import-Cell $one, '<c><f>A2+1</f></c>').Warnings | Should -BeLike '*B3*no saved value*' }

    It 'leaves out a stray cell at <_>, and names it' -ForEach 'XFD9', 'A1048576', 'XFD1048576' {
        $table = Import-Cell $one, $one, $one -Rows "<row r='$($_ -replace '\D')'><c r='$_'><v>1</v></c></row>"
        $table.SiteCount, $table.ColumnNames.Count | Should -Be 3, 2
        $table.Warnings | Should -BeLike "*$_*"
    }
}

Describe 'A file of neighbours' {
    BeforeAll {
        # The rows form a chain. The values are powers of ten, so each sum spells out a site's neighbours.
        function Get-Sum([string] $Name, [string[]] $Line, [string[]] $Ids, [hashtable] $With = @{}) {
            $table = 0..2 | ForEach-Object { [pscustomobject]@{ id = $Ids[$_]; v = [Math]::Pow(10, $_) } } | ConvertTo-SpatialData
            Set-Content "$TestDrive/$Name" $Line
            $weights = Import-NeighbourhoodWeight "$TestDrive/$Name" -Data $table -WarningAction Ignore @With
            @(($table | Get-Autocovariate v -Neighbourhood $weights -WarningAction Ignore).Autocovariate -join ' ') + $weights.Warnings
        }

        $gal = '3', '1 1', '2', '2 2', '1 3', '3 1', '2'
    }

    It 'has the positions of rows in <Name>' -ForEach @(
        @{ Name = 'spdep.gal'; Line = '3', '1 1', '2', '2 2', '1 3', '3 1', '2' }
        @{ Name = 'pysal.gal'; Line = '3', '0 1', '1', '1 2', '0 2', '2 1', '1' }
        @{ Name = 'spdep.gwt'; Line = '0 3 unknown unknown', '1 2 1', '2 1 1 # a note', '#1 3 1', '2 3 1', '3 2 1' }
        @{ Name = 'inla.adj'; Line = '3', '1 1 2', '2 2 1 3', '3 1 2' }
    ) {
        Get-Sum $Name $Line c, a, b | Should -Be '10 101 10'
    }

    It 'says when the same numbers are also ids, and takes them for ids with -Id' {
        $sum, $warning = Get-Sum w.gal $gal 2, 1, 3
        $sum | Should -Be '10 101 10'
        $warning | Should -BeLike '*positions*-Id id*'
        Get-Sum w.gal $gal 2, 1, 3 @{ Id = 'id' } | Should -Be '110 1 1'
        Get-Sum w.gal $gal 1, 2, 3 | Should -Be '10 101 10'
    }

    It 'says so too when it meets its table only later' {
        Set-Content "$TestDrive/late.gal" $gal
        $table = 'id,v', '2,1', '1,10', '3,100' | ConvertFrom-Csv | ConvertTo-SpatialData
        ($table | New-NeighbourhoodWeight -Neighbourhood (Import-NeighbourhoodWeight "$TestDrive/late.gal") -WarningAction Ignore).Warnings | Should -BeLike '*positions*'
    }

    It 'links sites at a distance of 0, under a header that starts with any number' {
        Get-Sum w.gwt '1 3 map id', 'a b 0', 'b a 0', 'b c 5', 'c b 5' a, b, c @{ Binary = $true } | Should -Be '10 101 10'
    }
}

Describe 'An extreme value' {
    BeforeAll { $square = @('x,y,a,z') + @(foreach ($x in 0..5) { foreach ($y in 0..5) { "$x,$y,$(($x * 7 + $y * 3) % 11),$(($x * $y + $x) % 13)" } }) }

    It 'of <_> for a coordinate links no other sites, and is named' -ForEach '1e15', '-1e20', '9.96921e36' {
        $table = Import-Text ($square + "$_,3,1,2")

        # A 6 by 6 square has 2 × 6 × 5 pairs that share a side.
        ($table | New-NeighbourhoodWeight -Distance 1 -WarningAction Ignore).LinkCount | Should -Be 120
        Assert-Refusal { $table | Invoke-AutoNormalFit 'z ~ a' } OffLattice 'line 38'
    }

    It 'is not called an exact fit' {
        Assert-Refusal { Import-Text ($square + '6,3,1,1e200') | Invoke-GlmFit 'z ~ a' -Family Gaussian } ExtremeValue "'z'", 'line 38'
    }
}

Describe 'Hexagons' {
    It 'that are turned by <_> degrees refuse a template, and name a distance that links each to six' -ForEach 0, 20 {
        $turn = [Numerics.Complex]::FromPolarCoordinates(1, $_ * [Math]::PI / 180)
        $cells = foreach ($row in 0..6) {
            foreach ($column in 0..6) {
                $centre = $turn * [Numerics.Complex]::new(100 * $column + 50 * ($row % 2), 50 * [Math]::Sqrt(3) * $row)
                [pscustomobject]@{ x = $centre.Real; y = $centre.Imaginary; one = 1 }
            }
        }

        $refusal = $cells | New-NeighbourhoodWeight -Neighbourhood (New-NeighbourhoodTemplate -Order 2) 2>&1
        "$refusal" -match 'hexagons 100 apart.*-Distance (\d+)' | Should -BeTrue -Because $refusal
        $weights = $cells | New-NeighbourhoodWeight -Distance $Matches[1]
        (($cells | Get-Autocovariate one -Neighbourhood $weights).Autocovariate | Measure-Object -Maximum).Maximum | Should -Be 6
    }
}

Describe 'Running out of memory' {
    It 'is an error that says what to lower, and the batch goes on' {
        $env:DOTNET_GCHeapHardLimit = '0x10000000'
        try {
            $said = Invoke-FreshShell @"
Import-Module $(ConvertTo-Literal $Manifest); `$ErrorActionPreference = 'Continue'
(New-SpatialGrid 150), (New-SpatialGrid 5) | New-NeighbourhoodWeight -Neighbourhood (New-NeighbourhoodTemplate -Radius 30) 2>&1 |
    ForEach-Object { `$_.SiteCount ?? "`$(`$_.FullyQualifiedErrorId) `$_" }
New-SpatialGrid 6000 2>&1 | ForEach-Object { "`$(`$_.FullyQualifiedErrorId) `$_" }
exit 0
"@
        }
        finally { Remove-Item Env:DOTNET_GCHeapHardLimit }

        $said[0] | Should -BeLike 'OutOfMemory,*would need about*smaller neighbourhood*'
        $said[1] | Should -Be 25
        $said[2] | Should -BeLike 'OutOfMemory,*268 MB*fewer sites*'
    }
}
