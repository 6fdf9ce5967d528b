<#
.SYNOPSIS
Writes the module's type data from the short description in module/types.psd1.
#>
param([Parameter(Mandatory)] [string] $Path)

function ConvertTo-Property([string] $Name, [string] $Script, [switch] $Hidden) {
    "<ScriptProperty IsHidden='$("$Hidden".ToLower())'><Name>$Name</Name><GetScriptBlock>$([Security.SecurityElement]::Escape($Script))</GetScriptBlock></ScriptProperty>"
}

function ConvertTo-Note([string] $Name, [string] $Value) { "<NoteProperty><Name>$Name</Name><Value>$Value</Value></NoteProperty>" }

function ConvertTo-StandardMember([string[]] $Member) { "<MemberSet><Name>PSStandardMembers</Name><Members>$Member</Members></MemberSet>" }

$description = Import-PowerShellDataFile -LiteralPath $Path
$converter = 'AutoModels.PowerShell.Storage.ArchiveConverter'

'<?xml version="1.0" encoding="utf-8"?>'
'<Types>'
foreach ($type in $description.Properties.GetEnumerator() | Sort-Object Key) {
    "<Type><Name>$($type.Key)</Name><Members>$($type.Value.GetEnumerator() | Sort-Object Key | ForEach-Object { ConvertTo-Property $_.Key $_.Value })</Members></Type>"
}
foreach ($type in $description.Portable.GetEnumerator() | Sort-Object Key) {
    $kept = -join (@($type.Value) + 'AutoModelsArchive').ForEach{ "<Name>$_</Name>" }
    "<Type><Name>$($type.Key)</Name><Members>"
    ConvertTo-Property AutoModelsArchive ", [$converter]::Pack(`$this)" -Hidden
    ConvertTo-StandardMember @(
        ConvertTo-Note SerializationMethod SpecificProperties
        ConvertTo-Note SerializationDepth 2
        "<PropertySet><Name>PropertySerializationSet</Name><ReferencedProperties>$kept</ReferencedProperties></PropertySet>"
    )
    "</Members><TypeConverter><TypeName>$converter</TypeName></TypeConverter></Type>"
    "<Type><Name>Deserialized.$($type.Key)</Name><Members>$(ConvertTo-StandardMember (ConvertTo-Note TargetTypeForDeserialization $type.Key))</Members></Type>"
}
'</Types>'
