BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $staged = ConvertTo-Literal "$Root/out/AutoModels"
    $install = "& $(ConvertTo-Literal "$Root/build/Install-StagedModule.ps1") $staged"
    $mainJob = "(Import-SpatialData -Example red-deer | Invoke-AutoLogisticFit '$FullDeerFormula' -Neighbourhood (New-NeighborhoodTemplate -Order 2)).Coefficients['Autocovariate'].Estimate.ToString([cultureinfo]::InvariantCulture)
        (Get-Help Invoke-GibbsMple).examples.example.Count -gt 0; (Get-Module AutoModels).ModuleBase"

    # On Linux the user's folders move with these variables. On Windows the profile is a disposable one.
    function Invoke-AsNewUser([string] $Script) {
        $before = $env:HOME, $env:XDG_DATA_HOME, $env:XDG_CACHE_HOME, $env:PSModulePath
        $env:HOME = $newHome
        $env:XDG_DATA_HOME = $env:XDG_CACHE_HOME = $env:PSModulePath = $null
        try { Invoke-FreshShell $Script } finally { $env:HOME, $env:XDG_DATA_HOME, $env:XDG_CACHE_HOME, $env:PSModulePath = $before }
    }

    function Assert-MainJob {
        $estimate, $hasHelp, $folder = Invoke-AsNewUser $mainJob
        Assert-Near $([double]$estimate) (Get-Reference deer-order2).'estimate:Autocovariate'
        $hasHelp | Should -Be 'True'
        Split-Path $folder | Should -Be $installed
    }
}

Describe 'The staged module' {
    It 'holds SQLite for three systems and two kinds of processor, wherever it was built' {
        $expected = 'linux-arm64', 'linux-x64', 'osx-arm64', 'osx-x64', 'win-arm64', 'win-x64'
        (Get-ChildItem -LiteralPath "$Root/out/AutoModels/lib/native" -Recurse -Filter *sqlite*).Directory.Name | Sort-Object | Should -Be $expected
    }
}

# These install for the current user, so they run only where that cannot touch a real user's modules.
Describe 'An installed module' -Skip:(-not $IsLinux -and -not $env:AUTOMODELS_DISPOSABLE_PROFILE) {
    BeforeEach {
        $newHome = (New-Item -ItemType Directory "$TestDrive/$(New-Guid)").FullName
        $installed = $IsWindows ? (Join-Path ([Environment]::GetFolderPath('MyDocuments')) PowerShell Modules AutoModels) : "$newHome/.local/share/powershell/Modules/AutoModels"
        Remove-Item -LiteralPath $installed -Recurse -Force -ErrorAction Ignore
    }

    AfterEach { Remove-Item -LiteralPath $installed -Recurse -Force -ErrorAction Ignore }

    It 'loads on first use after Install-PSResource from a local repository' {
        $feed = ConvertTo-Literal (New-Item -ItemType Directory "$TestDrive/feed").FullName
        $null = Invoke-AsNewUser "& $(ConvertTo-Literal "$Root/build/New-Package.ps1") $staged $feed
            Register-PSResourceRepository -Name Local -Uri $feed -Trusted -Force; Install-PSResource AutoModels -Repository Local -Quiet"
        Assert-MainJob
    }

    It 'is whole after the Install task is run again by a shell that has loaded it' {
        $null = Invoke-AsNewUser "$install; `$null = Import-SpatialData -Example red-deer
            try { $install } catch { if (`$_ -notlike '*is in use, and was left as it is*') { throw } }"
        Assert-MainJob
    }

    It 'reads a GeoPackage beside an older SQLite that another module has loaded' {
        $packages = & "$Root/build/Get-PackageFolder.ps1"
        $theirs = New-Item -ItemType Directory "$newHome/theirs"
        'core', 'provider.e_sqlite3' | ForEach-Object { Copy-Item -LiteralPath "$packages/sqlitepclraw.$_/2.0.6/lib/netstandard2.0/SQLitePCLRaw.$_.dll" $theirs }
        Get-ChildItem -LiteralPath "$packages/sqlitepclraw.lib.e_sqlite3/2.0.6/runtimes/$([Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier)/native" | Copy-Item -Destination $theirs
        $theirVersion = '[SQLitePCL.raw]::sqlite3_libversion_number()'
        $before, $count, $after = Invoke-AsNewUser "`$null = $install
            Add-Type -LiteralPath (Get-ChildItem -LiteralPath $(ConvertTo-Literal $theirs) -Filter SQLitePCL*).FullName
            [SQLitePCL.raw]::SetProvider([SQLitePCL.SQLite3Provider_e_sqlite3]::new())
            $theirVersion; (Import-SpatialData -Example meuse-area).SiteCount; $theirVersion"
        $count | Should -Be 1
        [int]$before | Should -BeLessThan 3040000
        $after | Should -Be $before
    }
}
