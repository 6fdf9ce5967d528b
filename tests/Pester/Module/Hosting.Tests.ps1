BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $packages = & "$Root/build/Get-PackageFolder.ps1"
    $fitDeer = "(Import-SpatialData -Example red-deer | Invoke-AutoLogisticFit '$FullDeerFormula' -Neighbourhood (New-NeighbourhoodTemplate -Order 2)).Coefficients['Autocovariate'].PValue -lt 1e-9"
}

Describe 'The module in its host' {
    It 'works beside older libraries that were loaded <When>' -ForEach @{ When = 'before' }, @{ When = 'after' } {
        $theirs = "Add-Type -Path '$packages/csvhelper/30.0.1/lib/net6.0/CsvHelper.dll', '$packages/mathnet.numerics/4.15.0/lib/netstandard2.0/MathNet.Numerics.dll'"
        $ours = "Import-Module '$Manifest'; $fitDeer"
        $versions = '[CsvHelper.CsvReader].Assembly.GetName().Version.Major; [MathNet.Numerics.Constants].Assembly.GetName().Version.Major'
        Invoke-FreshShell (($When -eq 'before' ? "$theirs; $ours" : "$ours; $theirs") + "; $fitDeer; $versions") | Should -Be 'True', 'True', '30', '4'
    }

    It 'works after Import-Module -Force and Remove-Module, and in parallel runspaces' {
        Invoke-FreshShell @"
1..4 | ForEach-Object -Parallel { Import-Module '$Manifest'; $fitDeer }
Import-Module '$Manifest'; `$table = Import-SpatialData -Example red-deer
Import-Module '$Manifest' -Force; (`$table | Invoke-AutoLogisticFit 'obs ~ pine' | Out-String) -like '*Lower 95%*'
Remove-Module AutoModels; Import-Module '$Manifest'; `$table -is [AutoModels.Data.SpatialData]
1..2 | ForEach-Object -Parallel { Import-Module '$Manifest'; (`$using:table | Invoke-AutoLogisticFit 'obs ~ pine').Converged }
"@ | Should -Be (@('True') * 8)
    }

    It 'shows progress in long work, and stops when asked' {
        $shell = [powershell]::Create().AddScript("Import-Module '$Manifest'; Import-SpatialData -Example red-deer-sample | Invoke-GibbsMple 'obs ~ pine' -BurnIn 100000000")
        try {
            $null = $shell.BeginInvoke()
            while (-not $shell.Streams.Progress.Where{ $_.StatusDescription -eq 'Sampling' } -and $shell.InvocationStateInfo.State -eq 'Running') { Start-Sleep -Milliseconds 50 }
            $shell.Stop()
            $shell.InvocationStateInfo.State | Should -Be Stopped
        }
        finally { $shell.Dispose() }
    }
}
