# Dot-source this after TestSetup.ps1. It reads charts back as a viewer would, knowing nothing of how they were drawn.

function Get-Chart {
    param([hashtable] $With = @{})
    $path = Join-Path $TestDrive "$(New-Guid).svg"
    $input | Export-SpatialPlot $path @With -ErrorAction Stop
    [xml](Get-Content -LiteralPath $path -Raw)
}

function Get-Report {
    param([hashtable] $With = @{})
    $path = Join-Path $TestDrive "$(New-Guid).html"
    $input | Export-SpatialReport $path @With -ErrorAction Stop
    [xml]((Get-Content -LiteralPath $path -Raw) -replace '^<!DOCTYPE html>')
}

function Get-Element([Xml.XmlNode] $Node, [string] $Name) { $Node.SelectNodes(".//*[local-name()='$Name']") }

function Get-Label([Xml.XmlNode] $Node) { (Get-Element $Node text).InnerText }

# The colour that the legend gives to a label.
function Get-KeyColour([Xml.XmlNode] $Chart, [string] $Label) {
    $entry = Get-Element $Chart text | Where-Object InnerText -CEQ $Label | Select-Object -Last 1
    if (-not $entry) { throw "The legend has no '$Label'." }
    $entry.PreviousSibling.fill
}

# A map's cell colours by "column,row", counted from the north-west corner.
function Get-CellColour([Xml.XmlNode] $Chart) {
    $cells = @{}
    foreach ($path in Get-Element $Chart path) {
        foreach ($run in [regex]::Matches($path.d, 'M(\d+) (\d+)h(\d+)')) {
            $column, $row, $length = [int[]]$run.Groups[1..3].Value
            foreach ($step in 0..($length - 1)) { $cells["$($column + $step),$row"] = $path.fill }
        }
    }
    $cells
}

# A mark's position in the data's units, by the tick labels of the chart's axes.
function ConvertFrom-Position([Xml.XmlNode] $Chart, [double] $X, [double] $Y) {
    $ticks = Get-Element $Chart text | Where-Object { $_.'font-size' -eq 11 -and $null -ne ($_.InnerText -as [double]) }
    $across = @($ticks | Where-Object text-anchor -EQ middle | Group-Object y | Sort-Object { [double]$_.Name } | Select-Object -First 1 -ExpandProperty Group)
    $up = @($ticks | Where-Object text-anchor -EQ end)
    function Read-Axis($Labels, [string] $Attribute, [double] $Position) {
        $first, $last = $Labels[0].PreviousSibling, $Labels[-1].PreviousSibling | ForEach-Object { [double]($_.points -split ' ')[$Attribute -eq 'x' ? 0 : 1] }
        [double]$Labels[0].InnerText + ([double]$Labels[-1].InnerText - [double]$Labels[0].InnerText) * ($Position - $first) / ($last - $first)
    }
    [pscustomobject]@{ X = Read-Axis $across x $X; Y = Read-Axis $up y $Y }
}
