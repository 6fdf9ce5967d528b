<#
.SYNOPSIS
Reads a Markdown page of module/help: a title, a synopsis, description paragraphs, then Parameters and Examples with one
third-level heading each.
#>
param([Parameter(Mandatory)] [string] $Path)

function Split-Paragraph([string] $Text) {
    # Tables and lists keep their lines. Prose is unwrapped, because Get-Help wraps it to the window.
    foreach ($block in $Text.Trim() -split '\n\s*\n' -ne '') {
        $plain = $block -replace '\[([^\]]+)\]\([^)]+\)', '$1' -replace '\*\*', '' -replace '(?<!`)`(?!`)', '' -replace '`` ?', ''
        $plain -match '^(\||- )' ? $plain : $plain -replace '\s*\n\s*', ' '
    }
}

$sections = ([IO.File]::ReadAllText($Path) -replace '\r', '') -split '(?m)^## '
$paragraphs = @(Split-Paragraph ($sections[0] -replace '^# .*', ''))
$page = @{ Synopsis = $paragraphs[0]; Description = @($paragraphs | Select-Object -Skip 1); Parameters = @{}; Examples = @() }
foreach ($section in $sections | Select-Object -Skip 1) {
    foreach ($entry in $section -split '(?m)^### ' | Select-Object -Skip 1) {
        $title, $body = $entry -split '\n', 2
        if ($section.StartsWith('Parameters')) {
            foreach ($name in $title -split ', ') { $page.Parameters[$name.Trim().TrimStart('-')] = @(Split-Paragraph $body) }
        }
        elseif ($body -match '(?s)```powershell\n(?<code>.*?)\n```(?<remarks>.*)') {
            $page.Examples += @{ Title = $title; Code = $Matches.code; Remarks = @(Split-Paragraph $Matches.remarks) }
        }
    }
}
$page
