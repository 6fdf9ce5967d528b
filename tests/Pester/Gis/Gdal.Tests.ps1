BeforeDiscovery { . "$PSScriptRoot/GisSetup.ps1" }
BeforeAll {
    . "$PSScriptRoot/GisSetup.ps1"

    # The cells of heights.tif that have values, from the recipe in its README.
    $heights = foreach ($row in 0..17) {
        foreach ($column in 0..19) {
            if (($row + $column) % 7) { [pscustomobject]@{ x = 300005 + 10 * $column; y = 700175 - 10 * $row; value = 100 * $row + $column } }
        }
    }

    function Convert-Raster([string] $Name, [string] $Options, [string] $Source = "$Samples/heights.tif") {
        $null = Invoke-Gdal gdal_translate (@('-q') + @(-split $Options) + $Source + "$TestDrive/$Name")
        "$TestDrive/$Name"
    }

    function Convert-Vector([string] $Name, [string[]] $Options = @(), [string] $Source = "$Samples/parcels.geojson") {
        $null = Invoke-Gdal ogr2ogr ($Options + "$TestDrive/$Name" + $Source)
        "$TestDrive/$Name"
    }
}

Describe 'Rasters that GDAL writes' -Skip:$NoGdal {
    It 'reads <_>' -ForEach @(
        '-co BLOCKYSIZE=5', '-co COMPRESS=PACKBITS', '-co COMPRESS=DEFLATE -co PREDICTOR=2 -ot Int32 -co BLOCKYSIZE=4'
        '-co COMPRESS=LZW -co PREDICTOR=3 -ot Float32', '-co COMPRESS=DEFLATE -co PREDICTOR=3 -ot Float64 -co TILED=YES'
        '-co BIGTIFF=YES -co COMPRESS=LZW -ot Int64', '-co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2'
        '-co ENDIANNESS=BIG -co BIGTIFF=YES -ot Float32 -co TILED=YES', '-co COMPRESS=LZW -co PREDICTOR=2 -ot Float64'
        '-co COMPRESS=LZW -co PREDICTOR=2 -ot Float32'
        '-mo AREA_OR_POINT=Point', '-of COG', '-co PROFILE=BASELINE -co TFW=YES', '-co GEOTIFF_VERSION=1.1'
    ) {
        $table = Import-SpatialData (Convert-Raster "v$([guid]::NewGuid()).tif" $_)
        $table.Crs, $table.Unit, $table.XSpacing | Should -Be 'EPSG:27700', 'metre', 10
        Get-Cell $table x | Should -Be ($heights.x -join ' ')
        Get-Cell $table y | Should -Be ($heights.y -join ' ')
        Get-Cell $table $table.ColumnNames[2] | Should -Be ($heights.value -join ' ')
    }

    It 'reads a strip that is long enough to fill and clear the dictionary of LZW' {
        $noise = '-outsize 300 300 -r cubic -ot Float32'
        $plain = Import-SpatialData (Convert-Raster plain.tif $noise)
        $packed = Import-SpatialData (Convert-Raster packed.tif "$noise -co COMPRESS=LZW -co BLOCKYSIZE=300")
        [Linq.Enumerable]::SequenceEqual([double[]]$packed.GetColumn('packed'), [double[]]$plain.GetColumn('plain')) | Should -BeTrue
    }

    It 'applies a scale and an offset, after no-data' {
        $table = Import-SpatialData (Convert-Raster scaled.tif '-a_scale 0.5 -a_offset -3')
        Get-Cell $table scaled | Should -Be ($heights.value.ForEach{ $_ / 2 - 3 } -join ' ')
    }

    It 'knows the no-data value <_> of single precision' -ForEach 'nan', '1e20', '-3.4e38', '-9999.9' {
        $null = Invoke-Gdal gdalwarp '-q', '-overwrite', '-ot', 'Float32', '-dstnodata', $_, "$Samples/heights.tif", "$TestDrive/gaps.tif"
        (Import-SpatialData "$TestDrive/gaps.tif").SiteCount | Should -Be $heights.Count
    }

    It 'makes a column of each band, interleaved by <_>' -ForEach 'PIXEL', 'BAND' {
        $table = Import-SpatialData (Convert-Raster two.tif "-b 1 -b 1 -scale_2 0 1 0 2 -co INTERLEAVE=$_ -co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=7")
        Get-Cell $table two_1 | Should -Be ($heights.value -join ' ')
        Get-Cell $table two_2 | Should -Be ($heights.value.ForEach{ 2 * $_ } -join ' ')
    }

    It 'converts from the keys of <_> as GDAL does' -ForEach @(
        '+proj=laea +lat_0=52 +lon_0=10 +datum=WGS84', '+proj=sinu +R=6371007.181', '+proj=moll +datum=WGS84'
        '+proj=lcc +lat_1=25 +lat_2=60 +lat_0=42.5 +lon_0=-100 +x_0=1000 +datum=WGS84 +units=us-ft'
        '+proj=aea +lat_1=20 +lat_2=40 +lat_0=30 +lon_0=100 +ellps=GRS80', '+proj=tmerc +lon_0=33 +ellps=intl +towgs84=-84,-107,-120'
    ) {
        $null = Invoke-Gdal gdal_translate '-q', '-a_srs', $_, "$Samples/heights.tif", "$TestDrive/own.tif"
        $site = Import-SpatialData "$TestDrive/own.tif" | Convert-SpatialCrs 4326 -Resample None | Get-SpatialSite | Select-Object -First 1
        $expected = -split ('300015 700175' | gdaltransform -s_srs $_ -t_srs EPSG:4326)
        Assert-Near $site.lon $expected[0] -Absolute 1e-6
        Assert-Near $site.lat $expected[1] -Absolute 1e-6
    }

    It 'passes on a code that is not in the catalogue, and will not guess at it' {
        $table = Import-SpatialData (Convert-Raster rare.tif '-a_srs EPSG:3448')
        $table.Crs, $table.Unit | Should -Be 'EPSG:3448', 'metre'
        $table | Export-SpatialData "$TestDrive/rare.gpkg"
        "$(Invoke-Gdal ogrinfo '-so', '-al', "$TestDrive/rare.gpkg")" | Should -BeLike '*JAD2001 / Jamaica Metric Grid*'
        Assert-Refusal { $table | Convert-SpatialCrs 4326 } UnsupportedCrs 'EPSG:3448', 'WKT'
    }

    It 'warns that a mask is not applied, with <_>' -ForEach @(
        '-mask mask,1 --config GDAL_TIFF_INTERNAL_MASK YES'
        '-mask mask,1 --config GDAL_TIFF_INTERNAL_MASK NO'
        '-mask mask,1 --config GDAL_TIFF_INTERNAL_MASK YES -co BIGTIFF=YES -co ENDIANNESS=BIG'
        '-b 1 -b mask -co ALPHA=YES'
    ) {
        $masked = Convert-Raster "$(New-Guid).tif" "-a_nodata none $_"
        "$(Get-Warning { Import-SpatialData $masked })" | Should -BeLike '*mask or an alpha band*gdalwarp -dstnodata*'
        $null = Invoke-Gdal gdalwarp '-q', '-dstnodata', '9000', $masked, "$masked.coded.tif"
        $table = Import-SpatialData "$masked.coded.tif" -WarningAction Stop
        $table.GetColumn($table.ColumnNames[2]).Where{ $null -ne $_ } | Should -Be $heights.value
    }

    It 'says how to convert what it cannot read' {
        Assert-Refusal { Import-SpatialData (Convert-Raster zstd.tif '-co COMPRESS=ZSTD') } UnsupportedFormat 'ZSTD', 'gdal_translate'
        Assert-Refusal { Import-SpatialData (Convert-Raster cube.nc '-of netCDF') } UnsupportedFormat 'NetCDF', 'gdal_translate'
        Assert-Refusal { Import-SpatialData (Convert-Raster tiles.gpkg '-of GPKG') } UnsupportedFormat 'raster', 'gdal_translate'
        $virtual = Convert-Raster turned.vrt '-of VRT'
        (Get-Content -LiteralPath $virtual -Raw) -replace '(?<=<GeoTransform>)[^<]*', '0, 10, 1, 0, 1, -10' | Set-Content -LiteralPath $virtual
        Assert-Refusal { Import-SpatialData (Convert-Raster turned.tif '-of GTiff' $virtual) } RotatedRaster 'gdalwarp'
    }

    It 'takes a country from a global layer, whose longitudes run from <_>' -ForEach -180, 0 {
        $null = Invoke-Gdal gdal_create ((-split "-q -outsize 43200 21600 -ot Int16 -a_srs EPSG:4326 -a_ullr $_ 90 $(360 + $_) -90 -co TILED=YES -co SPARSE_OK=YES") + "$TestDrive/world.tif")
        Assert-Refusal { Import-SpatialData "$TestDrive/world.tif" } TooManyRows '43,200 by 21,600', '-Within'
        $part = Import-SpatialData "$TestDrive/world.tif" -Within (New-Polygon (Get-Box -1 50 0.5 51) @{ Crs = 4326 })
        $part.SiteCount | Should -Be (180 * 120)
        Assert-Near ($part.GetColumn('lon') | Measure-Object -Average).Average -0.25 -Absolute 1e-9
        Assert-Refusal { Import-SpatialData "$TestDrive/world.tif" -Within (New-Polygon (Get-Box 0 0 90 80) @{ Crs = 4326 }) } TooManyRows '-Within a smaller'
    }

    It 'resamples by <Method> as gdalwarp does' -ForEach @{ Method = 'Nearest'; Theirs = 'near'; Allowed = 0 }, @{ Method = 'Bilinear'; Theirs = 'bilinear'; Allowed = 0.01 } {
        $source = Convert-Raster utm.tif '-a_srs EPSG:32630'
        $ours = Import-SpatialData $source | Convert-SpatialCrs 32631 -Resample $Method -Spacing 4
        $null = Invoke-Gdal gdalwarp ((-split "-q -overwrite -et 0 -t_srs EPSG:32631 -tr 4 4 -tap -ot Float64 -r $Theirs") + $source + "$TestDrive/warped.tif")
        $both = $ours | Join-SpatialData "$TestDrive/warped.tif" -WarningAction Stop | Add-SpatialColumn gap 'abs(utm - warped)'
        ($both.GetColumn('gap') | Measure-Object -Maximum).Maximum | Should -BeLessOrEqual $Allowed
    }
}

Describe 'Vector files that GDAL writes' -Skip:$NoGdal {
    It 'reads <Name>' -ForEach @(
        @{ Name = 'plain.gpkg'; Options = @() }, @{ Name = 'heights.gpkg'; Options = '-dim', 'XYZM' }
        @{ Name = 'latin.shp'; Options = @() }, @{ Name = 'heights.shp'; Options = '-dim', 'XYZ', '-lco', 'ENCODING=CP1252' }
        @{ Name = 'packed.shp.zip'; Options = @() }, @{ Name = 'text.csv'; Options = '-lco', 'GEOMETRY=AS_WKT', '-lco', 'CREATE_CSVT=YES' }
    ) {
        $table = Import-SpatialData (Convert-Vector $Name $Options) -WarningAction Stop
        $table.Crs, (Get-Cell $table id), $table.GetColumn('name')[0], (Get-Cell $table size) | Should -Be 'EPSG:27700', '007 008 009', 'Tòrr Mòr', '9600.5  400'
        $cells = New-SpatialGrid -Within $table -Spacing 10 | Join-SpatialData $table -By Shape | Get-SpatialSite | Group-Object id
        $cells.ForEach{ "$($_.Name)=$($_.Count)" } | Should -Be '007=96', '008=53', '009=4'
    }

    It 'reads points from <_>' -ForEach 'points.gpkg', 'points.shp', 'points.geojson', 'points.geojsonl' {
        Set-Content "$TestDrive/source.csv" 'e,n,v', '-3.25,57.5,1.5', '170,-45.125,2'
        $options = -split '-oo X_POSSIBLE_NAMES=e -oo Y_POSSIBLE_NAMES=n -oo KEEP_GEOM_COLUMNS=NO -a_srs EPSG:4326'
        $table = Import-SpatialData (Convert-Vector $_ $options "$TestDrive/source.csv")
        $table.Crs, $table.HasShapes, (Get-Cell $table lon), (Get-Cell $table lat), (Get-Cell $table v) | Should -Be 'EPSG:4326', $false, '-3.25 170', '57.5 -45.125', '1.5 2'
    }

    It 'gives each hole of a shapefile to its own ring, on an island in a lake too' {
        $rings = "($(Get-Box 0 0 10 10)), ($(Get-Box 1 1 9 9))", "($(Get-Box 3 3 7 7)), ($(Get-Box 4 4 5 5))", "($(Get-Box 11 0 15 4)), ($(Get-Box 12 1 14 3))"
        Set-Content "$TestDrive/lakes.csv" 'n,WKT', ('1,"MULTIPOLYGON (({0}), ({1}), ({2}))"' -f $rings)
        $lakes = Import-SpatialData (Convert-Vector lakes.shp -Source "$TestDrive/lakes.csv") -WarningAction Stop
        (New-SpatialGrid -Within $lakes -Spacing 1).SiteCount | Should -Be (100 - 64 + 16 - 1 + 16 - 4)
    }

    It 'asks which layer' {
        $file = Convert-Vector layers.gpkg '-nln', 'all'
        $null = Convert-Vector layers.gpkg '-update', '-nln', 'odd "name"', '-where', 'owners = 2'
        Assert-Refusal { Import-SpatialData $file } SeveralLayers "'all'", '-Layer'
        Assert-Refusal { Import-SpatialData $file -Layer roads } UnknownLayer 'roads', "'all'"
        (Import-SpatialData $file -Layer 'odd "name"').SiteCount | Should -Be 1
    }

    It 'refuses the lines of <_>' -ForEach 'lines.gpkg', 'lines.shp', 'lines.geojson' {
        Assert-Refusal { Import-SpatialData (Convert-Vector $_ '-nlt', 'MULTILINESTRING') } UnsupportedGeometry 'line', 'Buffer'
    }
}

Describe 'Files that GDAL reads back' -Skip:$NoGdal {
    It 'finds every cell of a GeoTIFF in its place' {
        $table = Import-SpatialData "$Samples/heights.tif" | Add-SpatialColumn 'höhe & <third>' 'heights / 3'
        $table | Export-SpatialData "$TestDrive/out.tif"
        $info = Invoke-Gdal gdalinfo '-json', "$TestDrive/out.tif" | Out-String | ConvertFrom-Json -AsHashtable
        $info.geoTransform | Should -Be 300000, 10, 0, 700180, 0, -10
        $info.coordinateSystem.wkt | Should -Match 'ID\["EPSG",27700\]\]$'
        $info.bands.description | Should -Be 'heights', 'höhe & <third>'
        $cells = Invoke-Gdal gdal_translate '-q', '-b', '1', '-of', 'XYZ', "$TestDrive/out.tif", '/vsistdout/'
        $cells -notmatch 'nan' | Should -Be $heights.ForEach{ "$($_.x) $($_.y) $($_.value)" }
        (Import-SpatialData "$TestDrive/out.tif").ColumnNames | Should -Be $table.ColumnNames
    }

    It 'places a <_> whose system has no code' -ForEach 'tif', 'gpkg', 'geojson' {
        $grid = 'x,y,v', '327.5,790.5,1', '328.5,790.5,2', '327.5,791.5,3', '328.5,791.5,4' | ConvertFrom-Csv | ConvertTo-SpatialData -Crs 27700 -Unit km
        $grid | Export-SpatialData "$TestDrive/km.$_" -WarningAction Ignore
        $lon, $lat, $null = -split ('327500 790500' | gdaltransform -s_srs EPSG:27700 -t_srs EPSG:4326)
        if ($_ -eq 'tif') {
            Invoke-Gdal gdallocationinfo '-valonly', '-wgs84', "$TestDrive/km.tif", $lon, $lat | Should -Be 1
            return
        }

        $first = Invoke-Gdal ogr2ogr ((-split '-f CSV -t_srs EPSG:4326 -lco GEOMETRY=AS_WKT /vsistdout/') + "$TestDrive/km.$_") | ConvertFrom-Csv | Select-Object -First 1
        $numbers = [regex]::Matches($first.WKT, '[-.\d]+').Value
        Assert-Near $numbers[0] $lon -Absolute 5e-5
        Assert-Near $numbers[1] $lat -Absolute 5e-5
    }

    It 'finds the shapes and values of a <_>' -ForEach 'gpkg', 'geojson' {
        Import-SpatialData "$Samples/parcels.shp" | Export-SpatialData "$TestDrive/back.$_"
        "$(Invoke-Gdal ogrinfo '-so', '-al', "$TestDrive/back.$_")" | Should -Match 'ID\["EPSG",27700\]\]'
        $query = 'SELECT id, size, owners, OGR_GEOM_AREA AS area FROM back'
        $rows = Invoke-Gdal ogr2ogr '-f', 'CSV', '/vsistdout/', "$TestDrive/back.$_", '-dialect', 'OGRSQL', '-sql', $query | ConvertFrom-Csv
        $rows.ForEach{ "$($_.id) $($_.size) $($_.owners) $($_.area)" } | Should -Be '007 9600.5 2 9600', '008  0 5200', '009 400 1 400'
    }
}
