BeforeDiscovery {
    . "$PSScriptRoot/../TestSetup.ps1"
    $kinds = @((& "$Root/tests/fixtures/Get-FitRecipe.ps1").Keys)
}

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $recipes = & "$Root/tests/fixtures/Get-FitRecipe.ps1"
    $deer = Import-SpatialData -Example red-deer
    $fit = $deer | Invoke-AutoLogisticFit 'obs ~ alt^2 + pine'
    $saved = "$TestDrive/deer.json"
    $fit | Export-SpatialFit $saved

    # All that a fit prints, predicts, draws and resamples, as text. A capability that it lacks shows as its error.
    function Get-Behaviour($Fit) {
        $quietly = @{ WarningAction = 'Ignore'; ErrorAction = 'Continue' }
        & {
            $Fit.ToSummary(), $Fit.Coefficients, $Fit.Parameters, ($Fit.Draws | Select-Object -Last 3) | ConvertTo-Json -Depth 3
            $Fit | Get-ModelPrediction @quietly | ConvertTo-Csv
            $draw = $Fit | Invoke-ModelSimulation -Seed 3 @quietly
            $draw -is [AutoModels.Data.SpatialData] ? ($draw | Get-SpatialSite | ConvertTo-Csv) : ($draw | Out-String)
            ($Fit | Invoke-ModelBootstrap -Seed 3 -Count 2 @quietly).Replicates | ConvertTo-Json
        } 2>&1 | Join-String -Separator "`n"
    }

    function Edit-Saved([scriptblock] $Change) {
        [IO.File]::WriteAllText("$TestDrive/edited.json", (& $Change ([IO.File]::ReadAllText($saved))))
        "$TestDrive/edited.json"
    }
}

Describe 'A saved <_>' -ForEach $kinds {
    It 'behaves exactly as the original' {
        $original = & $recipes[$_] 3>$null
        $original | Export-SpatialFit "$TestDrive/$_.json"
        $loaded = Import-SpatialFit "$TestDrive/$_.json"
        $loaded | Should -BeOfType $original.GetType()
        Get-Behaviour $loaded | Should -BeExactly (Get-Behaviour $original)
    }
}

Describe 'Export-SpatialFit and Import-SpatialFit' {
    It 'has a fixture for every kind of fit' {
        $stored = (Import-SpatialFit "$Root/tests/fixtures/format-2/*.json").ForEach{ $_.GetType() }
        $fit.GetType().Assembly.GetExportedTypes().Where{ $_.IsSubclassOf([AutoModels.Fitting.SpatialFit]) -and -not $_.IsAbstract } | Should -BeIn $stored
    }

    It 'keeps several fits in one file, with their table once' {
        $deer | Invoke-AutoLogisticFit 'obs ~ pine', 'obs ~ alt' | Export-SpatialFit "$TestDrive/two.json"
        (Import-SpatialFit "$TestDrive/two.json").Formula | Should -Be 'obs ~ pine', 'obs ~ alt'
        (Get-Content "$TestDrive/two.json" -Raw | ConvertFrom-Json).content.tables | Should -HaveCount 1
    }

    It 'keeps an existing file under -NoClobber and -WhatIf, and when no fit arrives' {
        'old' | Set-Content "$TestDrive/kept.json"
        Assert-Refusal { $fit | Export-SpatialFit "$TestDrive/kept.json" -NoClobber } FileExists
        Assert-Refusal { @() | Export-SpatialFit "$TestDrive/kept.json" } NoData
        $fit | Export-SpatialFit "$TestDrive/kept.json" -WhatIf
        Get-Content "$TestDrive/kept.json" | Should -Be 'old'
    }

    It 'opens a file whose spacing, line endings or encoding mark were changed' {
        (Import-SpatialFit (Edit-Saved { [char]0xFEFF + ($args[0] -replace '\n *', "`r`n") })).ToSummary() | Should -Be $fit.ToSummary()
    }

    It 'opens a file that was saved again as UTF-16' {
        Get-Content $saved | Set-Content "$TestDrive/wide.json" -Encoding Unicode
        (Import-SpatialFit "$TestDrive/wide.json").ToSummary() | Should -Be $fit.ToSummary()
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'a newer version'; Id = 'NewerFormatVersion'; Change = { $args[0] -replace '"formatVersion": \d+', '"formatVersion": 99' } }
        @{ Name = 'one changed digit'; Id = 'DamagedFitFile'; Change = { $args[0].Replace('220.44', '220.45') } }
        @{ Name = 'a cut-off file'; Id = 'DamagedFitFile'; Change = { $args[0].Substring(0, 5000) } }
        @{ Name = 'an empty file'; Id = 'DamagedFitFile'; Change = { '' } }
        @{ Name = 'other JSON'; Id = 'NotAFitFile'; Change = { '{ "a": 1 }' } }
    ) {
        Assert-Refusal { Import-SpatialFit (Edit-Saved $Change) } $Id 'edited.json'
    }
}

Describe 'Test-SpatialFit' {
    It 'passes the same analysis' {
        $deer | Get-SpatialSite | Sort-Object alt | Invoke-AutoLogisticFit 'obs~alt^2+pine' | Test-SpatialFit -Baseline $saved -Quiet | Should -BeTrue
    }

    It 'lists exactly what moved beyond the tolerance' {
        $rescaled = $deer | Get-SpatialSite | ForEach-Object { $_.pine *= 1.02; $_ } | Invoke-AutoLogisticFit 'obs ~ alt^2 + pine'
        $report = $rescaled | Test-SpatialFit $saved -Tolerance 0.01
        $report.IsMatch | Should -BeFalse
        $report.DataChanged | Should -BeTrue
        $report.Differences.Quantity | Should -Be 'pine', 'pine (standard error)'
        Assert-Near $report.Differences[0].Change (1 / 1.02 - 1)
        $rescaled | Test-SpatialFit $saved -Tolerance 0.03 -Quiet | Should -BeTrue
    }

    It 'fails a fit that lost a term or changed its neighbourhood, at any tolerance' {
        ($deer | Invoke-AutoLogisticFit 'obs ~ alt^2' | Test-SpatialFit $saved -Tolerance 9).Differences.Quantity | Should -Contain 'pine'
        ($deer | Invoke-AutoLogisticFit $fit.Formula -Neighbourhood (New-NeighbourhoodTemplate -Order 2) | Test-SpatialFit $saved -Tolerance 9).Differences.Quantity | Should -Be 'Neighbourhood'
    }
}
