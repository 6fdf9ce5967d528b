@{
    'AutoModels.Data.SpatialData' = @{
        Summary = $true
        Table   = 'Source = ($_.Label ? "[$($_.Label)] " : "") + [IO.Path]::GetFileName($_.Source)', 'SiteCount', 'IsLattice', 'ColumnNames = $_.ColumnNames -join ", "'
        List    = @(
            'Source'
            'Sites = $_.SiteCount'
            'Columns = $_.ColumnNames -join ", "'
            'Coordinates = if ($_.XColumn) { "$($_.XColumn), $($_.YColumn)" + $(if ($_.IsGeographic) { " (longitude and latitude)" }) } else { "none" }'
            'Crs'
            'Unit'
            'Id = $_.IdColumn ?? "none"'
            'Lattice = if ($_.IsLattice) { "cells of {0:G6} by {1:G6}" -f $_.XSpacing, $_.YSpacing } else { "no" }'
        )
    }
}
