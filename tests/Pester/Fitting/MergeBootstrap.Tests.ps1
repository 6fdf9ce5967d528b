BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $deer = Import-SpatialData -Example red-deer
    $fit = $deer | Invoke-AutoLogisticFit 'obs ~ pine'
    function New-Part([int] $Skip, [int] $Count, [long] $Seed = 1, $Of = $fit) { $Of | Invoke-ModelBootstrap -Skip $Skip -Count $Count -Seed $Seed -WarningAction Ignore }
}

Describe 'Merge-ModelBootstrap' {
    It 'equals one run, from uneven parts in any order and through files' {
        (New-Part 131 119), (New-Part 0 1), (New-Part 1 130) | Export-SpatialFit "$TestDrive/parts.json"
        $merged, $whole = (Import-SpatialFit "$TestDrive/parts.json" | Merge-ModelBootstrap -Count 250), (New-Part 0 250)
        $merged.Replicates | ConvertTo-Csv | Should -Be ($whole.Replicates | ConvertTo-Csv)
        $merged.ToSummary() | Should -BeExactly $whole.ToSummary()
    }

    It 'refuses overlaps and gaps' {
        Assert-Refusal { (New-Part 0 10), (New-Part 8 10) | Merge-ModelBootstrap } OverlappingParts '8 to 9'
        Assert-Refusal { (New-Part 0 10), (New-Part 15 10) | Merge-ModelBootstrap } MissingPart '-Skip 10 -Count 5'
        Assert-Refusal { New-Part 10 10 | Merge-ModelBootstrap } MissingPart '0 to 9'
        Assert-Refusal { New-Part 0 10 | Merge-ModelBootstrap -Count 30 } MissingPart '10 to 29'
    }

    It 'refuses parts of different runs' {
        Assert-Refusal { (New-Part 0 10), (New-Part 10 10 -Seed 2) | Merge-ModelBootstrap } DifferentFits 'seed'
        Assert-Refusal { (New-Part 0 10), (New-Part 10 10 -Of ($deer | Invoke-AutoLogisticFit 'obs ~ alt')) | Merge-ModelBootstrap } DifferentFits 'formula'
        Assert-Refusal { (New-Part 0 10), (New-Part 10 10 -Of ($deer | Get-SpatialSite | Select-Object -Skip 1 | Invoke-AutoLogisticFit 'obs ~ pine')) | Merge-ModelBootstrap } DifferentFits 'data'
        Assert-Refusal { $fit | Merge-ModelBootstrap } NotBootstrapped
        Assert-Refusal { $fit | Invoke-ModelBootstrap -Skip 5 } SkipWithoutSeed
    }
}
