# A compressed raster to a table, and the contiguity of polygons.

# R writes the inputs of the peers' size. Any other is made here: smooth cells, and squares with four edges a side.
$raster = {
    $side = Get-Side 4000
    $path = "$InputFolder/raster-$side.tif"
    if (-not (Test-Path -LiteralPath $path)) {
        New-SpatialGrid $side -Spacing 10 | ConvertTo-SpatialData -Crs 32630 | Add-SpatialColumn z 'sqrt(x * y)' | Export-SpatialData $path
    }
    $path
}
$polygons = {
    $side = Get-Side 100
    $path = "$InputFolder/polygons-$($side * $side).csv"
    if (-not (Test-Path -LiteralPath $path)) {
        $outline = (0..4).ForEach{ , ($_, 0) } + (1..4).ForEach{ , (4, $_) } + (3..0).ForEach{ , ($_, 4) } + (3..0).ForEach{ , (0, $_) }
        $rows = foreach ($cell in 0..($side * $side - 1)) {
            $points = foreach ($step in $outline) { "$(4 * ($cell % $side) + $step[0]) $(4 * [Math]::Floor($cell / $side) + $step[1])" }
            "$cell,`"POLYGON (($($points -join ',')))`""
        }
        @('n,wkt') + $rows | Set-Content -LiteralPath $path
    }
    Import-SpatialData -LiteralPath $path
}

[ordered]@{
    'raster'     = @{
        Peer = 'raster'; Tolerance = 0; Grown = 2; Prepare = $raster
        Run = { (Import-SpatialData -LiteralPath $_).SiteCount }
    }
    'contiguity' = @{
        Peer = 'contiguity'; Tolerance = 0; Grown = 10; Prepare = $polygons
        Run = { ($_ | New-NeighbourhoodWeight -Contiguity Queen).LinkCount }
    }
}
