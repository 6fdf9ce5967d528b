<#
.SYNOPSIS
Writes Get-Help's MAML from the pages of module/help and the cmdlets' own metadata. A gap in the pages fails the build.
#>
param(
    [Parameter(Mandatory)] [Management.Automation.CmdletInfo[]] $Cmdlet,
    [Parameter(Mandatory)] [string] $SourceFolder
)

$builtIn = [Management.Automation.Cmdlet]::CommonParameters + [Management.Automation.Cmdlet]::OptionalCommonParameters
$shared = (& "$PSScriptRoot/Read-HelpPage.ps1" "$SourceFolder/shared-parameters.md").Parameters

function ConvertTo-Paragraph([string[]] $Text) { -join $Text.ForEach{ "<maml:para>$([Security.SecurityElement]::Escape($_))</maml:para>" } }

function ConvertTo-Parameter([Management.Automation.CommandParameterInfo] $Parameter, [string[]] $Text) {
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $piped = $Parameter.ValueFromPipeline ? 'True (ByValue)' : $Parameter.ValueFromPipelineByPropertyName ? 'True (ByPropertyName)' : 'False'
    $wildcards = [bool]$Parameter.Attributes.Where{ $_ -is [SupportsWildcards] }
    $choices = $type.IsEnum ? $type.GetEnumNames() : $Parameter.Attributes.Where{ $_ -is [ValidateSet] }.ValidValues
    "<command:parameter required='$("$($Parameter.IsMandatory)".ToLower())' globbing='$("$wildcards".ToLower())' pipelineInput='$piped' "
    "position='$($Parameter.Position -ge 0 ? $Parameter.Position : 'named')' aliases='$($Parameter.Aliases -join ', ')'>"
    "<maml:name>$($Parameter.Name)</maml:name><maml:description>$(ConvertTo-Paragraph $Text)</maml:description>"
    if ($choices) { "<command:parameterValueGroup>$(-join $choices.ForEach{ "<command:parameterValue>$_</command:parameterValue>" })</command:parameterValueGroup>" }
    if ($type -ne [switch]) { "<command:parameterValue required='true'>$($type.Name)</command:parameterValue>" }
    "<dev:type><maml:name>$($type.Name)</maml:name></dev:type></command:parameter>"
}

'<?xml version="1.0" encoding="utf-8"?>'
'<helpItems schema="maml" xmlns="http://msh" xmlns:maml="http://schemas.microsoft.com/maml/2004/10" xmlns:command="http://schemas.microsoft.com/maml/dev/command/2004/10" xmlns:dev="http://schemas.microsoft.com/maml/dev/2004/10">'
foreach ($command in $Cmdlet) {
    $path = "$SourceFolder/$($command.Name).md"
    if (-not (Test-Path -LiteralPath $path)) { throw "$($command.Name) has no help. Write $path." }
    $page = & "$PSScriptRoot/Read-HelpPage.ps1" $path
    if (-not $page.Examples) { throw "$path has no example." }
    foreach ($name in $page.Parameters.Keys.Where{ -not $command.Parameters.ContainsKey($_) }) { throw "$path describes -$name, which the cmdlet lacks." }

    $described = [ordered]@{}
    $syntax = foreach ($set in $command.ParameterSets) {
        "<command:syntaxItem><maml:name>$($command.Name)</maml:name>"
        foreach ($parameter in $set.Parameters.Where{ $_.Name -notin $builtIn } | Sort-Object -Stable { $_.Position -ge 0 ? $_.Position : 99 }) {
            $text = $page.Parameters[$parameter.Name] ?? $shared[$parameter.Name] ?? $(throw "$path does not describe -$($parameter.Name).")
            ($described[$parameter.Name] = -join (ConvertTo-Parameter $parameter $text))
        }
        '</command:syntaxItem>'
    }

    "<command:command><command:details><command:name>$($command.Name)</command:name><command:verb>$($command.Verb)</command:verb><command:noun>$($command.Noun)</command:noun>"
    "<maml:description>$(ConvertTo-Paragraph $page.Synopsis)</maml:description></command:details><maml:description>$(ConvertTo-Paragraph $page.Description)</maml:description>"
    "<command:syntax>$syntax</command:syntax><command:parameters>$($described.Values)</command:parameters><command:returnValues>"
    $command.OutputType.ForEach{ "<command:returnValue><dev:type><maml:name>$($_.Name)</maml:name></dev:type></command:returnValue>" }
    '</command:returnValues><command:examples>'
    $number = 0
    foreach ($example in $page.Examples) {
        "<command:example><maml:title>Example $((++$number)): $([Security.SecurityElement]::Escape($example.Title))</maml:title>"
        "<dev:code>$([Security.SecurityElement]::Escape($example.Code))</dev:code><dev:remarks>$(ConvertTo-Paragraph (@('') + $example.Remarks))</dev:remarks></command:example>"
    }
    '</command:examples><command:relatedLinks>'
    $text = [IO.File]::ReadAllText($path)
    $Cmdlet.Name.Where{ $_ -ne $command.Name -and $text -cmatch "\b$_\b" }.ForEach{ "<maml:navigationLink><maml:linkText>$_</maml:linkText><maml:uri /></maml:navigationLink>" }
    '</command:relatedLinks></command:command>'
}
'</helpItems>'
