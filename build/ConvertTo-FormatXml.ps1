<#
.SYNOPSIS
Writes the module's format file from the short view descriptions in module/formats.

.DESCRIPTION
Each entry maps a type name to Summary (prints the object's ToSummary()), Table or List. A Table beside one of the others serves
Format-Table. A column is 'Property', 'Property:format' for a number, or 'Label = script'.
#>
param([Parameter(Mandatory)] [string] $SourceFolder)

function ConvertTo-Cell([string] $Column) {
    if ($Column -match '^(?<label>[\w %-]+?) = (?<script>.+)$') {
        return @{ Label = $Matches.label; Align = 'Left'; Xml = "<ScriptBlock>$([Security.SecurityElement]::Escape($Matches.script))</ScriptBlock>" }
    }

    $name, $format = $Column -split ':', 2
    @{ Label = $name; Align = $format ? 'Right' : 'Left'; Xml = "<PropertyName>$name</PropertyName>" + ($format ? "<FormatString>{0:$format}</FormatString>" : '') }
}

function ConvertTo-Entry([string] $Script, [string] $Selector, [string] $Ending) {
    "<CustomEntry>$Selector<CustomItem><ExpressionBinding><ScriptBlock>$Script</ScriptBlock></ExpressionBinding>$Ending</CustomItem></CustomEntry>"
}

function ConvertTo-CustomControl([string] $Entries) { "<CustomControl><CustomEntries>$Entries</CustomEntries></CustomControl>" }

function ConvertTo-Control([hashtable] $View) {
    if ($View.Summary) {
        # Site rows have their own columns, so they are drawn as lines of text, with the header as the title of their group.
        $header = 'if ($_.PSTypeNames -like "*AutoModels.Site") { [AutoModels.PowerShell.Binding.SiteLines]::Header($_, $Host) }'
        $site = ConvertTo-Entry '[AutoModels.PowerShell.Binding.SiteLines]::Line($_, $Host)' '<EntrySelectedBy><TypeName>AutoModels.Site</TypeName></EntrySelectedBy>'

        # The cast makes a fit from a remote session whole.
        $summary = '(($_ -as [AutoModels.Fitting.SpatialFit]) ?? $_).ToSummary()'
        return "<GroupBy><ScriptBlock>$header</ScriptBlock>$(ConvertTo-CustomControl (ConvertTo-Entry $header))</GroupBy>" +
            (ConvertTo-CustomControl ($site + (ConvertTo-Entry $summary -Ending '<NewLine/>')))
    }

    $cells = ($View.List ?? $View.Table) | ForEach-Object { ConvertTo-Cell $_ }
    if ($View.List) {
        $items = -join $cells.ForEach{ "<ListItem><Label>$($_.Label)</Label>$($_.Xml)</ListItem>" }
        return "<ListControl><ListEntries><ListEntry><ListItems>$items</ListItems></ListEntry></ListEntries></ListControl>"
    }

    $headers = -join $cells.ForEach{ "<TableColumnHeader><Label>$($_.Label)</Label><Alignment>$($_.Align)</Alignment></TableColumnHeader>" }
    $items = -join $cells.ForEach{ "<TableColumnItem>$($_.Xml)</TableColumnItem>" }
    "<TableControl><AutoSize/><TableHeaders>$headers</TableHeaders><TableRowEntries><TableRowEntry><Wrap/><TableColumnItems>$items</TableColumnItems></TableRowEntry></TableRowEntries></TableControl>"
}

function ConvertTo-View([string] $Name, [string[]] $Type, [hashtable] $View) {
    "<View><Name>$Name</Name><ViewSelectedBy>$($Type.ForEach{ "<TypeName>$_</TypeName>" })</ViewSelectedBy>$(ConvertTo-Control $View)</View>"
}

$entries = Get-ChildItem -LiteralPath $SourceFolder -Filter *.psd1 | ForEach-Object { (Import-PowerShellDataFile -LiteralPath $_.FullName).GetEnumerator() } | Sort-Object Key
$summaries, $others = $entries.Where({ $_.Value.Summary }, 'Split')

'<?xml version="1.0" encoding="utf-8"?>'
'<Configuration><ViewDefinitions>'
# PowerShell keeps to the first object's view, so summaries share one. Otherwise a fit after a template would print as a raw list.
ConvertTo-View Summary ($summaries.Key + 'AutoModels.Site') @{ Summary = $true }
$others.ForEach{ ConvertTo-View $_.Key $_.Key $_.Value }
$entries.Where{ $_.Value.Table -and $_.Value.Count -gt 1 }.ForEach{ ConvertTo-View $_.Key $_.Key @{ Table = $_.Value.Table } }
'</ViewDefinitions></Configuration>'
