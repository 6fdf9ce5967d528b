BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $module = ConvertTo-Literal $Manifest
    $packages = & "$Root/build/Get-PackageFolder.ps1"
    $fitDeer = "(Import-SpatialData -Example red-deer | Invoke-AutoLogisticFit '$FullDeerFormula' -Neighbourhood (New-NeighbourhoodTemplate -Order 2)).Coefficients['Autocovariate'].PValue -lt 1e-9"
}

Describe 'The module in its host' {
    It 'works beside older libraries that were loaded <When>' -ForEach @{ When = 'before' }, @{ When = 'after' } {
        $theirs = "Add-Type -Path $(ConvertTo-Literal "$packages/csvhelper/30.0.1/lib/net6.0/CsvHelper.dll"), $(ConvertTo-Literal "$packages/mathnet.numerics/4.15.0/lib/netstandard2.0/MathNet.Numerics.dll")"
        $ours = "Import-Module $module; $fitDeer"
        $versions = '[CsvHelper.CsvReader].Assembly.GetName().Version.Major; [MathNet.Numerics.Constants].Assembly.GetName().Version.Major'
        Invoke-FreshShell (($When -eq 'before' ? "$theirs; $ours" : "$ours; $theirs") + "; $fitDeer; $versions") | Should -Be 'True', 'True', '30', '4'
    }

    It 'works after Import-Module -Force and Remove-Module, and in parallel runspaces' {
        Invoke-FreshShell @"
1..4 | ForEach-Object -Parallel { Import-Module $module; $fitDeer }
Import-Module $module; `$table = Import-SpatialData -Example red-deer
Import-Module $module -Force; (`$table | Invoke-AutoLogisticFit 'obs ~ pine' | Out-String) -like '*Lower 95%*'
Remove-Module AutoModels; Import-Module $module; `$table -is [AutoModels.Data.SpatialData]
1..2 | ForEach-Object -Parallel { Import-Module $module; (`$using:table | Invoke-AutoLogisticFit 'obs ~ pine').Converged }
"@ | Should -Be (@('True') * 8)
    }

    It 'is whole when a script that runs with -WhatIf loads it' {
        Invoke-FreshShell @"
`$WhatIfPreference = `$true; Import-Module $module
(Import-SpatialData -Example red-deer | Invoke-AutoLogisticFit 'obs ~ pine' | Invoke-ModelBootstrap -Count 20 -Seed 1 3>`$null).Replicates.Count
"@ | Should -Be '20'
    }

    It 'leaves no type data behind, and lets a second copy take its place' {
        Copy-Item -LiteralPath (Split-Path $Manifest) "$TestDrive/AutoModels" -Recurse
        Invoke-FreshShell @"
Import-Module $module; `$null = Import-SpatialData -Example red-deer; Remove-Module AutoModels
@(Get-TypeData *AutoModels*).Count
Import-Module $(ConvertTo-Literal "$TestDrive/AutoModels/AutoModels.psd1"); (Import-SpatialData -Example red-deer).alt.Count
"@ | Should -Be '0', '1277'
    }

    It 'shows progress in long work, and stops when asked' {
        $shell = [powershell]::Create().AddScript("Import-Module $module; Import-SpatialData -Example red-deer-sample | Invoke-GibbsMple 'obs ~ pine' -BurnIn 100000000")
        try {
            $null = $shell.BeginInvoke()
            while (-not $shell.Streams.Progress.Where{ $_.StatusDescription -eq 'Sampling' } -and $shell.InvocationStateInfo.State -eq 'Running') { Start-Sleep -Milliseconds 50 }
            $shell.Stop()
            $shell.InvocationStateInfo.State | Should -Be Stopped
        }
        finally { $shell.Dispose() }
    }
}
