BeforeAll {
    . "$PSScriptRoot/GisSetup.ps1"
    $sids = Import-SpatialData -Example sids
}

Describe 'Writing GIS files' {
    It 'gives back from a <_> what was written' -ForEach 'gpkg', 'geojson' {
        $table = Import-SpatialData "$Samples/parcels.geojson" | Add-SpatialColumn 'a"; DROP TABLE x; --' 'owners / 3'
        $path = "$TestDrive/it's #1 100%.$_"
        $table | Export-SpatialData $path -WarningAction Stop
        $back = Import-SpatialData -LiteralPath $path
        $back.Crs | Should -Be 'EPSG:27700'
        $back | Get-SpatialSite | ConvertTo-Json | Should -Be ($table | Get-SpatialSite | ConvertTo-Json)
        (New-SpatialGrid -Within $back -Spacing 10).SiteCount | Should -Be 153
    }

    It 'keeps the unit of a <_>, and warns that it has no system' -ForEach 'tif', 'gpkg' {
        $path = "$TestDrive/local.$_"
        Get-Warning { Import-SpatialData -Example red-deer -Unit km | Export-SpatialData $path } | Should -BeLike '*no coordinate system*-Crs*'
        Import-SpatialData $path | ForEach-Object { $_.Crs, $_.Unit, $_.SiteCount } | Should -Be $null, 'kilometre', 1277
    }

    It 'points to the columns that may place the sites' {
        $wide = 'a,b,c,d,e,f,g,h,i,station_longitude_deg,station_latitude_deg', '1,1,1,1,1,1,1,1,1,9.5,53.6' | ConvertFrom-Csv
        Assert-Refusal { $wide | Export-SpatialData "$TestDrive/wide.gpkg" } NoCoordinates 'station_longitude_deg', 'station_latitude_deg'
        Assert-Refusal { $sids | Export-SpatialData "$TestDrive/sids.tif" } OffLattice "no lattice in 'lon' and 'lat'", '-X and -Y'
    }

    It 'leaves the old file when a table cannot be written' {
        Set-Content "$TestDrive/kept.tif" old
        Assert-Refusal { $sids | Export-SpatialData "$TestDrive/kept.tif" } OffLattice '.gpkg'
        Get-Content "$TestDrive/kept.tif" | Should -Be old
        $wide = [ordered]@{ x = 0; y = 0 }
        1..2000 | ForEach-Object { $wide["c$_"] = 1 }
        Assert-Refusal { $wide | Export-SpatialData "$TestDrive/wide.gpkg" } TooManyColumns 'Select-SpatialData'
        "$TestDrive/wide.gpkg" | Should -Not -Exist
    }
}
