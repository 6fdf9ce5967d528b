BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $plainTraps = 'trap,x,y', 'A,0,0', 'B,10,0', '01,0,10', '1,10,10'

    function Import-Study([string[]] $Captures, [string[]] $Traps = $plainTraps, [string] $Detector = 'Count', [hashtable] $Options = @{}) {
        $Captures | Set-Content TestDrive:/captures.csv
        $Traps | Set-Content TestDrive:/traps.csv
        Import-CaptureHistory TestDrive:/captures.csv -TrapPath TestDrive:/traps.csv -Detector $Detector -WarningAction Ignore @Options
    }

    function Format-Row($Table) { ($Table | Get-SpatialSite | ForEach-Object { $_.psobject.Properties.Value -join ',' }) -join ' ' }
}

Describe 'Import-CaptureHistory' {
    It 'keeps ids as text and traps that caught nothing, adds up counts, and fills in a sex' {
        $history = Import-Study 'Animal_ID,Station,Count,Sex', '07,01,2,', '07,01,1,F', '7,1,1,U', '7,A,0,'
        Format-Row $history.Captures | Should -Be '07,01,1,3,F 7,1,1,1,'
        $history.TrapCount | Should -Be 4
    }

    It 'reads effort as <Form>' -ForEach @(
        @{ Form = 'numbered columns'; Traps = 'trap,x,y,effort2,effort1', 'A,0,0,1,0', 'B,10,0,1,1' }
        @{ Form = 'a usage column'; Traps = 'trap,x,y,usage', 'A,0,0,01', 'B,10,0,11' }
        @{ Form = 'one row an occasion'; Traps = 'trap,x,y,occasion,effort', 'A,0,0,2,1', 'B,10,0,1,1', 'B,10,0,2,1' }
        @{ Form = 'the usage of secr'; Traps = '# Detector x y', 'A 0 0 01', 'B 10 0 11' }
        @{ Form = 'bare occasion numbers'; Traps = 'station,x,y,1,2', 'A,0,0,0,1', 'B,10,0,1,1' }
        @{ Form = 'the effort of secr'; Traps = 'A 0 0 0 1', 'B 10 0 1.0 1' }
    ) {
        Format-Row (Import-Study 'animal,trap,occasion', '1,B,1' $Traps).Traps | Should -Be 'A,0,0,0,1 B,10,0,1,1'
    }

    It 'does not guess the length of a session that caught nothing' {
        $captures = 'session,animal,trap,occasion', 'a,1,A,5'
        $traps = 'session,trap,x,y', 'a,A,0,0', 'b,A,0,0'
        Assert-Refusal { Import-Study $captures $traps } NoOccasions "'b'", '-Occasions'
        (Import-Study $captures $traps -Options @{ Occasions = 5 }).Traps.GetColumn('effort5') | Should -Be 1, 1
    }

    It 'warns when years are pooled into one session' {
        (Import-Study 'animal,trap,year', '1,A,2020', '1,B,2021').Warnings | Should -BeLike "'year' varies*'session'*"
        (Import-Study 'animal,trap,year', '1,A,2020', '1,B,2020').Warnings | Should -BeNullOrEmpty
    }

    It 'applies effort by trap on every occasion' {
        Format-Row (Import-Study 'animal,trap,occasion', '1,B,2' 'trap;x;y;effort', 'A;0;0;0,5', 'B;10;0;2').Traps | Should -Be 'A,0,0,0.5,0.5 B,10,0,2,2'
    }

    It 'reads the sessions, sexes and empty occasions of secr' {
        $history = Import-Study 'b 1 1 A M', 'a 1 1 A F', 'a 1 2 B F', 'c NONE 3 0' -Detector Multi
        Format-Row $history.Captures | Should -Be 'a,1,A,1,1,F a,1,B,2,1,F b,1,A,1,1,M'
        $history.Captures.ColumnNames | Should -Contain sex
        $history.SessionCount, $history.OccasionCount | Should -Be 3, 3
    }

    It 'keeps a first line that has no sex' {
        Format-Row (Import-Study 'a 1 1 A', 'a 2 1 A M', 'a 3 2 B F', 'a 3 3 B F').Captures | Should -Be '1,A,1,1, 2,A,1,1,M 3,B,2,1,F 3,B,3,1,F'
    }

    It 'follows the names in a comment, where they are not in the order of secr' {
        Format-Row (Import-Study '# animal trap occasion count', '5 A 2 1', '6 B 1 1').Captures | Should -Be '5,A,2,1 6,B,1,1'
    }

    It 'takes the options of the reader' {
        $history = Import-Study 'animal;trap;sex', '1;A;X' 'trap;x;y', 'A;1,250;0' -Options @{ Culture = 'de-DE'; MissingValue = 'X' }
        Format-Row $history.Captures | Should -Be '1,A,1,1,'
        $history.Traps.GetColumn('x') | Should -Be 1.25
    }

    It 'gives each session its own trap file' {
        'session,animal,trap', '9,1,A', '10,1,A' | Set-Content TestDrive:/two.csv
        5, 6 | ForEach-Object { 'trap,x,y', "A,$_,0" | Set-Content "TestDrive:/traps$_.csv" }
        Format-Row (Import-CaptureHistory TestDrive:/two.csv -TrapPath TestDrive:/traps5.csv, TestDrive:/traps6.csv -Detector Count).Traps | Should -Be '9,A,5,0,1 10,A,6,0,1'
    }

    It 'takes proximity counts out of -Occasions' {
        Format-Row (Import-Study 'animal,trap,count', '1,A,2' -Detector Proximity -Options @{ Occasions = 5 }).Captures | Should -Be '1,A,1,1 1,A,2,1'
    }

    It 'takes proximity counts out of the effort, if there are no occasions' {
        $history = Import-Study 'animal,trap,count', '1,B,2' 'trap,x,y,nights', 'A,0,0,3', 'B,5,0,2' -Detector Proximity
        Format-Row $history.Traps | Should -Be 'A,0,0,1,1,1 B,5,0,1,1,0'
        $history.DetectionCount | Should -Be 2
    }

    It 'warns of repeats at a proximity detector, and of what may be effort' {
        (Import-Study 'animal,trap,occasion', '1,A,1', '1,A,1' -Detector Proximity).Warnings | Should -BeLike '*line 3*'
        (Import-Study 'animal,trap', '1,A' 'trap,x,y,hours', 'A,0,0,7').Warnings | Should -BeLike "*'hours'*"
        (Import-Study 'animal,trap,occasion', '1,A,7' 'trap,x,y,effort', 'A,0,0,7').Warnings | Should -BeLike '*total*'
    }

    It 'refuses <Id>, and says where' -ForEach @(
        @{ Id = 'UnknownTrap'; Where = 'line 3'; Command = { Import-Study 'animal,trap', '1,A', '1,Z' } }
        @{ Id = 'CaptureWithoutEffort'; Where = 'line 3'; Command = { Import-Study 'animal,trap,occasion', '1,A,1', '1,A,2' 'trap,x,y,effort1,effort2', 'A,0,0,1,0' } }
        @{ Id = 'CaughtTwice'; Where = 'line 2*line 4'; Command = { Import-Study 'animal,trap,occasion', '1,A,1', '2,A,1', '1,B,1' -Detector Multi } }
        @{ Id = 'InconsistentSex'; Where = 'line 2*line 3'; Command = { Import-Study 'animal,trap,sex', '1,A,F', '1,B,M' } }
        @{ Id = 'InvalidOccasion'; Where = 'line 2'; Command = { Import-Study 'animal,trap,occasion', '1,A,-2' } }
        @{ Id = 'InvalidCount'; Where = 'line 2'; Command = { Import-Study 'animal,trap,count', '1,A,2' -Detector Proximity } }
        @{ Id = 'MissingValue'; Where = 'line 2'; Command = { Import-Study 'animal,trap', ',A', '1,A' } }
        @{ Id = 'DuplicateTrap'; Where = 'line 2*line 3'; Command = { Import-Study 'animal,trap', '1,A' 'trap,x,y', 'A,0,0', 'A,5,0' } }
        @{ Id = 'InvalidEffort'; Where = 'line 3'; Command = { Import-Study 'animal,trap', '1,A' 'trap,x,y,effort', 'A,0,0,1', 'B,5,0,' } }
        @{ Id = 'SessionMismatch'; Where = 'line 2'; Command = { Import-Study 'session,animal,trap', 'b,1,A' 'session,trap,x,y', 'a,A,0,0' } }
        @{ Id = 'NoOccasions'; Where = 'captures.csv'; Command = { Import-Study 'animal,trap', '1,A' -Detector Multi } }
    ) { Assert-Refusal $Command $Id $Where }
}

Describe 'A capture file that may not mean what it says' {
    BeforeAll {
        function Get-Doubt([string[]] $Captures, [string[]] $Traps = ('trap,x,y', 'A,0,0', 'B,100,0'), [hashtable] $With = @{}) {
            Set-Content "$TestDrive/doubted.csv" $Captures
            Set-Content "$TestDrive/doubted-traps.csv" $Traps
            (Import-CaptureHistory "$TestDrive/doubted.csv" "$TestDrive/doubted-traps.csv" -Detector Count @With -WarningAction Ignore).Warnings
        }
    }

    It 'raises no doubt when it is plain' {
        Get-Doubt 'animal,trap,occasion,age,weight', 'f1,A,2,1,5.5', 'f1,B,3,1,5.6' | Should -BeNullOrEmpty
    }

    It 'warns of <Doubt>' -ForEach @(
        @{ Doubt = "'photos', which went unused"; Captures = 'animal,trap,occasion,photos', 'f1,A,1,1', 'f1,B,2,4' }
        @{ Doubt = 'the 152 before it'; Captures = 'animal,trap,occasion', 'f1,A,153', 'f1,B,154' }
        @{ Doubt = "'unknown' in doubted.csv"; Captures = 'animal,trap,occasion', 'f1,A,1', 'unknown,B,2' }
    ) {
        Get-Doubt $Captures | Should -BeLike "*$Doubt*"
    }

    It 'warns of a session that has traps and no captures' {
        Get-Doubt 'session,animal,trap,occasion', '1,f1,A,1' ('session,trap,x,y', '1,A,0,0', '2,A,0,0') @{ Occasions = 3 } | Should -BeLike "Session '2'*lowers the density*"
    }
}
