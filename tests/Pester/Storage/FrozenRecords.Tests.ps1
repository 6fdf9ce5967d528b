BeforeDiscovery {
    $records = (Get-ChildItem -LiteralPath "$PSScriptRoot/../../fixtures/format-1").Name
}

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"

    # The numbers may differ from the release's by rounding alone, which the order of a sum or the processor can change.
    function Test-Same($Actual, $Frozen, [double] $Scale) {
        if ($null -eq $Frozen -or $null -eq $Actual) { return $null -eq $Frozen -and $null -eq $Actual }
        if ($Frozen -is [string] -or $Frozen -is [bool]) { return "$Actual" -ceq "$Frozen" }
        [Math]::Abs($Actual - $Frozen) -le 1e-7 * [Math]::Abs($Frozen) + 1e-10 * $Scale
    }

    function Get-Difference([string] $Name, [object[]] $Actual, [object[]] $Frozen) {
        if ($Actual.Count -ne $Frozen.Count) { return "$Name has $($Actual.Count) values, and had $($Frozen.Count)" }
        $scale = 0.0
        foreach ($value in $Frozen) { if ($value -is [double]) { $scale = [Math]::Max($scale, [Math]::Abs($value)) } }
        for ($i = 0; $i -lt $Frozen.Count; $i++) {
            if ($Actual[$i] -ceq $Frozen[$i] -or (Test-Same $Actual[$i] $Frozen[$i] $scale)) { continue }
            return "$Name[$i] is $($Actual[$i]), and was $($Frozen[$i])"
        }
    }
}

Describe 'A record of format version 1' {
    It '<_> holds, predicts and simulates what it did in the release' -ForEach $records {
        $path = "$Root/tests/fixtures/format-1/$_"
        $item = $_ -like '*.json' ? (Import-SpatialFit -LiteralPath $path) : (Import-Clixml -LiteralPath $path)
        $frozen = Get-Content -LiteralPath "$Root/tests/fixtures/format-1-numbers/$([IO.Path]::ChangeExtension($_, 'json'))" -Raw | ConvertFrom-Json -AsHashtable
        $numbers = & "$Root/tests/fixtures/Get-FrozenNumber.ps1" $item

        $frozen.Count | Should -BeGreaterThan 0
        $differences = foreach ($name in $frozen.Keys) { Get-Difference $name $numbers[$name] $frozen[$name] }
        $differences | Should -BeNullOrEmpty
    }
}
