BeforeDiscovery { . "$PSScriptRoot/../TestSetup.ps1" }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    . "$PSScriptRoot/../Data/WorkbookSetup.ps1"
    $plainTraps = 'A 0 0', 'B 10 0'

    function Import-Study([string[]] $Captures, [string[]] $Traps = $plainTraps, [hashtable] $With = @{}) {
        Set-Content TestDrive:/captures.txt $Captures
        Set-Content TestDrive:/traps.txt $Traps
        $With.Detector ??= 'Count'
        Import-CaptureHistory TestDrive:/captures.txt TestDrive:/traps.txt -WarningAction Ignore @With
    }

    function Format-Row($Table) { ($Table | Get-SpatialSite | ForEach-Object { $_.psobject.Properties.Value -join ',' }) -join ' ' }
}

Describe "secr's files" {
    It 'have the session first under the comment <_>' -ForEach '# Grid ID Occasion Detector', '#"Session" "ID" "Occasion" "Detector"', '# Site Animal Day Net', '# an "open quote' {
        Format-Row (Import-Study $_, 'n 1 1 A', 's 1 1 B').Captures | Should -Be 'n,1,A,1,1 s,1,B,1,1'
    }

    It 'may have comments anywhere' {
        $history = Import-Study 'a 1 1 A # wet', '#a 1 2 A', '  # lost', 'a 2 2 B#lame' ('A 0 0 # by the "road', '#C 5 5', 'B 10 0')
        Format-Row $history.Captures | Should -Be '1,A,1,1 2,B,2,1'
        $history.TrapCount | Should -Be 2
    }

    It 'may be separated by <Name>' -ForEach @(
        @{ Name = 'commas'; Captures = '# Session ID Occasion Detector age', 'a,1,1,A,2 #y, z'; Traps = 'A,0,0,1,1 #x', 'B,10,0,1,1'; Trap = 'A' }
        @{ Name = 'tabs'; Captures = '# Session ID Occasion Detector age', "a`t1`t1`tA 1`t2"; Traps = "A 1`t0`t0`t11", "B 2`t10`t0`t11"; Trap = 'A 1' }
    ) {
        $history = Import-Study $Captures $Traps
        $history.Captures.GetColumn('trap') + $history.Captures.GetColumn('age') + $history.OccasionCount | Should -Be $Trap, 2, 2
    }

    It 'lose a row that is commented out under a header, but not names that start with #' {
        (Import-Study 'session,animal,trap', 'north,1,A', '#north,1,B', 'north,2,A').DetectionCount | Should -Be 2
        (Import-Study 'animal,note,trap', '1,seen # twice,Camera #2' 'trap,x,y', 'Camera #2,0,0').DetectionCount | Should -Be 1
        (Import-Study 'animal,trap', '#1,A', '#2,B').Captures.GetColumn('animal') | Should -Be '#1', '#2'
    }

    It 'give the usage <First> and <Second> as <Effort>' -ForEach @(
        @{ First = '1,1,0'; Second = '0,1,1'; Effort = '1,1,0 0,1,1' }
        @{ First = '1, 1, 0'; Second = '0, 1, 1'; Effort = '1,1,0 0,1,1' }
        @{ First = '110 1'; Second = '011 1'; Effort = '1,1,0,1 0,1,1,1' }
        @{ First = '22111'; Second = '11111'; Effort = '1,1,1,1,1 1,1,1,1,1' }
        @{ First = '1.5 2'; Second = '0 12'; Effort = '1.5,2 0,12' }
        @{ First = '7 14'; Second = '10 10'; Effort = '7,14 10,10' }
    ) {
        Format-Row (Import-Study 'a 1 1 A' "A 0 0 $First", "B 10 0 $Second").Traps | Should -Be ('A,0,0,{0} B,10,0,{1}' -f $Effort.Split(' '))
    }

    It 'say when usage could be digits or an amount' {
        (Import-Study 'a 1 1 A' 'A 0 0 30', 'B 10 0 25').Warnings | Should -BeLike "*'30'*each digit*"
    }

    It 'have usage under a header that only mentions effort' {
        Format-Row (Import-Study 'a 1 1 A' 'Detector;X;Y;Effort by day', 'A;0;0;110', 'B;10;0;011').Traps | Should -Be 'A,0,0,1,1,0 B,10,0,0,1,1'
    }

    It 'keep the covariates after a slash, by the names in a comment or else as V1 and V2' {
        $traps = 'A 0 0 10/0.5 wood', 'B 10 0 11/2 heath'
        $table = (Import-Study 'a 1 1 A' $traps).Traps
        $table.GetColumn('V1') + $table.GetColumn('V2') | Should -Be 0.5, 2, wood, heath
        (Import-Study 'a 1 1 A' 'A 0 0 / NA 4', 'B 10 0 / 1 5').Traps.GetColumn('V2') | Should -Be 4, 5
        (Import-Study 'a 1 1 A' (@('# Detector x y usage / slope cover') + $traps)).Traps.GetColumn('cover') | Should -Be wood, heath
    }

    It 'may give captures by coordinates, <Name>' -ForEach @(
        @{ Name = 'under a comment'; Captures = '# Session ID Occasion X Y', 'a 1 1 2 5', 'a 1 2 1 5' }
        @{ Name = 'with nothing to say so'; Captures = 'a 1 1 2 5', 'a 1 2 1.001 5' }
        @{ Name = 'under a header'; Captures = 'animal,occasion,x,y', '1,1,2,5', '1,2,1,5' }
    ) {
        Format-Row (Import-Study $Captures '1 2 5', '2 1 5').Captures | Should -Be '1,1,1,1 1,2,2,1'
    }

    It 'refuse a capture where there is no trap' {
        Assert-Refusal { Import-Study '# Session ID Occasion X Y', 'a 1 1 0 0', 'a 1 2 3 0' } UnknownTrap 'line 3', '(3, 0)'
    }
}

Describe "camtrapR's tables" {
    BeforeAll {
        $stations = 'Station,utm_y,utm_x,Setup_date,Retrieval_date,Problem1_from,Problem1_to',
            'A,0,0,01/04/2020,15/04/2020,,', 'B,0,900,03/04/2020,13/04/2020,06/04/2020,08/04/2020'
        $header = 'Station,Species,Individual,DateTimeOriginal'
    }

    It 'give effort from noon to noon, less whole days of problems' {
        $history = Import-Study $header, 'A,Cat,1,2020-04-01 03:00:00', 'B,Cat,1,2020-04-09 00:10:00', 'A,Cat,2,2020-04-15 18:00:00' $stations @{ OccasionLength = 7 }
        Format-Row $history.Traps | Should -Be 'A,0,0,6.5,7,0.5 B,900,0,2.5,4.5,0'
        Format-Row $history.Captures | Should -Be '1,A,1,1,Cat 1,B,2,1,Cat 2,A,3,1,Cat'
        $history.Warnings | Should -BeNullOrEmpty
    }

    It 'use times of day, and count two cameras at a station once' {
        $cameras = 'Station,Camera,x,y,Setup_date,Retrieval_date', 'A,1,0,0,2020-04-01 06:00,2020-04-02 06:00', 'A,2,0,0,2020-04-01 18:00,2020-04-02 18:00'
        Format-Row (Import-Study 'Station,Camera,Individual,Date,Time', 'A,2,1,2 Apr 2020,5:30 PM' $cameras).Traps | Should -Be 'A,0,0,0.75,0.75'
    }

    It 'refuse a record <When>' -ForEach @(
        @{ When = 'before set-up'; Time = '2020-04-02 23:00' }, @{ When = 'in a problem'; Time = '2020-04-08 23:00' }, @{ When = 'after retrieval'; Time = '2020-04-14' }
    ) {
        Assert-Refusal { Import-Study $header, 'A,Cat,1,2020-04-02', "B,Cat,1,$Time" $stations } CaptureWithoutEffort 'line 3 of captures', $Time, 'line 3 of traps'
    }

    It 'refuse dates that could be day-first or month-first, unless -Culture says' {
        $records = $header, 'A,Cat,1,04/05/2020 10:00'
        $long = 'Station,x,y,Setup_date,Retrieval_date', 'A,0,0,2020-04-01,2020-06-01'
        Assert-Refusal { Import-Study $records $long } AmbiguousDate 'line 2', '-Culture'
        (Import-Study $records $long @{ Culture = 'en-US' }).Captures.GetColumn('occasion') | Should -Be 5
        (Import-Study $records $long @{ Culture = 'en-GB' }).Captures.GetColumn('occasion') | Should -Be 34
        Assert-Refusal { Import-Study $header, 'A,Cat,1,13/04/2020', 'A,Cat,1,04/14/2020' $long } AmbiguousDate 'line 2*line 3'
    }

    It 'refuse <Id> for <Row>' -ForEach @(
        @{ Id = 'InvalidDate'; Row = 'A,0,0,2020-04-01,2020-04-31,,' }, @{ Id = 'InvalidEffort'; Row = 'A,0,0,2020-04-09,2020-04-01,,' }
        @{ Id = 'MissingValue'; Row = 'A,0,0,2020-04-01,2020-04-09,2020-04-05,' }, @{ Id = 'InvalidOccasion'; Row = 'A,0,0,1920-04-01,2020-04-09,,' }
    ) {
        Assert-Refusal { Import-Study $header, 'A,Cat,1,2020-04-02' $stations[0], $Row } $Id 'line 2 of traps'
    }

    It 'need -Species for two species' {
        $records = $header, 'A,Cat,1,2020-04-02', 'B,Civet,1,2020-04-04', 'B,Rat,,2021-01-01'
        Assert-Refusal { Import-Study $records $stations } SeveralSpecies "'Cat'*'Civet'", '-Species'
        Assert-Refusal { Import-Study $records $stations @{ Species = 'Civit' } } UnknownSpecies "'Civet'"
        Format-Row (Import-Study $records $stations @{ Species = 'civet' }).Captures | Should -Be '1,B,4,1,Civet'
        (Import-Study $records $stations @{ Species = 'Cat', 'Civet' }).Captures.GetColumn('animal') | Should -Be 'Cat 1', 'Civet 1'
    }

    It 'say when records are lost to a slip in the species'' name' {
        $records = $header, 'A,Cat,1,2020-04-02', 'B,Cat.,1,2020-04-04', 'B,Civet,1,2020-04-04'
        (Import-Study $records $stations @{ Species = 'Cat' }).Warnings | Should -BeLike "'Cat.', first on line 3 *went unused."
        (Import-Study $records $stations @{ Species = 'Civet' }).Warnings | Should -BeNullOrEmpty
        Assert-Refusal { Import-Study $header, 'A,,1,2020-04-02' $stations @{ Species = 'Cat' } } UnknownSpecies 'is empty'
    }

    It 'take no covariate of the occasions from the records of another species' {
        $records = "$header,moon", 'A,Cat,1,2020-04-01,0.5', 'B,Cat,1,2020-04-04,0.8', 'B,Civet,1,2020-04-10,0.9'
        (Import-Study $records $stations @{ Species = 'Cat' }).Captures.GetColumn('moon') | Should -Be 0.5, 0.8
    }

    It 'say when dates go unused, or only the records have them' {
        (Import-Study 'animal,trap,occasion', '1,A,1' $stations).Warnings | Should -BeLike '*went unused*-OccasionLength*'
        $history = Import-Study $header, 'A,Cat,1,2020-04-02', 'B,Cat,1,2020-04-09' -With @{ OccasionLength = 7 }
        $history.Captures.GetColumn('occasion') | Should -Be 1, 2
        $history.Warnings | Should -BeLike '*starts on 2020-04-02*'
    }

    It 'are read as camtrapR ships them' -Skip:$NoExternalData {
        $history = Import-CaptureHistory "$ExternalData/gis/leopard-cat-records.csv" "$ExternalData/gis/leopard-cat-stations.csv" -OccasionLength 100

        # 2 April to 14 May, 3 April to 16 May, and noon on 4 April to the start of 12 May.
        $history.Traps.GetColumn('effort1') | Should -Be 42, 43, 37.5
        $history.AnimalCount, $history.DetectionCount | Should -Be 3, 21
        $history.Warnings | Should -BeNullOrEmpty
    }
}

Describe 'Traps' {
    It 'are looked up by the column that the captures also have' {
        $history = Import-Study 'animal,station', '1,2' 'id,station,x,y', '1,2,0,0', '2,1,10,0'
        Format-Row $history.Traps | Should -BeLike '2,0,0,*'
        $history.Warnings | Should -BeNullOrEmpty
    }

    It 'get a warning for <Doubt>' -ForEach @(
        @{ Doubt = 'two columns that could name them'; Says = "'station'*'id'"; Traps = 'id,station,x,y', '1,2,0,0', '2,1,10,0' }
        @{ Doubt = 'one far from the rest'; Says = "Trap '6'*line 6*"; Traps = '1 500 0', '2 520 0', '3 540 0', '4 500 20', '5 520 20', '6 5400 20' }
        @{ Doubt = 'dates by other names'; Says = "'out'*'Setup_date'"; Traps = 'trap,x,y,out', '1,0,0,2020-04-01', '2,5,0,2020-04-09' }
    ) {
        (Import-Study 'animal,trap', '1,1' $Traps).Warnings | Should -BeLike "*$Says*"
    }

    It 'keep their covariates with no warning' {
        $history = Import-Study 'animal,trap', '1,A' 'trap,x,y,elevation,side', 'A,0,0,120,east', 'B,10,0,80,west'
        Format-Row $history.Traps | Should -Be 'A,0,0,1,120,east B,10,0,1,80,west'
        $history.Warnings | Should -BeNullOrEmpty
    }

    It 'in degrees are projected, and the history says to what' {
        # On a zone's central meridian at the equator, UTM is (500000, 0), and a degree north is 0.9996 × 110,574.389 m.
        $history = Import-Study 'animal,trap', '1,A' 'trap,lon,lat', 'A,117,0', 'B,117,1'
        $history.Crs | Should -Be 'EPSG:32650'
        Assert-Near $history.Traps.GetColumn('x')[1] 500000 -Absolute 0.01
        Assert-Near $history.Traps.GetColumn('y')[1] (0.9996 * 110574.389) -Absolute 0.01
        $history.ToSummary() | Should -BeLike '*from degrees to EPSG:32650*'
        (Import-Study 'a 1 1 A' 'A 117 0', 'B 117 1' @{ Crs = 4326 }).Crs | Should -Be 'EPSG:32650'
        (Import-Study 'animal,trap', '1,A' 'trap,lon,lat', 'A,117,0' @{ Crs = 32649 }).Crs | Should -Be 'EPSG:32649'
    }

    It 'may be located by -X and -Y' {
        Assert-Refusal { Import-Study 'animal,trap', '1,A' 'trap,up,along', 'A,1,2' } NoCoordinates '-X and -Y'
        Format-Row (Import-Study 'animal,trap', '1,A' 'trap,up,along', 'A,1,2' @{ X = 'along'; Y = 'up' }).Traps | Should -Be 'A,2,1,1'
    }

    It 'may be a GIS file' {
        $point = '{{"type":"Feature","properties":{{"station":"{0}"}},"geometry":{{"type":"Point","coordinates":[117,{1}]}}}}'
        Set-Content TestDrive:/traps.geojson "{`"type`":`"FeatureCollection`",`"features`":[$($point -f 'A', 0),$($point -f 'B', 1)]}"
        $history = [pscustomobject]@{ animal = 1; station = 'B' } | Import-CaptureHistory -TrapPath TestDrive:/traps.geojson -Detector Count
        $history.Crs | Should -Be 'EPSG:32650'
        $history.Traps.ColumnNames | Should -Be trap, x, y, effort1
    }

    It 'may share a workbook with the captures' {
        $book = "$TestDrive/study.xlsx"
        Save-Workbook $book ([ordered]@{ Notes = 'A study'; Cameras = 'trap,x,y', 'A,0,0', 'B,5,0'; Cats = 'animal,trap', '1,A'; Civets = 'animal,trap', '1,B' })
        (Import-CaptureHistory $book $book -Sheet Civets -Detector Count).Captures.GetColumn('trap') | Should -Be B
        (Import-CaptureHistory $book $book -Sheet Cameras -Detector Count -WarningAction Ignore).Warnings | Should -BeLike "*'Cats' and 'Civets'*-Sheet*"
        Assert-Refusal { Import-CaptureHistory $book $book -Sheet Civits } UnknownSheet "'Civets'"
    }
}

Describe 'Sessions' {
    It 'come in natural order, with their covariates and those of their occasions' {
        $history = Import-Study 'session,animal,trap,occasion,rain,year', 'S10,1,A,1,5,2021', 'S2,1,A,1,0,2020', 'S2,1,B,2,3,2020'
        $history.Traps.GetColumn('session') | Should -Be S2, S2, S10, S10
        $history.Traps.GetColumn('year') | Should -Be 2020, 2020, 2021, 2021
        $history.Captures.GetColumn('rain') | Should -Be 0, 3, 5
    }

    It 'get a warning for <Doubt>' -ForEach @(
        @{ Doubt = 'two spellings'; Says = "'Spring'"; Captures = 'session,animal,trap', 'spring,1,A', 'spring,2,A', 'Spring,1,B' }
        @{ Doubt = 'another name in the place of secr'; Says = "'Grid' varies"; Captures = 'Grid,ID,Occasion,Detector', 'n,1,1,A', 'n,2,1,A', 's,3,1,B', 's,4,1,B' }
    ) {
        (Import-Study $Captures).Warnings | Should -BeLike "*$Says*"
    }
}

Describe 'The pipeline' {
    BeforeAll {
        Set-Content -LiteralPath "$TestDrive/piped[1].csv" 'animal,trap', '07,01', '7,1'
        Set-Content "$TestDrive/spots.csv" 'trap,utm_x,utm_y', '01,0,0', '1,10,0'
    }

    It 'carries <Name>' -ForEach @(
        @{ Name = 'rows'; Source = { Import-Csv -LiteralPath "$TestDrive/piped[1].csv" } }
        @{ Name = 'a table'; Source = { Import-SpatialData -LiteralPath "$TestDrive/piped[1].csv" } }
        @{ Name = 'a string'; Source = { "$TestDrive/piped*.csv" } }
        @{ Name = 'a file'; Source = { Get-Item -LiteralPath "$TestDrive/piped[1].csv" } }
    ) {
        $traps = "$TestDrive/spots.csv"
        foreach ($given in @{ TrapPath = $traps }, @{ Trap = $traps }, @{ Trap = Import-Csv $traps }, @{ Trap = Import-SpatialData $traps }) {
            Format-Row (& $Source | Import-CaptureHistory @given -Detector Count).Captures | Should -Be '07,01,1,1 7,1,1,1'
        }
    }

    It 'must carry something' { Assert-Refusal { @() | Import-CaptureHistory -TrapPath "$TestDrive/spots.csv" } NoData }
}
