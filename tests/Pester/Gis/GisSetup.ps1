# Dot-source this in place of TestSetup.ps1.
. "$PSScriptRoot/../TestSetup.ps1"
$Samples = "$Root/tests/data/gis"
$NoGdal = -not (Get-Command gdal_translate, ogr2ogr -ErrorAction Ignore)

function Invoke-Gdal([string] $Tool, [object[]] $Arguments) {
    $output = & $Tool @Arguments 2>&1
    if ($LASTEXITCODE -or $output -match '^ERROR') { throw "$Tool failed: $output" }
    $output
}

function Get-Warning([scriptblock] $Command) {
    @(& $Command 3>&1 | Where-Object { $_ -is [Management.Automation.WarningRecord] } | ForEach-Object Message)
}

function Get-Cell([AutoModels.Data.SpatialData] $Table, [string] $Column) { $Table.GetColumn($Column) -join ' ' }

# A table of polygons from rings such as '0 0, 1 0, 1 1, 0 0', named A, B and so on.
function New-Polygon([string[]] $Ring, [hashtable] $Option = @{}) {
    $rows = for ($i = 0; $i -lt $Ring.Count; $i++) { [pscustomobject]@{ name = [string][char](65 + $i); wkt = "POLYGON (($($Ring[$i])))" } }
    $rows | ConvertTo-SpatialData @Option
}

function Get-Box([double] $West, [double] $South, [double] $East, [double] $North) {
    "$West $South, $East $South, $East $North, $West $North, $West $South"
}
