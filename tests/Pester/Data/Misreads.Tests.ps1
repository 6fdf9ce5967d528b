BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"

    function Import-Text([string[]] $Line, [string] $Layout = 'Table') {
        Set-Content "$TestDrive/v.csv" $Line
        Import-SpatialData "$TestDrive/v.csv" -Layout $Layout -WarningAction Ignore
    }

    function Join-Site($Table) { ($Table | Get-SpatialSite -WarningAction Ignore | ForEach-Object { "$($_.x) $($_.y) $($_.v)" }) -join '; ' }
}

Describe 'A map with empty cells round it' {
    It 'keeps its labels with <Name>' -ForEach @(
        @{ Name = 'an empty column to the right'; Line = ',10,20,', '200,1,2,', '100,3,4,' }
        @{ Name = 'an empty row below'; Line = ',10,20', '200,1,2', '100,3,4', ',,' }
        @{ Name = 'an empty row above and column to the left'; Line = ',,,', ',,10,20', ',200,1,2', ',100,3,4' }
    ) {
        $map = Import-Text $Line Matrix
        Join-Site $map | Should -Be '10 200 1; 20 200 2; 10 100 3; 20 100 4'
        $map.Warnings | Should -BeNullOrEmpty
    }

    It 'keeps names over its columns' { Join-Site (Import-Text 'a,b,', '1,2,', '3,4,' Matrix) | Should -Be '0 1 1; 1 1 2; 0 0 3; 1 0 4' }

    It 'says when empty rows at the bottom move it' {
        $map = Import-Text '1,0', ',', '0,1', ',', ',' Matrix
        Join-Site $map | Should -Be '0 4 1; 1 4 0; 0 2 0; 1 2 1'
        $map.Warnings | Should -BeLike '*line 4*y is 2 on line 3*Delete*'
    }

    It 'refuses a short first row that is no row of labels' { Assert-Refusal { Import-Text '1,2', '0,0,1', '0,1,1', '0,1,0' Matrix } RaggedRow 'Line 1' }

    It 'doubts labels that do not step evenly' { (Import-Text ',1,2,4', '1,1,0,1', '2,0,1,1' Matrix).Warnings | Should -BeLike '*look like labels*' }
}

Describe 'A table that could be misread' {
    It 'loses its rows of totals and means' {
        $table = Import-Text 'id,x,y,v', 'a,1,1,2', 'b,2,1,3', 'c,3,1,4', 'Total,6,3,9', ',,,', 'Mean,2,1,3'
        $table.GetColumn('id') | Should -Be a, b, c
        $table.Warnings | Should -HaveCount 2
    }

    It 'gets a warning for <Name>' -ForEach @(
        @{ Name = 'a list that passes for a decimal comma'; Line = 'x,y,visits', '12.345,1,"1,2"', '12.355,1,1'; Pattern = '*12.345*-Culture en-GB*' }
        @{ Name = 'decimal commas between commas'; Line = 'id,x,y,v', '1,5,1,2,5', '2,6,1,3,5', '3,7,1,4,5'; Pattern = '*one name short*' }
        @{ Name = 'row numbers called X beside a response called y'; Line = 'X,lon,lat,y', '1,10.5,50.5,0', '2,11.5,50.5,1'; Pattern = '*row numbers*-X*' }
    ) {
        (Import-Text $Line).Warnings | Should -BeLike $Pattern
    }

    It 'does not make a factor of percentages' {
        Assert-Refusal { Import-Text 'n,v', '1,5%', '3,10%', '2,5%', '7,10%' | Invoke-GlmFit 'n ~ v' } NotNumeric '5%', 'line 2'
    }

    It 'does not take a failed formula in a workbook for a missing value' {
        Copy-Item "$Root/tests/data/plots.xlsx" $TestDrive
        $book = [IO.Compression.ZipFile]::Open("$TestDrive/plots.xlsx", 'Update')
        $sheet = $book.GetEntry('xl/worksheets/sheet1.xml').Open()
        $bytes = [Text.Encoding]::UTF8.GetBytes([IO.StreamReader]::new($sheet).ReadToEnd().Replace('#N/A', '#DIV/0!'))
        $sheet.Position = 0
        $sheet.Write($bytes, 0, $bytes.Length)
        $sheet.Dispose()
        $book.Dispose()

        Assert-Refusal { Import-SpatialData "$TestDrive/plots.xlsx" | Invoke-GlmFit 'depth ~ x' } NotNumeric '#DIV/0!', 'line 3'
        (Import-SpatialData "$TestDrive/plots.xlsx" -MissingValue '#DIV/0!').GetColumn('depth')[0, 1] | Should -Be 1.234, $null
    }
}
