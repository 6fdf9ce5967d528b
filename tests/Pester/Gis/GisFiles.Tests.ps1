BeforeDiscovery { . "$PSScriptRoot/GisSetup.ps1" }
BeforeAll {
    . "$PSScriptRoot/GisSetup.ps1"
    $sids = Import-SpatialData -Example sids

    function Import-Feature([string[]] $Geometry, [hashtable] $Option = @{}) {
        $features = $Geometry.ForEach{ "{`"type`":`"Feature`",`"properties`":{`"n`":1},`"geometry`":$_}" } -join ','
        Set-Content "$TestDrive/map.txt" "{`"type`":`"FeatureCollection`",`"features`":[$features]}"
        Import-SpatialData "$TestDrive/map.txt" @Option
    }
}

Describe 'Reading GIS files' {
    It 'knows a raster by its content, and reads only what lies within polygons' {
        Copy-Item "$Samples/heights.tif" "$TestDrive/heights.dat"
        $pond = Import-SpatialData "$Samples/parcels.shp" | Select-SpatialData -Where 'owners == 1'
        Get-Cell (Import-SpatialData "$TestDrive/heights.dat" -Within $pond) heights | Should -Be '1204 1205 1304 1305'
        Get-Cell (Import-SpatialData "$TestDrive/heights.dat" -Within ($pond | Convert-SpatialCrs 4326) -MissingValue 1205) heights | Should -Be '1204 1304 1305'
        (Import-SpatialData "$TestDrive/heights.dat" -KeepEmptyCells -Label hill | ForEach-Object { $_.SiteCount, $_.Label }) | Should -Be 360, 'hill'
        Assert-Refusal { Import-SpatialData "$TestDrive/heights.dat" -Within $sids } NothingWithin 'heights.dat', 'sids'
        Assert-Refusal { Import-SpatialData "$TestDrive/heights.dat" -Within "$Samples/heights.tif" } NoShapes 'heights.tif'
    }

    It 'keeps the types, the text and the system of <_>' -ForEach 'parcels.shp', 'parcels.shx', 'parcels.geojson' {
        $table = Import-SpatialData "$Samples/$_" -WarningAction Stop
        $table.Crs, $table.Unit, $table.IdColumn, $table.HasShapes | Should -Be 'EPSG:27700', 'metre', 'id', $true
        $table.GetColumn('name') | Should -Be 'Tòrr Mòr', 'NA', 'Pond'
        $table.GetColumn('size') | Should -Be 9600.5, $null, 400
    }

    It 'makes no factor of measurements with a word among them' {
        $values = '{"a":1,"b":"1.5","c":"0.7","d":"NA"}', '{"a":"NA","b":"NA","c":"<0.5","d":"ZA"}', '{"a":3,"b":"2.5","c":"0.9","d":"1.5"}'
        $values.ForEach{ "{`"type`":`"Feature`",`"properties`":$_,`"geometry`":{`"type`":`"Point`",`"coordinates`":[1,2]}}" } | Set-Content "$TestDrive/typed.geojson"
        $table = Import-SpatialData "$TestDrive/typed.geojson"
        ($table | Add-SpatialColumn total 'a + b').total | Should -Be 2.5, $null, 5.5
        $table.d | Should -Be 'NA', 'ZA', '1.5'
        Assert-Refusal { $table | Invoke-GlmFit 'a ~ c' -Family Normal } NotNumeric '<0.5', 'row 2'
    }

    It 'puts each site inside its own polygon' {
        $points = $sids | Get-SpatialSite | Select-Object lon, lat | Join-SpatialData $sids
        $points.GetColumn('county') | Should -Be $sids.GetColumn('county')
    }

    It 'chooses among the shapefiles of a zip file' {
        $folder = New-Item -ItemType Directory "$TestDrive/pack/inner"
        Get-ChildItem $Samples | Where-Object BaseName -EQ parcels | ForEach-Object { Copy-Item $_ "$folder/A$($_.Extension.ToUpper())"; Copy-Item $_ "$folder/b$($_.Extension)" }
        Remove-Item "$folder/b.dbf"
        [IO.Compression.ZipFile]::CreateFromDirectory("$TestDrive/pack", "$TestDrive/pack.zip")
        Assert-Refusal { Import-SpatialData "$TestDrive/pack.zip" } SeveralLayers "'A'", "'b'"
        (Import-SpatialData "$TestDrive/pack.zip" -Layer a).Crs | Should -Be 'EPSG:27700'
        Get-Warning { Import-SpatialData "$TestDrive/pack.zip" -Layer b } | Should -BeLike '*no .dbf*'
    }

    It 'mends <Fault>, with a warning' -ForEach @(
        @{ Fault = 'a ring that crosses itself'; Ring = '[0,0],[4,4],[4,0],[0,4],[0,0]'; Cells = 32 }
        @{ Fault = 'a ring that is not closed'; Ring = '[0,0],[4,0],[4,4],[0,4]'; Cells = 64 }
    ) {
        $geometry = "{`"type`":`"Polygon`",`"coordinates`":[[$Ring]]}"
        Get-Warning { Import-Feature $geometry } | Should -BeLike '1 feature has an invalid ring, which was mended*row 1*'
        (New-SpatialGrid -Within (Import-Feature $geometry 3>$null) -Spacing 0.5).SiteCount | Should -Be $Cells
    }

    It 'loses no feature that has no geometry, or several points' {
        $geometries = 'null', '{"type":"MultiPoint","coordinates":[[1,2],[3,4],]}'
        (Import-Feature $geometries 3>$null).GetColumn('lon') | Should -Be $null, 1, 3
        "$(Get-Warning { Import-Feature $geometries })" | Should -BeLike '*no geometry*row 1*several points*row 2*'
    }

    It 'reads the members of GeoJSON in any order' {
        $features = '"features":[{"geometry":{"coordinates":[300000,700000],"type":"Point"},"properties":{"type":"oak"},"type":"Feature"}]'
        $others = '"about":{"type":"Topology","features":[1]},"crs":{"type":"name","properties":{"name":"EPSG:27700"}}'
        "{$features,$others,`"type`":`"FeatureCollection`"}" | Set-Content "$TestDrive/late.geojson"
        $trees = Import-SpatialData "$TestDrive/late.geojson" -WarningAction Stop
        $trees.Crs, $trees.GetColumn('type')[0], $trees.GetColumn('x')[0], $trees.SiteCount | Should -Be 'EPSG:27700', oak, 300000, 1
        "{$features,$others}" | Set-Content "$TestDrive/untyped.json"
        Assert-Refusal { Import-SpatialData "$TestDrive/untyped.json" } UnsupportedFormat 'not GeoJSON'
    }

    It 'does not take the plane coordinates of GeoJSON for degrees' {
        $point = '{"type":"Point","coordinates":[300000,700000]}'
        Get-Warning { Import-Feature $point } | Should -BeLike '*not degrees*-Crs*'
        (Import-Feature $point @{ Crs = 27700; WarningAction = 'Stop' }).Crs | Should -Be 'EPSG:27700'
    }

    It 'reads a column of WKT, in degrees if told so' {
        Set-Content "$TestDrive/wkt.csv" 'geom,n', '"POLYGON ((0 50, 1 50, 1 51, 0 50))",1', 'POINT (3 52),2'
        (Import-SpatialData "$TestDrive/wkt.csv").ColumnNames | Should -Be 'n', 'x', 'y'
        $table = Import-SpatialData "$TestDrive/wkt.csv" -Crs 4326
        $table.IsGeographic, $table.HasShapes, $table.GetColumn('lat')[1] | Should -Be $true, $true, 52
        Add-Content "$TestDrive/wkt.csv" '"POLYGON ((0 50, 1 50, 1",3'
        Assert-Refusal { Import-SpatialData "$TestDrive/wkt.csv" } InvalidGeometry "'geom'", 'line 4'
    }

    It 'leaves a table that has its own coordinates as it was, whatever its WKT' {
        Set-Content "$TestDrive/route.csv" 'x,y,route', '0,0,"LINESTRING (0 0, 1 1)"'
        (Import-SpatialData "$TestDrive/route.csv").GetColumn('route') | Should -Be 'LINESTRING (0 0, 1 1)'
    }

    It 'gives its own error for half of <_>' -ForEach 'heights.tif', 'parcels.shp', 'parcels.geojson', '../../../examples/data/meuse-area.gpkg' {
        $bytes = [IO.File]::ReadAllBytes("$Samples/$_")
        [IO.File]::WriteAllBytes("$TestDrive/half", $bytes[0..([Math]::Min(5000, $bytes.Length / 2))])
        Assert-Refusal { Import-SpatialData "$TestDrive/half" } DamagedFile 'half', 'cut short'
    }

    It 'refuses options that a format has no use for, and JSON that is no map' {
        Assert-Refusal { Import-SpatialData "$Samples/heights.tif" -Layer a } ConflictingParameters '-Layer'
        Assert-Refusal { Import-SpatialData "$Samples/parcels.shp" -Delimiter ';' } ConflictingParameters '-Delimiter'
        Set-Content "$TestDrive/other.json" '{ "a": [1, 2] }'
        Assert-Refusal { Import-SpatialData "$TestDrive/other.json" } UnsupportedFormat 'not GeoJSON'
    }

    It 'reads the climate layers that the reference did' -Skip:$NoExternalData {
        $reference = Get-Reference sloths
        $grid = Import-SpatialData "$ExternalData/gis/sloths.csv" | ConvertTo-PresenceGrid -Grid "$ExternalData/gis/bio1.tif" -UnrecordedAsAbsent
        $grid.SiteCount | Should -Be $reference.cells
        ($grid.GetColumn('obs') | Measure-Object -Sum).Sum | Should -Be $reference.occupied_cells
        ($grid.GetColumn('records') | Measure-Object -Sum).Sum | Should -Be $reference.records_on_cells
    }

    It 'loads no GIS library for a CSV job' {
        $loaded = Invoke-FreshShell "Import-Module $(ConvertTo-Literal $Manifest)
            `$null = Import-SpatialData -Example red-deer | Invoke-AutoLogisticFit 'obs ~ alt' | Get-ModelPrediction | ConvertTo-SpatialData
            [AppDomain]::CurrentDomain.GetAssemblies().GetName().Name"
        $loaded | Should -Contain AutoModels
        $loaded -match 'Topology|Sqlite|Tiff|ProjNET' | Should -BeNullOrEmpty
    }
}
