BeforeAll {
    . "$PSScriptRoot/GisSetup.ps1"
    $sids = Import-SpatialData -Example sids -Label infants
    $meuse = Import-SpatialData -Example meuse -Crs 28992
    $cells = Import-SpatialData -Example meuse-grid -Crs 28992
}

Describe 'Coordinate systems' {
    It 'agrees with PROJ on EPSG:<_>' -ForEach 27700, 28992, 3035, 32617, 5070, 2154 {
        $reference = Get-Reference "epsg-$_"
        $table = [pscustomobject]@{ lon = $reference.lon; lat = $reference.lat } | Convert-SpatialCrs -To $_
        $site = $table | Get-SpatialSite
        $table.Crs, $table.Unit | Should -Be "EPSG:$_", 'metre'
        [double]::Hypot($site.x - $reference.x, $site.y - $reference.y) | Should -BeLessThan ($_ -in 27700, 28992 ? 5 : 0.05)
    }

    It 'chooses a zone or an equal-area map, on either side of 180 degrees' {
        ($sids | Convert-SpatialCrs Utm).Crs | Should -Be 'EPSG:32617'
        $fiji = 'lon,lat', '177,-17', '-179.5,-16' | ConvertFrom-Csv
        ($fiji | Convert-SpatialCrs Utm).Crs | Should -Be 'EPSG:32760'

        # A degree of the equator by a degree of latitude is 12,308.8 square kilometres on WGS 84.
        $square = New-Polygon (Get-Box 179.5 -0.5 180.5 0.5) @{ Crs = 4326 } | Convert-SpatialCrs EqualArea -Unit km
        Assert-Near ((New-SpatialGrid -Within $square -Spacing 0.2).SiteCount * 0.04) 12308.8 -Relative 0.004
    }

    It 'never skips a datum shift' {
        $wkt = 'PROJCS["local",GEOGCS["g",DATUM["Somewhere 1936",SPHEROID["Airy",6377563.396,299.3249646]],PRIMEM["Greenwich",0],' +
            'UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",-2],UNIT["metre",1]]'
        Assert-Refusal { $sids | Convert-SpatialCrs $wkt } UnknownDatumShift 'Somewhere 1936', 'TOWGS84'
    }

    It 'refuses what it cannot know' {
        Assert-Refusal { Import-SpatialData -Example meuse | Convert-SpatialCrs 4326 } NoCrs 'meuse.csv', '-Crs'
        Assert-Refusal { $meuse | Convert-SpatialCrs 99999 } UnknownCrs '99999', 'WKT'
        Assert-Refusal { $meuse | Convert-SpatialCrs 'PROJCS["cut",GEOGCS[' } InvalidCrs 'bracket'
        Assert-Refusal { Import-SpatialData -Example meuse -Unit furlong } UnknownUnit 'furlong'
        Assert-Refusal { [pscustomobject]@{ lon = 87; lat = 0 } | Convert-SpatialCrs 32630 } OutsideCrs 'row 1'
    }

    It 'does not let -Crs pass for a conversion' {
        Assert-Refusal { Import-SpatialData -Example meuse-area -Crs 32631 } ConflictingParameters 'EPSG:28992', 'Convert-SpatialCrs'
        Get-Warning { Import-SpatialData -Example sids -Crs 32617 } | Should -BeLike '*looks like degrees*Convert-SpatialCrs*'
        Assert-Refusal { [pscustomobject]@{ lon = 1; lat = 50 } | ConvertTo-SpatialData -Crs 27700 } ConflictingParameters 'Convert-SpatialCrs'
        Assert-Refusal { Import-SpatialData -Example meuse-area -Unit km } ConflictingParameters '-Unit'
        (Import-SpatialData -Example meuse-area | ConvertTo-SpatialData -Crs 27700).Crs | Should -Be 'EPSG:27700'
    }

    It 'converts coordinates that are in kilometres or feet' {
        $reference = Get-Reference epsg-32617
        $site = [pscustomobject]@{ x = $reference.x / 1000; y = $reference.y / 1000 } | ConvertTo-SpatialData -Crs 32617 -Unit Kilometre
        Assert-Near ($site | Convert-SpatialCrs 4326 | Get-SpatialSite).lat $reference.lat -Absolute 1e-7
        Assert-Near ($site | Convert-SpatialCrs 32617 -Unit Foot | Get-SpatialSite).x ($reference.x / 0.3048) -Absolute 0.01
        ($sids | Convert-SpatialCrs 2264).Unit | Should -Be 'US survey foot'
    }

    It 'gives a raster true cells of about the same area, and says how' {
        Get-Warning { $cells | Convert-SpatialCrs 3035 } | Should -BeLike '*resampled*nearest*-Resample*'
        $grid = $cells | Convert-SpatialCrs 3035 -Resample Nearest -WarningAction Stop
        $grid.XSpacing, $grid.YSpacing | Should -Be 40, 40
        Assert-Near $grid.SiteCount $cells.SiteCount -Relative 0.01
        $cells | Convert-SpatialCrs 3035 -Resample None | ForEach-Object { $_.SiteCount, $_.IsLattice } | Should -Be 3103, $false
    }
}

Describe 'What a table knows of its place' {
    It 'survives <Way>' -ForEach @(
        @{ Way = 'a filter of rows'; Change = { $sids | Get-SpatialSite | Where-Object births -GT 0 | Sort-Object county | ConvertTo-SpatialData } }
        @{ Way = 'new types'; Change = { $sids | ConvertTo-SpatialData -MissingValue -1 } }
        @{ Way = 'a join'; Change = { $sids | Get-SpatialSite | Select-Object id, deaths | Join-SpatialData $sids | ForEach-Object { $_ | Invoke-GlmFit 'deaths ~ 1' -Label infants } | Get-ModelPrediction -AsTable } }
        @{ Way = 'a saved fit'; Change = { $sids | Invoke-GlmFit 'births ~ 1' -Family Normal | Export-SpatialFit "$TestDrive/f.json"; Import-SpatialFit "$TestDrive/f.json" | Get-ModelPrediction | ConvertTo-SpatialData } }
        @{ Way = 'a job'; Change = { [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($sids)) | ConvertTo-SpatialData } }
    ) {
        $table = & $Change 3>$null
        $table.Crs, $table.Label | Should -Be 'EPSG:4326', 'infants'
        ($table | New-NeighbourhoodWeight -Contiguity Rook).LinkCount | Should -Be (Get-Reference sids).rook_links
    }

    It 'stays with rows that come back from a job' {
        $rows = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize(@($meuse | Convert-SpatialCrs 28992 -Unit km | Get-SpatialSite)))
        $rows | ConvertTo-SpatialData | ForEach-Object { $_.Crs, $_.Unit } | Should -Be 'EPSG:28992', 'kilometre'
    }

    It 'is forgotten when the coordinates are changed by hand, and is not mixed' {
        ($meuse | Get-SpatialSite | ForEach-Object { $_.x /= 1000; $_ } | ConvertTo-SpatialData).Unit | Should -BeNullOrEmpty
        ($meuse | ConvertTo-SpatialData -X zinc -Y lead).Crs | Should -BeNullOrEmpty
        Assert-Refusal { $meuse, ($meuse | Convert-SpatialCrs 3035) | Get-SpatialSite | ConvertTo-SpatialData } CoordinateMismatch 'EPSG:28992', 'EPSG:3035'
    }
}

Describe 'Two tables in different systems' {
    BeforeAll { $fit = $meuse | Invoke-GeostatisticalFit 'log(zinc) ~ x + y' 3>$null }

    It 'predicts at new sites, which come back as they were given' {
        $targets = $cells | Select-SpatialData -Where 'y == 331020'
        $degrees = $targets | Convert-SpatialCrs 4326 -Resample None
        $result = $fit | Get-ModelPrediction -NewData $degrees -AsTable -WarningAction Stop
        $result.Crs, (Get-Cell $result lon), ($result.ColumnNames -contains 'x') | Should -Be 'EPSG:4326', (Get-Cell $degrees lon), $false
        Assert-Near $result.GetColumn('Prediction')[3] ($fit | Get-ModelPrediction -NewData $targets)[3].Prediction -Absolute 1e-4
    }

    It 'never gives a system to a table that has none, and refuses one that cannot share it' {
        ($fit | Get-ModelPrediction -NewData ([pscustomobject]@{ x = 180000; y = 331000 }) -AsTable).Crs | Should -BeNullOrEmpty
        $kilometres = [pscustomobject]@{ x = 180; y = 331 }
        Assert-Refusal { $fit | Get-ModelPrediction -NewData $kilometres } CoordinateMismatch 'EPSG:28992', '-Crs'
        Assert-Refusal { $kilometres | Join-SpatialData $cells -By Cell } CoordinateMismatch 'EPSG:28992', '-Crs'
    }

    It 'joins by cell and by location' {
        $degrees = $meuse | Select-SpatialData -Column zinc | Convert-SpatialCrs 4326
        $inside = $meuse | Select-SpatialData -Where 'x == 181025' -Column zinc
        Get-Cell ($inside | Convert-SpatialCrs 4326 | Join-SpatialData $cells) dist | Should -Be (Get-Cell ($inside | Join-SpatialData $cells -By Cell) dist)
        Get-Cell ($degrees | Join-SpatialData $meuse -WarningAction Stop) lead | Should -Be (Get-Cell $meuse lead)
    }

    It 'does not take a few points in another system for the cells of a raster' {
        $two = 'x,y,depth', '180000,330000,1', '181000,331000,2' | ConvertFrom-Csv | ConvertTo-SpatialData -Crs 28992
        $sites = 'x,y', '180000,330000', '180800,330900' | ConvertFrom-Csv | ConvertTo-SpatialData -Crs 28992 | Convert-SpatialCrs 4326
        ($sites | Join-SpatialData $two 3>$null).GetColumn('depth') | Should -Be 1, $null
    }

    It 'adds unmatched sites in the unit of the first table, and makes no factor of their stray word' {
        $kilometres = 'x,y,v', '1,2,5', '3,5,6' | ConvertFrom-Csv | ConvertTo-SpatialData -Unit Kilometre
        $metres = 'x,y,v', '1000,2000,5', '7000,4100,trace', '9000,1300,7' | ConvertFrom-Csv | ConvertTo-SpatialData -Unit Metre
        $all = $kilometres | Join-SpatialData $metres -Keep All 3>$null
        Get-Cell $all x | Should -Be '1 3 7 9'
        Assert-Refusal { $all | Invoke-GlmFit 'x ~ v' -Family Normal } NotNumeric 'trace'
    }

    It 'takes longitudes from 0 to 360 for the same places, in trends too' {
        $stations = 0..39 | ForEach-Object { [pscustomobject]@{ lon = 171 + $_ * 0.47; lat = ($_ * 7) % 11; z = $_ * 0.3 + [Math]::Sin($_) } }
        $signed = $stations | Select-Object @{ n = 'lon'; e = { $_.lon -gt 180 ? $_.lon - 360 : $_.lon } }, lat, z
        $one, $other = $stations, $signed | ForEach-Object { $_ | Invoke-GlmFit 'z ~ lon' -Family Normal }
        Assert-Near $other.Coefficients['lon'].Estimate $one.Coefficients['lon'].Estimate -Relative 1e-9
        $predicted = $one | Get-ModelPrediction -NewData ('lon,lat', '185,0', '-175,0' | ConvertFrom-Csv) -WarningAction Stop
        $predicted.lon | Should -Be 185, -175
        $predicted[1].Prediction | Should -Be $predicted[0].Prediction
        ($signed | Join-SpatialData ($stations | ConvertTo-SpatialData) -Keep Matched).SiteCount | Should -Be 40
    }
}

Describe 'Shapes' {
    It 'links the counties as spdep does' {
        $reference = Get-Reference sids
        $sids.SiteCount | Should -Be $reference.areas
        ($sids | New-NeighbourhoodWeight -Contiguity Queen).LinkCount | Should -Be $reference.queen_links
        ($sids | Convert-SpatialCrs Utm | New-NeighbourhoodWeight -Contiguity Rook).LinkCount | Should -Be $reference.rook_links
    }

    It 'closes gaps with -Snap, and still tells a corner from a side' {
        $squares = New-Polygon (Get-Box 0 0 10 10), (Get-Box 10.1 0 20 10), (Get-Box 0 10.1 10 20), (Get-Box 10.1 10.1 20 20)
        ($squares | New-NeighbourhoodWeight -Contiguity Queen 3>$null).LinkCount | Should -Be 0
        ($squares | New-NeighbourhoodWeight -Contiguity Queen -Snap 0.2).LinkCount | Should -Be 12
        ($squares | New-NeighbourhoodWeight -Contiguity Rook -Snap 0.2).LinkCount | Should -Be 8
    }

    It 'measures -Snap in kilometres to the east as to the north' {
        # At 60 degrees north, 0.02 of longitude and 0.01 of latitude are both 1.11 km.
        $squares = New-Polygon (Get-Box 0 59.9 1 60), (Get-Box 1.02 59.9 2 60), (Get-Box 0 60.01 1 60.1) @{ Crs = 4326 }
        $links = 1.05, 1.2 | ForEach-Object { ($squares | New-NeighbourhoodWeight -Contiguity Queen -Snap $_ 3>$null).LinkCount }
        $links | Should -Be 0, 4
    }

    It 'links polygons that overlap a little' {
        (New-Polygon (Get-Box 0 0 10 10), (Get-Box 9.9 1 20 9) | New-NeighbourhoodWeight -Contiguity Rook).LinkCount | Should -Be 2
    }

    It 'makes nearest neighbours symmetric, within each replicate' {
        $line = 'x,y,year', '0,0,1', '1,0,1', '5,0,1', '0,0,2', '9,0,2' | ConvertFrom-Csv | ConvertTo-SpatialData
        ($line | New-NeighbourhoodWeight -Nearest 1 -Replicate year).LinkCount | Should -Be 6
        Assert-Refusal { $line | New-NeighbourhoodWeight -Nearest 5 } TooFewSites '-Nearest 5'
        Assert-Refusal { $line | New-NeighbourhoodWeight -Contiguity Queen } NoShapes 'polygons'
        Assert-Refusal { $line | New-NeighbourhoodWeight -Nearest 1 -Distance 2 } ConflictingParameters '-Nearest'
        Assert-Refusal { $line | New-NeighbourhoodWeight -Snap 1 } ConflictingParameters '-Contiguity'
    }

    It 'fills the flood plain with the cells of its published grid' {
        $grid = New-SpatialGrid -Within (Import-SpatialData -Example meuse-area) -Spacing 40
        $grid.Crs, $grid.SiteCount, ($grid | Join-SpatialData $cells -Keep Matched).SiteCount | Should -Be 'EPSG:28992', 3103, 3103
        Assert-Refusal { $sids | New-SpatialGrid -Spacing 1000 } NothingWithin '-Spacing'
    }

    It 'gives points their polygon, and polygons the means of their points' {
        $fields = New-Polygon (Get-Box 0 0 10 10), (Get-Box 10 0 20 10), (Get-Box 20 0 30 10)
        $points = 'x,y,v', '1.1,1.37,2', '3.7,8.1,4', '4.3,2.9,NA', '10,5.51,9', '47.3,1.9,100' | ConvertFrom-Csv | ConvertTo-SpatialData
        ($points | Join-SpatialData $fields -By Shape 3>$null).GetColumn('name') | Should -Be 'A', 'A', 'A', 'B', $null
        $means = $fields | Join-SpatialData $points -By Shape -WarningVariable said 3>$null
        $means.GetColumn('v') + $means.GetColumn('points') | Should -Be 3, 9, $null, 3, 1, 0
        "$said" | Should -BeLike '1 site of * lay in no polygon*1 site of * matched nothing*'
    }

    It 'counts points that happen to lie on a lattice' {
        $fields = New-Polygon (Get-Box 0 0 10 10), (Get-Box 10 0 20 10)
        $cases = 'x,y', '5,5', '5,5', '15,5', '15,15' | ConvertFrom-Csv | ConvertTo-SpatialData
        Get-Cell ($fields | Join-SpatialData $cases -WarningVariable said 3>$null) points | Should -Be '2 1'
        $said | Should -BeLike '1 site of * lay in no polygon*'
    }

    It 'gives polygons the means of the cells inside them' {
        $parcels = Import-SpatialData "$Samples/parcels.shp" | Convert-SpatialCrs 4326
        ($parcels | Join-SpatialData "$Samples/heights.tif" -WarningAction Stop).GetColumn('heights')[2] | Should -Be 1254.5
    }
}
