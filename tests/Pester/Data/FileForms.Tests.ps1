BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $lines = Get-Content -LiteralPath "$Root/examples/data/red-deer.csv"
    $header, $body = $lines[0], $lines[1..($lines.Count - 1)]
    $deer = Import-SpatialData -Example red-deer
    $queen = New-NeighbourhoodTemplate -Order 2
    $reference = Get-Reference deer-order2

    function Assert-DeerFit($Data) { Assert-Coefficient (Invoke-AutoLogisticFit $FullDeerFormula -Data $Data -Neighbourhood $queen) $reference }

    function Save-Text([string[]] $Line, [string] $Name = 'deer.csv', [Text.Encoding] $Encoding = [Text.UTF8Encoding]::new($false), [string] $NewLine = "`n") {
        [IO.File]::WriteAllText("$TestDrive/$Name", ($Line -join $NewLine) + $NewLine, $Encoding)
        "$TestDrive/$Name"
    }

    # The census with other coordinates in front, from a format that takes the two scaled steps.
    function Add-Coordinate([string] $Names, [string] $Format, [double] $Step, [double] $Left, [double] $Bottom) {
        "$Names,$header"
        foreach ($line in $body) {
            $east, $north, $null = $line.Split(',')
            [string]::Format([cultureinfo]::InvariantCulture, $Format, $Left + $Step * $east, $Bottom + $Step * $north) + ",$line"
        }
    }

    # One column of the census as the rows of a map, from the north.
    function Get-MapRow([int] $Field, [string] $Separator, [string] $Empty) {
        $cells = @{}
        foreach ($line in $body) { $values = $line.Split(','); $cells["$($values[0]) $($values[1])"] = $values[$Field] }
        foreach ($north in 830..750) { @(foreach ($east in 280..380) { $cells["$east $north"] ?? $Empty }) -join $Separator }
    }
}

Describe 'A file as people save it gives the fit of the clean file' {
    It '<Name>' -ForEach @(
        @{ Name = 'semicolons and decimal commas'; Make = { $lines -replace ',', ';' -replace '\.', ',' } }
        @{ Name = 'tabs'; Make = { $lines -replace ',', "`t" } }
        @{ Name = 'runs of spaces'; Make = { $lines -replace '^|,', '   ' } }
        @{ Name = 'a sep= line'; Make = { 'sep=;'; $lines -replace ',', ';' } }
        @{ Name = 'quoted numbers with decimal commas'; Make = { $lines -replace '[^,]+', '"$0"' -replace '\.', ',' } }
        @{ Name = 'thousands separators'; Make = { "x,y,$header"; $body -replace '^(\d+),(\d+)', '"$1,500","6,$2,500",$0' } }
        @{ Name = 'exponents'; Make = { $header; $body -replace '^(\d+),', '${1}000E-3,' } }
        @{ Name = 'a Unicode minus'; Make = { "x,y,$header"; $body -replace '^(\d+),(\d+)', "`u{2212}`$1,`$2,`$0" } }
        @{ Name = 'spaces round cells and names'; Make = { $lines -replace '[^,]+', ' $0  ' } }
        @{ Name = 'a title, comments and a #TYPE line'; Make = { '#TYPE Deer'; 'Red deer, Grampians,,,,'; ''; '# checked'; $header; '# west'; $body } }
        @{ Name = 'blank rows, bare separators and empty columns'; Make = { $lines[0..9] -replace '$', ',,'; ''; ',,,,,,,'; $lines[10..1277] -replace '$', ',,'; ',,,,,,,' } }
        @{ Name = 'an unnamed column of row names'; Make = { '"",' + $header; 1..1277 | ForEach-Object { """$_""," + $lines[$_] } } }
        @{ Name = 'a header one field short'; Make = { $header -replace ',', ' '; 1..1277 | ForEach-Object { "$_ " + $lines[$_] -replace ',', ' ' } } }
        @{ Name = 'names in capitals'; Make = { $header.ToUpperInvariant(); $body } }
        @{ Name = 'easting and northing'; Make = { Add-Coordinate 'Easting,Northing' '{0},{1}' 1 0 0 } }
        @{ Name = 'TRUE and FALSE'; Make = { $lines -replace ',1$', ',TRUE' -replace ',0$', ',FALSE' } }
        @{ Name = 'Y and N'; Make = { $lines -replace ',1$', ',Y' -replace ',0$', ',N' } }
        @{ Name = 'yes and no'; Make = { $lines -replace ',1$', ',Yes' -replace ',0$', ',no' } }
        @{ Name = 'present and absent'; Make = { $lines -replace ',1$', ',present' -replace ',0$', ',absent' } }
        @{ Name = 'steps of 0.2'; Make = { Add-Coordinate 'x,y' '{0:F1},{1:F1}' 0.2 -70 0 } }
        @{ Name = '1/120 of a degree to four places'; Make = { Add-Coordinate 'x,y' '{0:F4},{1:F4}' (1 / 120) -6 50 } }
        @{ Name = 'UTM metres'; Make = { Add-Coordinate 'x,y' '{0},{1}' 30 500015 6300015 } }
    ) {
        $table = Import-SpatialData (Save-Text (& $Make)) -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
        Assert-DeerFit $table
    }

    It '<Name>' -ForEach @(
        @{ Name = 'UTF-8 with a mark, and CRLF'; Page = 65001; NewLine = "`r`n"; Word = 'лес 森' }
        @{ Name = 'UTF-16'; Page = 1200; NewLine = "`r`n"; Word = 'лес 森' }
        @{ Name = 'Windows-1252, and CR'; Page = 1252; NewLine = "`r"; Word = 'forêt €' }
    ) {
        $table = Import-SpatialData (Save-Text (@("$header,$Word") + ($body -replace '$', ",$Word")) -Encoding ([Text.Encoding]::GetEncoding($Page)) -NewLine $NewLine)
        $table.GetColumn($Word)[-1] | Should -BeExactly $Word
        Assert-DeerFit $table
    }

    It 'a row of units and a row of totals, with a warning for each' {
        $table = Import-SpatialData (Save-Text (@($header, 'km,km,m,ha,ha,') + $body + 'Total,,1,2,3,190')) -WarningAction Ignore
        $table.Warnings -join ' ' | Should -BeLike 'Line 2*units*Line 1280*totals*'
        Assert-DeerFit $table
    }

    It 'no header, with -Header' { Assert-DeerFit (Import-SpatialData (Save-Text $body) -Header $header.Split(',')) }

    It 'rows from Import-Csv' {
        $path = Save-Text ($lines -replace ',1$', ',yes' -replace ',0$', ',no' -replace ',', ';' -replace '\.', ',')
        Assert-DeerFit (Import-Csv $path -Delimiter ';' | ConvertTo-SpatialData)
    }

    It 'a sheet of a workbook' {
        Assert-DeerFit (Import-SpatialData "$Root/tests/data/red-deer.xlsx" -Sheet Census)
        (Import-SpatialData "$Root/tests/data/red-deer.xlsx" -WarningAction Ignore).Warnings | Should -BeLike '*census*-Sheet*'
        Assert-Refusal { Import-SpatialData "$Root/tests/data/red-deer.xlsx" -Sheet censsus } UnknownSheet "'census'"
    }

    It 'ESRI grids with corner and centre origins' {
        $layers = foreach ($field in 2..5) {
            $origin = $field % 2 ? ('xllcorner 279.5', 'yllcorner 749.5') : ('XLLCENTER 280', 'YLLCENTER 750')
            Save-Text (@('ncols 101', 'nrows 81') + $origin + 'cellsize 1' + 'NODATA_value -9999' + (Get-MapRow $field ' ' -9999)) "$($header.Split(',')[$field]).asc"
        }
        Assert-DeerFit (Import-SpatialData $layers | Join-SpatialData | Get-SpatialSite | Select-Object *, @{ n = 'east'; e = 'x' }, @{ n = 'north'; e = 'y' } | ConvertTo-SpatialData -X x -Y y)
    }

    It 'matrices' {
        $layers = foreach ($field in 0..5) { Save-Text (Get-MapRow $field ',' '') "$($header.Split(',')[$field]).csv" }
        $table = Import-SpatialData $layers -Layout Matrix -WarningAction Ignore | Join-SpatialData
        Assert-DeerFit $table
        $site = $table | Get-SpatialSite | Select-Object -First 1
        $site.x, $site.y | Should -Be ($site.east - 280), ($site.north - 750)
        (Import-SpatialData $layers[0] -Layout Matrix -KeepEmptyCells -WarningAction Ignore).SiteCount | Should -Be (101 * 81)
    }
}

Describe 'What is read, and what is said about it' {
    It 'reads every spelling of a missing value' {
        $path = Save-Text 'x,v', '1,', '2,NA', '3,NaN', '4,N/A', '5,NULL', '6,#N/A', '7,.', '8,none', '9,-9999', '10,2.5'
        (Import-SpatialData $path -MissingValue none, -9999).GetColumn('v') | Should -Be (@($null) * 9 + 2.5)
        (Import-SpatialData $path -MissingValue none -WarningAction Ignore).Warnings | Should -BeLike '*line 10*-MissingValue -9999*'
    }

    It 'gives the line of a stray word only when a model uses its column' {
        $changed = $lines.Clone()
        $changed[40] = $changed[40] -replace '^(\d+,\d+),[^,]+', '$1,high'
        $table = Import-SpatialData (Save-Text $changed)
        Assert-Refusal { $table | Invoke-AutoLogisticFit 'obs ~ alt' } NotNumeric 'line 41', "'high'"
        ($table | Invoke-AutoLogisticFit 'obs ~ pine').Converged | Should -BeTrue
    }

    It 'takes <X> and <Y> from <Names>' -ForEach @(
        @{ Names = 'row,col,lat,lon,north,east,Y,X'; X = 'X'; Y = 'Y' }
        @{ Names = 'row,col,lat,lon,north,east,a,x'; X = 'east'; Y = 'north' }
        @{ Names = 'row,col,Latitude,Longitude,a,b,c,d'; X = 'Longitude'; Y = 'Latitude' }
        @{ Names = 'row,col,a,b,c,d,e,f'; X = 'col'; Y = 'row' }
    ) {
        $table = Import-SpatialData (Save-Text $Names, '1,2,3,4,5,6,7,8')
        $table.XColumn, $table.YColumn | Should -BeExactly $X, $Y
        $table | Out-String | Should -BeLike "*Coordinates*$X, $Y*"
    }

    It 'tells what it detected' {
        $notes = Import-SpatialData (Save-Text 'Title', 'x;y;v', '1;2;0,5' -Encoding ([Text.Encoding]::Unicode)) -Verbose 4>&1 | Out-String
        $notes | Should -BeLike '*utf-16*semicolons*line 2*comma*'
    }

    It 'names -Culture for an ambiguous number, and obeys it' {
        $path = Save-Text 'x;v', '1;1,250', '2;3,500'
        Assert-Refusal { Import-SpatialData $path } AmbiguousNumber 'line 2', '-Culture'
        (Import-SpatialData $path -Culture de-DE).GetColumn('v') | Should -Be 1.25, 3.5
        (Import-Csv $path -Delimiter ';' | ConvertTo-SpatialData -Culture en-GB).GetColumn('v') | Should -Be 1250, 3500
    }

    It 'warns of another code page, and obeys -Encoding' {
        $path = Save-Text 'x,wood', '1,сосна' -Encoding ([Text.Encoding]::GetEncoding(1251))
        (Import-SpatialData $path -WarningAction Ignore).Warnings | Should -BeLike '*-Encoding*'
        (Import-SpatialData $path -Encoding windows-1251).GetColumn('wood') | Should -Be 'сосна'
    }

    It 'types the cells of a workbook' {
        $sites = Import-SpatialData "$Root/tests/data/plots.xlsx" | Get-SpatialSite
        $sites[0].psobject.Properties.Value | Should -Be '01', 0, 0, 1.234, 0, '2020-05-01'
        $sites[1].depth | Should -BeNullOrEmpty
    }

    It 'says how to convert a binary file' {
        [IO.File]::WriteAllBytes("$TestDrive/dem.tif", [byte[]](0x49, 0x49, 0x2A, 0, 8, 0, 0, 0))
        Assert-Refusal { Import-SpatialData "$TestDrive/dem.tif" } UnsupportedFormat 'TIFF', 'gdal_translate'
    }

    It 'keeps ids, and the choice of -Planar, through rows and files' {
        $table = Import-SpatialData (Save-Text 'plot,lon,lat', '01,0,60', '1,1,60', '10,0,61', '11,1,61') -Id plot -Planar
        $kept = $table | Get-SpatialSite | Where-Object lat -GT 60 | ConvertTo-SpatialData
        $kept.IdColumn, $kept.IsGeographic | Should -Be 'plot', $false
        $kept.GetColumn('plot')[0] | Should -BeOfType string
        $table | Export-SpatialData "$TestDrive/plots.csv"
        (Import-SpatialData "$TestDrive/plots.csv").GetColumn('plot') -join ' ' | Should -BeExactly '01 1 10 11'
    }

    It 'keeps a role whose column makes way for a result' {
        $table = 'Autocovariate,x,y,v', 'a,0,0,1', 'b,1,0,0' | ConvertFrom-Csv | ConvertTo-SpatialData -Id Autocovariate
        ($table | Get-Autocovariate v -AsTable -WarningAction Ignore).IdColumn | Should -Be Autocovariate_1
    }

    It 'allows for latitude in a template, unless -Planar' {
        # At 60 degrees a cell of 1 by 0.5 degrees is square on the ground, so radius 1 reaches four neighbours.
        $path = Save-Text @('lon,lat'; foreach ($lat in '59.5', '60', '60.5') { foreach ($lon in 1..3) { "$lon,$lat" } })
        $circle = New-NeighbourhoodTemplate -Radius 1.01
        (Import-SpatialData $path | New-NeighbourhoodWeight -Neighbourhood $circle).LinkCount | Should -Be 24
        (Import-SpatialData $path -Planar | New-NeighbourhoodWeight -Neighbourhood $circle).LinkCount | Should -Be 30
        (Import-SpatialData $path | New-NeighbourhoodWeight -Distance 60).LinkCount | Should -Be 24
    }

    It 'imports <Name> as it is' -Skip:$NoExternalData -ForEach @(
        @{ Name = 'bei-terrain.csv'; Rows = 20301; Lattice = $true }
        @{ Name = 'bei-trees.csv'; Rows = 3604; Lattice = $false }
        @{ Name = 'canopy-mask.csv'; Rows = 400; Lattice = $true }
        @{ Name = 'endive.txt'; Rows = 2506; Lattice = $true }
        @{ Name = 'hydrocotyle.csv'; Rows = 2995; Lattice = $true }
        @{ Name = 'snouterdata.txt'; Rows = 1108; Lattice = $true }
        @{ Name = 'pepper.txt'; Rows = 800; Lattice = $true; Options = @{ X = 'quadrat'; Y = 'row' } }
    ) {
        $given = $_.Options ?? @{}
        $table = Import-SpatialData "$ExternalData/$Name" @given
        $table.SiteCount, $table.IsLattice, $table.Warnings.Count | Should -Be $Rows, $Lattice, 0
    }
}
