<#
.SYNOPSIS
Lists everything that a script can depend on, one fact a line.

.PARAMETER Record
Adds to public-surface.txt the lines that are new since the release. It never takes one away, and never writes released-surface.txt.
#>
param([switch] $Record)

. "$PSScriptRoot/Pester/TestSetup.ps1"
$builtIn = [Management.Automation.Cmdlet]::CommonParameters + [Management.Automation.Cmdlet]::OptionalCommonParameters

function Get-TypeLabel([type] $Type) { ([Nullable]::GetUnderlyingType($Type) ?? $Type).ToString() -replace '(System|AutoModels)\.(\w+\.)*|`\d', '' }

function Get-AddedColumn([string] $Label, [AutoModels.Data.SpatialData] $Table, [AutoModels.Data.SpatialData] $Source) {
    $Table.ColumnNames.Where{ $_ -notin $Source.ColumnNames }.ForEach{ "column $Label $_" }
}

# The least and most that a number may be, so that a test can tell a wider range from a narrower one.
function Get-Range([Management.Automation.CommandParameterInfo] $Parameter) {
    $range = $Parameter.Attributes.Where({ $_ -is [ValidateRange] }, 'First')[0]
    if ($range) { return "$([double]$range.MinRange) $([double]$range.MaxRange)" }
    $Parameter.Attributes.Where{ $_.GetType().Name -eq 'PositiveAttribute' } ? "$([double]::Epsilon) $([double]::MaxValue)" : '-Infinity Infinity'
}

$lines = & {
    $WarningPreference, $fits = 'SilentlyContinue', @{}
    foreach ($cmdlet in Get-Command -Module AutoModels -CommandType Cmdlet) {
        "class $cmdlet $($cmdlet.ImplementingType.FullName)"
        $unbound = [Activator]::CreateInstance($cmdlet.ImplementingType)
        foreach ($set in $cmdlet.ParameterSets) {
            "cmdlet $cmdlet needs only [$(($set.Parameters.Where{ $_.IsMandatory }.Name | Sort-Object) -join ', ')]"
            foreach ($parameter in $set.Parameters.Where{ $_.Name -notin $builtIn }) {
                $name = "$cmdlet -$($parameter.Name)"
                "parameter $name $(Get-TypeLabel $parameter.ParameterType)"
                $default = $unbound.($parameter.Name)
                if (-not $parameter.IsMandatory -and $parameter.ParameterType -ne [switch]) { "default $name $("$default" ? $default : 'none')" }
                if ((Get-TypeLabel $parameter.ParameterType) -match '^(Int32|Int64|Double)') { "range $name $(Get-Range $parameter)" }
                if ($parameter.Position -ge 0) { "parameter $name at position $($parameter.Position)" }
                if ($parameter.ValueFromPipeline -or $parameter.ValueFromPipelineByPropertyName) { "parameter $name from the pipeline" }
                $parameter.Aliases.ForEach{ "parameter $name alias $_" }
                $parameter.Attributes.Where{ $_ -is [ValidateSet] }.ForEach{ $_.ValidValues }.ForEach{ "parameter $name value $_" }
            }
        }
    }

    (Get-Module AutoModels).ExportedAliases.Values.ForEach{ "alias $($_.Name) $($_.Definition)" }

    foreach ($type in [AutoModels.Data.SpatialData].Assembly.GetExportedTypes()) {
        "type $($type.FullName)"
        if ($type.IsEnum) { $type.GetEnumNames().ForEach{ "value $($type.Name).$_" }; continue }
        $members = 'Public, Instance, Static, DeclaredOnly'
        $type.GetProperties($members).ForEach{ "property $($type.Name).$($_.Name) $(Get-TypeLabel $_.PropertyType)" }
        $type.GetMethods($members).Where{ -not $_.IsSpecialName -and $_.Name -notmatch '^(<|Equals|GetHashCode|ToString|Deconstruct)' }.ForEach{ "method $($type.Name).$($_.Name)" }
        (Get-TypeData $type.FullName).Members.Values.Where{ $_ -and -not $_.IsHidden }.ForEach{ "property $($type.Name).$($_.Name)" }
    }

    # Columns and parameter names are made at run time, so they are read off one fit of each kind.
    foreach ($file in Get-ChildItem -LiteralPath "$Root/tests/fixtures/format-1" -Filter *.json) {
        $fit = Import-SpatialFit -LiteralPath $file.FullName
        Get-AddedColumn $file.BaseName ($fit | Get-ModelPrediction -AsTable) $fit.Data
        $fits[$file.BaseName] = $fit
    }

    # A saved fit keeps the names that it was given, so these come from fresh ones.
    foreach ($recipe in (& "$Root/tests/fixtures/Get-FitRecipe.ps1").GetEnumerator()) {
        $fit = & $recipe.Value 3>$null
        $fit.Parameters.ForEach{ "term $($recipe.Key) $($_.Term)" }
    }

    $field, $captures, $glmm, $auto = $fits['geostatistical', 'capture-recapture', 'glmm', 'autologistic']
    Get-AddedColumn 'autologistic -NewData' ($auto | Get-ModelPrediction -NewData (New-SpatialGrid 3) -Count 2 -AsTable) (New-SpatialGrid 3)
    Get-AddedColumn 'capture-recapture -Total' ($captures | Get-ModelPrediction -Total -AsTable)
    Get-AddedColumn 'capture-recapture -ActivityCentre' ($captures | Get-ModelPrediction -ActivityCentre -AsTable)
    Get-AddedColumn 'CaptureHistory.Captures' $captures.History.Captures
    Get-AddedColumn 'CaptureHistory.Traps' $captures.History.Traps
    Get-AddedColumn 'Get-Autocovariate' ($auto.Data | Get-Autocovariate obs -AsTable) $auto.Data
    Get-AddedColumn 'Invoke-CrossValidation' ($field | Invoke-CrossValidation).Table $field.Data
    Get-AddedColumn 'Invoke-Kriging' ($field | Invoke-Kriging -BackTransform -AsTable) $field.Data
    Get-AddedColumn 'Invoke-ModelSimulation glmm' ($glmm | Invoke-ModelSimulation -Seed 1) $glmm.Data
    Get-AddedColumn 'Invoke-ModelSimulation variogram' ($field.Variogram | Invoke-ModelSimulation -NewData (New-SpatialGrid 3) -Seed 1)
    Get-AddedColumn 'Draws' ($fits['autologistic-bayes'].Draws[0] | ConvertTo-SpatialData)
    Get-AddedColumn 'Replicates' ($auto.Replicates[0] | ConvertTo-SpatialData)

    Get-ChildItem -LiteralPath "$Root/src" -Recurse -Filter *.cs | ForEach-Object {
        [regex]::Matches([IO.File]::ReadAllText($_.FullName), '(?:\b(?:BadData|BadArgument|NotFound|OverLimit|Unsupported|NoResult)\(\s*|new\(error, )"(\w+)"').ForEach{ "error $($_.Groups[1].Value)" }
    }
}

$path = "$PSScriptRoot/public-surface.txt"
$sorted = [Collections.Generic.SortedSet[string]]::new([string[]]$lines, [StringComparer]::Ordinal)
if (-not $Record) { return $sorted }
if (Test-Path -LiteralPath $path) { $sorted.UnionWith([IO.File]::ReadAllLines($path)) }
$sorted.ExceptWith([IO.File]::ReadAllLines("$PSScriptRoot/released-surface.txt"))
[IO.File]::WriteAllText($path, -join @($sorted).ForEach{ "$_`n" })
