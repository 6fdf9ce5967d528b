BeforeAll {
    . "$PSScriptRoot/GisSetup.ps1"
    $grid = 'lon,lat,rain', '-4.5,56.5,1', '-3.5,56.5,2', '-4.5,57.5,3', '-3.5,57.5,4' | ConvertFrom-Csv | ConvertTo-SpatialData -Crs 4326
    $records = @(
        'species,decimalLongitude,decimalLatitude,eventDate,occurrenceStatus'
        'Martes martes,-4.2,56.1,2020-05-01T09:30,PRESENT', 'Vulpes vulpes,-4.3,56.2,2020-05-01T17:00,PRESENT'
        'Vulpes vulpes,-4.3,56.2,2020-05-01,PRESENT', 'Meles meles,-4.4,56.9,2020-04-02,PRESENT'
        'Vulpes vulpes,-4,56.5,2020-06-01,PRESENT', 'Martes martes,-4.5,57.5,2020-06-01,ABSENT'
        'Martes martes,,,2020-06-01,PRESENT', 'Martes martes,0,0,2020-06-01,PRESENT', ',-3.5,57.5,2020-06-01,PRESENT'
        'Martes martes,120,10,2020-06-01,PRESENT', 'Meles meles,-4.4,56.9,,PRESENT'
    ) | ConvertFrom-Csv | ConvertTo-SpatialData
}

Describe 'ConvertTo-PresenceGrid' {
    It 'tells absences from unsurveyed cells, and counts what it dropped' {
        $map = $records | ConvertTo-PresenceGrid -Grid $grid -Species 'martes martes' -WarningVariable said 3>$null
        $map.ColumnNames + $map.Crs | Should -Be 'lon', 'lat', 'rain', 'obs', 'records', 'EPSG:4326'
        $map.GetColumn('obs') + $map.GetColumn('records') | Should -Be 1, 0, 0, $null, 5, 1, 1, 0
        $said | Should -BeLike "4 of the 11 records*1 with no coordinates; 1 at longitude 0*1 with no 'species'; 1 outside*"
        Get-Cell ($records | ConvertTo-PresenceGrid -Grid $grid -Species 'Martes martes' -UnrecordedAsAbsent 3>$null) obs | Should -Be '1 0 0 0'
    }

    It 'gives a row for each visit, with the number of species that were found on it' {
        $rows = $records | ConvertTo-PresenceGrid -Grid $grid -Species 'Martes martes' -VisitColumn eventDate 3>$null | Get-SpatialSite
        $rows.ForEach{ $_.rain, $_.visit, $_.obs, $_.records, $_.listlength -join '/' } |
            Should -Be '1/2020-04-02/0/1/1', '1/2020-05-01/1/3/2', '2/2020-06-01/0/1/1', '3/2020-06-01/0/1/0', '4///0/'
    }

    It 'gives a labelled table for each of several species' {
        $maps = $records | ConvertTo-PresenceGrid -Grid $grid -Species 'Meles meles', 'Vulpes vulpes' 3>$null
        $maps.ForEach{ "$($_.Label): $(Get-Cell $_ obs)" } | Should -Be 'Meles meles: 1 0  ', 'Vulpes vulpes: 1 1  '
    }

    It 'keeps the label of each table in a batch' {
        $years = 'x,y,year,species', '1,1,2020,a', '1,1,2020,b', '1,1,2021,a', '1,1,2021,b' | ConvertFrom-Csv | Group-SpatialData year
        ($years | ConvertTo-PresenceGrid -Spacing 2 -Species a 3>$null).Label | Should -Be '2020', '2021'
        ($years[0] | ConvertTo-PresenceGrid -Spacing 2 -Species a, b 3>$null).Label | Should -Be '2020, a', '2020, b'
        (New-Polygon (Get-Box 0 0 2 2), (Get-Box 2 0 4 2) | Group-SpatialData name | New-SpatialGrid -Spacing 1).Label | Should -Be 'A', 'B'
    }

    It 'takes a subspecies in the column <_> for its species' -ForEach 'scientificName', 'scientificname', 'scientific_name', 'Scientific name' {
        $seen = "x,y,$_", '1,1,Martes martes', '3,1,Martes martes latinorum', '5,1,Martes foina' | ConvertFrom-Csv
        Get-Cell ($seen | ConvertTo-PresenceGrid -Spacing 2 -Species 'Martes martes') obs | Should -Be '1 1 0'
    }

    It 'converts the records to the system of the grid' {
        $reference = Get-Reference epsg-27700
        $squares = New-SpatialGrid -Within (New-Polygon (Get-Box 327000 790000 328000 791000) @{ Crs = 27700 }) -Spacing 100
        $seen = "lon,lat`n$($reference.lon),$($reference.lat)`n88,0" -split "`n" | ConvertFrom-Csv
        $site = $seen | ConvertTo-PresenceGrid -Grid $squares -UnrecordedAsAbsent 3>$null | Get-SpatialSite | Where-Object obs
        $site.x, $site.y | Should -Be 327250, 790550
        Assert-Refusal { $seen | ConvertTo-PresenceGrid -Grid (Import-SpatialData -Example meuse-grid) } NoCrs 'meuse-grid', '-Crs'
    }

    It 'drops a record that has no place on the map of a grid of hexagons' {
        $reference = Get-Reference epsg-27700
        $hexagons = foreach ($row in -3..3) {
            -3..3 | ForEach-Object { [pscustomobject]@{ x = 327250 + 1000 * ($_ + $row / 2); y = 790550 + 866 * $row } }
        }
        $seen = 'lon,lat', "$($reference.lon),$($reference.lat)", '88,0' | ConvertFrom-Csv
        $map = $seen | ConvertTo-PresenceGrid -Grid ($hexagons | ConvertTo-SpatialData -Crs 27700) -UnrecordedAsAbsent 3>$null
        $map | Get-SpatialSite | Where-Object obs | ForEach-Object { $_.x, $_.y } | Should -Be 327250, 790550
        $map.Warnings | Should -BeLike '*1 outside*'
    }

    It 'makes its own cells, and takes polygons for cells' {
        $points = 'x,y', '0.3,0.05', '0.12,0.05' | ConvertFrom-Csv
        $map = $points | ConvertTo-PresenceGrid -Spacing 0.1 -UnrecordedAsAbsent
        (Get-Cell $map x), (Get-Cell $map obs) | Should -Be '0.15 0.25 0.35', '1 0 1'
        Get-Cell ($points | ConvertTo-PresenceGrid -Grid (New-Polygon (Get-Box 1 0 2 1), (Get-Box 0 0 1 1)) -UnrecordedAsAbsent) records | Should -Be '0 2'
        Get-Warning { $points | ConvertTo-PresenceGrid -Spacing 0.1 } | Should -BeLike '*no absences*-UnrecordedAsAbsent*'
    }

    It 'refuses what would mislead' {
        Assert-Refusal { $records | ConvertTo-PresenceGrid -Grid $grid } SeveralSpecies 'Vulpes vulpes', '-Species'
        Assert-Refusal { $records | ConvertTo-PresenceGrid -Grid $grid -Species 'Martes martis' } UnknownSpecies 'Martes martes'
        Assert-Refusal { $records | ConvertTo-PresenceGrid -Spacing 1000 -Species 'Martes martes' } SpacingInDegrees 'Convert-SpatialCrs'
        Assert-Refusal { $records | ConvertTo-PresenceGrid -Species 'Martes martes' } ConflictingParameters '-Grid', '-Spacing'
        Assert-Refusal { $records | ConvertTo-PresenceGrid -Grid $grid -VisitColumn eventDate -UnrecordedAsAbsent } ConflictingParameters '-VisitColumn'
    }
}
