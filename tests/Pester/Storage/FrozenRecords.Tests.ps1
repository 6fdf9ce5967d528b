BeforeDiscovery {
    $records = foreach ($format in 'format-1', 'format-2') {
        (Get-ChildItem -LiteralPath "$PSScriptRoot/../../fixtures/$format").ForEach{ @{ Format = $format; Name = $_.Name } }
    }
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

Describe 'A stored record' {
    It '<Format>/<Name> holds, predicts and simulates what it did in the release that wrote it' -ForEach $records {
        $path = "$Root/tests/fixtures/$Format/$Name"
        $item = $Name -like '*.json' ? (Import-SpatialFit -LiteralPath $path) : (Import-Clixml -LiteralPath $path)
        $frozen = Get-Content -LiteralPath "$Root/tests/fixtures/$Format-numbers/$([IO.Path]::ChangeExtension($Name, 'json'))" -Raw | ConvertFrom-Json -AsHashtable
        $numbers = & "$Root/tests/fixtures/Get-FrozenNumber.ps1" $item

        $frozen.Count | Should -BeGreaterThan 0
        $differences = foreach ($key in $frozen.Keys) { Get-Difference $key $numbers[$key] $frozen[$key] }
        $differences | Should -BeNullOrEmpty
    }
}
