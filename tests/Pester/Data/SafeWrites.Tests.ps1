BeforeDiscovery { $isRoot = $IsLinux -and [Environment]::IsPrivilegedProcess }

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $table = 'x,y,v', '0,0,1', '1,0,2' | ConvertFrom-Csv | ConvertTo-SpatialData
    $content = 'x,y,v', '0,0,1', '1,0,2'
}

Describe 'An export' {
    BeforeEach { Push-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)") }

    AfterEach { Pop-Location }

    It 'passes on a file that the next cmdlet takes literally' {
        Set-Content a1.csv keep
        $table | Export-SpatialData 'a[1].csv' -PassThru | Tee-Object -Variable file | Get-Content | Should -Be $content
        $file | Remove-Item
        Get-ChildItem -Name | Should -Be a1.csv
    }

    It 'undoes the escapes of tab completion, as an import does' {
        $null = New-Item -ItemType Directory 'run[1]'
        $table | Export-SpatialData './run`[1`]/data`[2`].csv'
        (Get-ChildItem -LiteralPath 'run[1]').Name | Should -Be 'data[2].csv'
        (Import-SpatialData './run`[1`]/data`[2`].csv').SiteCount | Should -Be 2
    }

    It 'needs -Force for a read-only file, which stays read-only' {
        Set-Content kept.csv old
        $file = Get-Item kept.csv
        $file.IsReadOnly = $true
        Assert-Refusal { $table | Export-SpatialData kept.csv } FileExists '-Force'
        $table | Export-SpatialData kept.csv -Force
        Get-Content kept.csv | Should -Be $content
        $file.Refresh()
        $IsWindows ? $file.IsReadOnly : -not $file.UnixFileMode.HasFlag([IO.UnixFileMode]::UserWrite) | Should -BeTrue
        Remove-Item kept.csv -Force
    }

    It 'shows through a <Kind> to a file of <Length> bytes' -Skip:$IsWindows -ForEach @(
        @{ Kind = 'HardLink'; Length = 3 }, @{ Kind = 'HardLink'; Length = 300 }, @{ Kind = 'SymbolicLink'; Length = 3 }
    ) {
        Set-Content first.csv ('o' * $Length) -NoNewline
        $null = New-Item -ItemType $Kind second.csv -Target "$PWD/first.csv"
        $table | Export-SpatialData second.csv
        Get-Content first.csv | Should -Be $content
        Get-ChildItem -Force | Should -HaveCount 2
    }

    It 'writes into a named pipe' -Skip:(-not $IsLinux) {
        mkfifo pipe.csv
        $reader = Start-Process cp pipe.csv, copy.csv -PassThru
        try {
            $table | Export-SpatialData pipe.csv
            $reader.WaitForExit(20000) | Should -BeTrue
        }
        finally { $reader.Kill() }

        Get-Content copy.csv | Should -Be $content
        stat -c %F pipe.csv | Should -Be fifo
    }

    It "keeps another user's ownership and permissions" -Skip:(-not $isRoot) {
        Set-Content theirs.csv old
        chown 1234:1234 theirs.csv
        chmod 640 theirs.csv
        $table | Export-SpatialData theirs.csv
        stat -c '%a %u:%g' theirs.csv | Should -Be '640 1234:1234'
    }

    It 'says when another program has the file open' -Skip:(-not $IsWindows) {
        Set-Content open.csv old
        $held = [IO.File]::Open("$PWD/open.csv", 'Open', 'ReadWrite', 'Read')
        try { Assert-Refusal { $table | Export-SpatialData open.csv } FileError 'Excel' }
        finally { $held.Dispose() }
    }
}
