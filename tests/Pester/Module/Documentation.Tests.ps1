BeforeDiscovery {
    . "$PSScriptRoot/../TestSetup.ps1"
    $cmdlets = (Get-Command -Module AutoModels -CommandType Cmdlet).Name
    $scripts = (Get-ChildItem -LiteralPath "$Root/examples" -Filter *.ps1).Name -notmatch '^Import-|\.Tests\.'
    $pages = @('README.md') + (Get-ChildItem -LiteralPath "$Root/docs" -Filter *.md).Name.ForEach{ "docs/$_" }
}

BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"

    # Runs code as if pasted in an empty folder, and formats its output. Any error fails it.
    function Invoke-AsPasted([string] $Code) {
        Push-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
        try {
            $ErrorActionPreference = 'Stop'
            $output = & ([scriptblock]::Create($Code)) 3>$null 4>$null 6>$null | Out-String
            "$output$(Get-ChildItem -Name)"
        }
        finally { Pop-Location }
    }
}

Describe 'Get-Help' {
    It 'has examples for <_> that run as pasted' -ForEach $cmdlets {
        $help = Get-Help $_ -Full
        $help.description.Text | Should -Not -BeNullOrEmpty
        $help.examples.example | Should -Not -BeNullOrEmpty
        foreach ($example in $help.examples.example) { Invoke-AsPasted $example.code | Should -Not -BeNullOrEmpty -Because $example.title }
    }

    It 'has a topic for newcomers, whose commands run' {
        $topic = Get-Help about_AutoModels | Out-String -Width 200
        $code = [regex]::Matches($topic, '(?m)^ {8}(\S.*| .*)$').ForEach{ $_.Groups[1].Value } -join "`n"
        Invoke-AsPasted $code | Should -BeLike '*Autocovariate*'
        foreach ($named in [regex]::Matches($topic, '\b[A-Z][a-z]+(To)?-[A-Z]\w+').Value) { Get-Command $named | Should -Not -BeNullOrEmpty }
    }

    It 'is listed whole in the reference' {
        $reference = Get-Content -LiteralPath "$Root/docs/reference.md" -Raw
        (Get-Command -Module AutoModels -CommandType Cmdlet).Name | ForEach-Object { $reference | Should -BeLike "*(../module/help/$_.md)*" }
    }
}

Describe 'The examples' {
    It 'run <_> in its quick form' -ForEach $scripts {
        Invoke-AsPasted "`$global:LASTEXITCODE = 0; & $(ConvertTo-Literal "$Root/examples/$_") -Quick" | Should -Not -BeNullOrEmpty
        $LASTEXITCODE | Should -Be 0
    }

    It 'pass the regression test that they offer' {
        $pester = (Get-Module Pester).Path -replace 'psm1$', 'psd1'
        Invoke-FreshShell "Import-Module $(ConvertTo-Literal $pester); `$run = Invoke-Pester $(ConvertTo-Literal "$Root/examples/Regression.Tests.ps1") -PassThru -Output None; `$run.PassedCount; `$run.FailedCount" | Should -Be '1', '0'
    }
}

Describe 'The manual' {
    It 'has code that runs and links that resolve in <_>' -ForEach $pages {
        $path = "$Root/$_"
        $text = [IO.File]::ReadAllText($path)
        foreach ($link in [regex]::Matches(($text -replace '(?s)```.*?```'), '\]\((?!https?:|#)([^)#]+)')) { Join-Path (Split-Path $path) $link.Groups[1].Value | Should -Exist }
        $code = [regex]::Matches($text, '(?s)```powershell\r?\n(.*?)```').ForEach{ $_.Groups[1].Value } -join "`n"
        if ($code) { Invoke-AsPasted $code | Should -Not -BeNullOrEmpty }
    }
}
