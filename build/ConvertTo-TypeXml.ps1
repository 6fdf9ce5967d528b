<#
.SYNOPSIS
Writes the module's type data from the short description in module/types.psd1.
#>
param([Parameter(Mandatory)] [string] $Path)

# Code, not script: a job's arguments are serialised on a thread that cannot run script.
function ConvertTo-Property([string] $Name, [string] $Class, [string] $Getter = $Name, [switch] $Hidden) {
    "<CodeProperty IsHidden='$("$Hidden".ToLower())'><Name>$Name</Name><GetCodeReference><TypeName>$Class</TypeName><MethodName>$Getter</MethodName></GetCodeReference></CodeProperty>"
}

function ConvertTo-Note([string] $Name, [string] $Value) { "<NoteProperty><Name>$Name</Name><Value>$Value</Value></NoteProperty>" }

function ConvertTo-StandardMember([string[]] $Member) { "<MemberSet><Name>PSStandardMembers</Name><Members>$Member</Members></MemberSet>" }

$description = Import-PowerShellDataFile -LiteralPath $Path
$converter = 'AutoModels.PowerShell.Storage.ArchiveConverter'

'<?xml version="1.0" encoding="utf-8"?>'
'<Types>'
foreach ($type in $description.Rows.GetEnumerator() | Sort-Object Key) {
    "<Type><Name>$($type.Key)</Name><Members>$($type.Value | ForEach-Object { ConvertTo-Property $_ AutoModels.PowerShell.Fitting.RowProperties })</Members></Type>"
}
foreach ($type in $description.Portable.GetEnumerator() | Sort-Object Key) {
    $kept = -join (@($type.Value) + 'AutoModelsArchive').ForEach{ "<Name>$_</Name>" }
    "<Type><Name>$($type.Key)</Name><Members>"
    ConvertTo-Property AutoModelsArchive $converter Pack -Hidden
    ConvertTo-StandardMember @(
        ConvertTo-Note SerializationMethod SpecificProperties
        ConvertTo-Note SerializationDepth 2
        "<PropertySet><Name>PropertySerializationSet</Name><ReferencedProperties>$kept</ReferencedProperties></PropertySet>"
    )
    "</Members><TypeConverter><TypeName>$converter</TypeName></TypeConverter></Type>"
    "<Type><Name>Deserialized.$($type.Key)</Name><Members>$(ConvertTo-StandardMember (ConvertTo-Note TargetTypeForDeserialization $type.Key))</Members></Type>"
}
'</Types>'
