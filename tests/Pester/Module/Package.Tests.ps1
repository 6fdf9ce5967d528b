BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $mainJob = "(Import-SpatialData -Example red-deer | Invoke-AutoLogisticFit '$FullDeerFormula' -Neighbourhood (New-NeighborhoodTemplate -Order 2)).Coefficients['Autocovariate'].Estimate.ToString([cultureinfo]::InvariantCulture)
        (Get-Help Invoke-GibbsMple).examples.example.Count -gt 0; (Get-Module AutoModels).ModuleBase"

    function Invoke-AsNewUser([string] $Name, [string] $Script) {
        $before = $env:HOME, $env:XDG_DATA_HOME, $env:XDG_CACHE_HOME, $env:PSModulePath
        $env:HOME = (New-Item -ItemType Directory -Force "$TestDrive/$Name").FullName
        $env:XDG_DATA_HOME = $env:XDG_CACHE_HOME = $env:PSModulePath = $null
        try { Invoke-FreshShell $Script } finally { $env:HOME, $env:XDG_DATA_HOME, $env:XDG_CACHE_HOME, $env:PSModulePath = $before }
    }

    function Assert-MainJob([string] $Name) {
        $estimate, $hasHelp, $folder = Invoke-AsNewUser $Name $mainJob
        Assert-Near $([double]$estimate) (Get-Reference deer-order2).'estimate:Autocovariate'
        $hasHelp | Should -Be 'True'
        $folder | Should -BeLike "*/$Name/.local/share/powershell/Modules/AutoModels/*"
    }
}

# Only on Linux can the user's module folder and repository list be moved, so that the real ones stay untouched.
Describe 'An installed module' -Skip:(-not $IsLinux) {
    It 'loads on first use after Install-PSResource from a local repository' {
        $feed = New-Item -ItemType Directory "$TestDrive/feed"
        $null = Invoke-AsNewUser packaged "& '$Root/build/New-Package.ps1' '$Root/out/AutoModels' '$feed'
            Register-PSResourceRepository -Name Local -Uri '$feed' -Trusted; Install-PSResource AutoModels -Repository Local -Quiet"
        Assert-MainJob packaged
    }

    It 'loads on first use after the Install task, run twice' {
        $null = Invoke-AsNewUser copied "1, 2 | ForEach-Object { & '$Root/build/Install-StagedModule.ps1' '$Root/out/AutoModels' }"
        Assert-MainJob copied
    }
}
