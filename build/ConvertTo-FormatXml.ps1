<#
.SYNOPSIS
Writes the module's format file from the short view descriptions in module/formats.

.DESCRIPTION
Each entry maps a type name to Summary (prints the object's ToSummary()), Table or List. Beside a Summary, those serve
Format-Table and Format-List. A column is 'Property', 'Property:format' for a number, or 'Label = script'.
'[]Property' puts the object's label, if it has one, before the value.
#>
param([Parameter(Mandatory)] [string] $SourceFolder)

function ConvertTo-Cell([string] $Column) {
    $Column = $Column -replace '^\[\](\w+)$', '$1 = ($$_.Label ? "[$$($$_.Label)] " : "") + $$_.$1'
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

# Rows of sites and draws have their own columns, so they are drawn as lines of text, with the header as the title of their group.
$rowTypes = 'AutoModels.Site', 'AutoModels.Draw'
$rowHeader = 'if ($_.PSTypeNames -match "AutoModels.(Site|Draw)$") { [AutoModels.PowerShell.Binding.SiteLines]::Header($_, $Host) }'
$rowLine = '[AutoModels.PowerShell.Binding.SiteLines]::Line($_, $Host)'

function ConvertTo-Control([hashtable] $View) {
    $grouping = "<GroupBy><ScriptBlock>$rowHeader</ScriptBlock>$(ConvertTo-CustomControl (ConvertTo-Entry $rowHeader))</GroupBy>"
    if ($View.Summary) {
        $row = ConvertTo-Entry $rowLine "<EntrySelectedBy>$($rowTypes.ForEach{ "<TypeName>$_</TypeName>" })</EntrySelectedBy>"

        # The cast makes a fit or table from a remote session whole.
        $summary = '$(if ($_.PSTypeNames -match "SpatialData$") { [AutoModels.Data.SpatialData]$_ } else { ($_ -as [AutoModels.Fitting.SpatialFit]) ?? $_ }).ToSummary()'
        return $grouping + (ConvertTo-CustomControl ($row + (ConvertTo-Entry $summary -Ending '<NewLine/>')))
    }

    # Without a table view, Format-Table would round every number to two or three decimals.
    if ($View.Lines) {
        $line = "<TableColumnItems><TableColumnItem><ScriptBlock>$rowLine</ScriptBlock></TableColumnItem></TableColumnItems>"
        return "$grouping<TableControl><HideTableHeaders/><TableRowEntries><TableRowEntry>$line</TableRowEntry></TableRowEntries></TableControl>"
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
$summaries = $entries.Where{ $_.Value.Summary }

'<?xml version="1.0" encoding="utf-8"?>'
'<Configuration><ViewDefinitions>'
# PowerShell keeps to the first object's view, so summaries share one. Otherwise a fit after a template would print as a raw list.
ConvertTo-View Summary ($summaries.Key + $rowTypes) @{ Summary = $true }
ConvertTo-View Rows $rowTypes @{ Lines = $true }
foreach ($kind in 'List', 'Table') {
    $entries.Where{ $_.Value[$kind] }.ForEach{ ConvertTo-View $_.Key $_.Key @{ $kind = $_.Value[$kind] } }
}
'</ViewDefinitions></Configuration>'
