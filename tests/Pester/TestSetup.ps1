# Dot-source this in a test file's BeforeAll, and in BeforeDiscovery where a test may be skipped.
$Root = (Resolve-Path -LiteralPath "$PSScriptRoot/../..").Path
$Manifest = "$Root/out/AutoModels/AutoModels.psd1"
if (-not (Get-Module AutoModels)) { Import-Module $Manifest -Global -ErrorAction Stop }
$ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/Advice.ps1"

# Other people's data is read in place and never copied here. Tests that need it are skipped when it is absent.
$ExternalData = $env:AUTOMODELS_EXTERNAL_DATA ?? "$Root/../shared/data/external"
$NoExternalData = -not (Test-Path -LiteralPath $ExternalData)

$FullDeerFormula = 'obs ~ east + north + alt^2 + pine + mires'

# One case of tests/reference, which was computed in R, as a table from quantity to value.
function Get-Reference([string] $Case) {
    $values = [ordered]@{}
    Get-ChildItem -LiteralPath "$Root/tests/reference" -Filter *.csv | Where-Object { (Get-Content -LiteralPath $_.FullName -First 1) -match '^"?case"?,' } | Import-Csv |
        Where-Object case -EQ $Case | ForEach-Object { $values[$_.quantity] = [double]$_.value }
    if (-not $values.Count) { throw "There is no reference case '$Case'." }
    $values
}

function Assert-Near($Actual, [double] $Expected, [double] $Relative = 1e-5, [double] $Absolute = 0, [string] $Because) {
    $allowed = $Absolute -gt 0 -and -not $PSBoundParameters.ContainsKey('Relative') ? $Absolute : $Relative * [Math]::Abs($Expected) + $Absolute
    if ($null -eq $Actual -or -not ([Math]::Abs($Actual - $Expected) -le $allowed)) {
        throw "Expected $Expected within $allowed, but got '$Actual'. $Because"
    }
}

# Compares a property of a fit's coefficients with every reference quantity named "$Prefix:term".
function Assert-Coefficient($Fit, $Reference, [string] $Prefix = 'estimate', [string] $Property = 'Estimate', [double] $Relative = 1e-5) {
    $keys = @($Reference.Keys -like "${Prefix}:*")
    if (-not $keys) { throw "The reference has no '$Prefix' values." }
    foreach ($key in $keys) {
        Assert-Near $Fit.Coefficients[$key.Substring($Prefix.Length + 1)].$Property $Reference[$key] $Relative -Because $key
    }
}

# Runs a command that must fail with the given error id, and a message that matches each wildcard pattern.
# Its advice must be such as the cmdlet can follow.
function Assert-Refusal([scriptblock] $Command, [string] $Id, [string[]] $Mentioning = @()) {
    $record = try { & $Command 2>&1 3>$null | Where-Object { $_ -is [Management.Automation.ErrorRecord] } | Select-Object -First 1 } catch { $_ }
    if (-not $record) { throw "Expected the error $Id, but there was none." }
    $record.FullyQualifiedErrorId | Should -BeLike "$Id,*" -Because $record.Exception.Message
    foreach ($pattern in $Mentioning) { $record.Exception.Message | Should -BeLike "*$pattern*" }
    Assert-Advice $record
}

# Text as a string literal of a script, which an apostrophe in a path cannot break.
function ConvertTo-Literal([string] $Text) { "'$([Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($Text))'" }

# This shell's own program, with the arguments given.
function Invoke-Shell {
    $program = [Environment]::ProcessPath
    $entry = [IO.Path]::GetFileNameWithoutExtension($program) -eq 'dotnet' ? "$PSHOME/pwsh.dll" : @()
    & $program $entry -NoProfile -NonInteractive @args
}

function Invoke-FreshShell([string] $Script) {
    $encoded = [Convert]::ToBase64String([Text.Encoding]::Unicode.GetBytes("`$ErrorActionPreference = 'Stop'; `$ProgressPreference = 'Ignore'; $Script"))
    Invoke-Shell -OutputFormat Text -EncodedCommand $encoded
    if ($LASTEXITCODE) { throw "The shell exited with code $LASTEXITCODE." }
}
