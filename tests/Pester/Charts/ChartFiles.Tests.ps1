BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    . "$PSScriptRoot/ChartSetup.ps1"
    $fit = Import-SpatialData -Example red-deer | Invoke-AutoLogisticFit 'obs ~ alt^2 + pine'
}

Describe '<Cmdlet>' -ForEach @{ Cmdlet = 'Export-SpatialPlot'; Extension = 'svg' }, @{ Cmdlet = 'Export-SpatialReport'; Extension = 'html' } {
    BeforeEach { $path = Join-Path $TestDrive "$(New-Guid).$Extension" }

    It 'writes to the PowerShell location, and returns the file only with -PassThru' {
        Push-Location $TestDrive
        try {
            $fit | & $Cmdlet "a[1].$Extension" | Should -BeNullOrEmpty
            ($fit | & $Cmdlet "a[1].$Extension" -PassThru).FullName | Should -Be (Get-Item -LiteralPath "a[1].$Extension").FullName
        }
        finally { Pop-Location }
    }

    It 'writes nothing with -WhatIf' {
        $shell = [powershell]::Create()
        try {
            $shell.AddScript('param($Manifest, $Fit, $Cmdlet, $Path) Import-Module $Manifest; $Fit | & $Cmdlet $Path -WhatIf -PassThru').
                AddParameters(@($Manifest, $fit, $Cmdlet, $path)).Invoke() |
                Should -BeNullOrEmpty
            $shell.HadErrors | Should -BeFalse
        }
        finally { $shell.Dispose() }
        $path | Should -Not -Exist
    }

    It 'keeps a file with -NoClobber, and a read-only one without -Force' {
        Set-Content $path old
        Assert-Refusal { $fit | & $Cmdlet $path -NoClobber } FileExists
        (Get-Item $path).IsReadOnly = $true
        Assert-Refusal { $fit | & $Cmdlet $path } FileExists '-Force'
        Get-Content $path | Should -Be old

        $fit | & $Cmdlet $path -Force
        Get-Content $path -Raw | Should -BeLike '*<svg*'
    }

    It 'refuses a name that promises another format, and an empty pipeline' {
        Assert-Refusal { $fit | & $Cmdlet "$TestDrive/deer.csv" } WrongExtension ".$Extension"
        Assert-Refusal { @() | & $Cmdlet $path } NoData
        $path | Should -Not -Exist
    }

    It 'writes the same bytes in any culture' {
        $fit | & $Cmdlet $path
        $usual = [cultureinfo]::CurrentCulture
        try {
            $odd = [cultureinfo]::InvariantCulture.Clone()
            $odd.NumberFormat.NumberDecimalSeparator, $odd.NumberFormat.NegativeSign = ',', '~'
            [cultureinfo]::CurrentCulture = $odd
            $fit | & $Cmdlet "$path.$Extension"
        }
        finally { [cultureinfo]::CurrentCulture = $usual }
        (Get-FileHash "$path.$Extension").Hash | Should -Be (Get-FileHash $path).Hash
    }

    It 'keeps markup and control characters as text' {
        $name = '<b>&"</svg><script>'
        $rows = Import-SpatialData -Example red-deer | Get-SpatialSite |
            Select-Object east, north, @{ Name = $name; Expression = 'obs' }, @{ Name = 'soil'; Expression = { $_.alt -gt 400 ? "hi`a`0]]>" : 'a' } }
        $odd = $rows | Invoke-AutoLogisticFit -Response $name -Covariate soil
        $odd | & $Cmdlet $path -Title "$name`e$([char]0xFFFF)$([char]0xD800)"

        $page = [xml]((Get-Content $path -Raw) -replace '^<!DOCTYPE html>')
        @('b', 'script' | ForEach-Object { Get-Element $page $_ }).Count | Should -Be 0
        @(Get-Element $page title)[0].InnerText | Should -BeExactly "$name$([char]0x241B)$([char]0xFFFD)$([char]0xFFFD)"
    }
}
