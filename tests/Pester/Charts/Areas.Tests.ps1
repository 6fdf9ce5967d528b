BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    . "$PSScriptRoot/ChartSetup.ps1"

    # A square with a hole beside a triangle, in kilometres.
    @'
name,value,WKT
"<Ring> & co",1,"POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (4 4, 6 4, 6 6, 4 6, 4 4))"
Wedge,2,"POLYGON ((10 0, 20 0, 10 10, 10 0))"
'@ | Set-Content "$TestDrive/areas.csv"
    $areas = Import-SpatialData "$TestDrive/areas.csv" -Unit km

    function Get-Vertex([xml] $Chart, [Xml.XmlNode] $Path) {
        [regex]::Matches($Path.d, '([\d.]+) ([\d.]+)') |
            ForEach-Object { ConvertFrom-Position $Chart $_.Groups[1].Value $_.Groups[2].Value }
    }
}

Describe 'A map of areas' {
    It 'fills each polygon where it lies, with its holes, and names it' {
        $chart = $areas | Get-Chart -With @{ Column = 'value' }
        $ring, $wedge = Get-Element $chart path
        $ring.title, $wedge.title | Should -Be '<Ring> & co: 1', 'Wedge: 2'
        $ring.ParentNode.'fill-rule' | Should -Be evenodd
        ($ring.d -split 'M').Count - 1 | Should -Be 2
        Get-Vertex $chart $wedge | ForEach-Object { "$([int]$_.X) $([int]$_.Y)" } | Sort-Object -Unique |
            Should -Be '10 0', '10 10', '20 0'
        Get-Label $chart | Should -Contain Wedge
    }

    It 'fills them in the terminal' {
        $lines = $areas | Show-SpatialMap value -Breaks 1.5 -Width 20 -Height 5
        $lines -match '^[.#][.# ]+$' | Should -Be '..........#', '..........###', '....  ....#####', '..........#######', '..........#########'
    }

    It 'has a scale bar of the length that it says, in <Unit>' -ForEach @(
        @{ Unit = 'km'; Metres = 1000 }, @{ Unit = 'ft'; Metres = 0.3048 }
    ) {
        $chart = Import-SpatialData "$TestDrive/areas.csv" -Unit $Unit | Get-Chart -With @{ Column = 'value' }
        $label = Get-Element $chart text | Where-Object InnerText -Match '^[\d.]+ k?m$'
        $said = [double]($label.InnerText -replace ' km', 'e3' -replace ' m')
        $left, $right = ($label.PreviousSibling.points -split ' ')[0, 4] | ForEach-Object { (ConvertFrom-Position $chart $_ 0).X }
        Assert-Near (($right - $left) * $Metres) $said 0.005
    }

    It 'has no scale bar where the unit is not known' {
        (Get-Label (Import-SpatialData -Example red-deer | Get-Chart)) -match '\d k?m$' | Should -BeNullOrEmpty
    }
}

Describe '-Outline' {
    It 'is cut off at the frame of a smaller map' {
        $patch = 0..8 | ForEach-Object { [pscustomobject]@{ x = 9 + $_ % 3; y = 1 + [Math]::Floor($_ / 3); v = $_ } }
        $chart = $patch | Get-Chart -With @{ Outline = $areas }
        $vertices = Get-Vertex $chart (Get-Element $chart path | Where-Object fill -EQ none | Select-Object -Last 1)
        $vertices.Count | Should -Be 4
        $vertices | ForEach-Object {
            Assert-Near $_.X 10 -Absolute 0.01
            Assert-Near ([Math]::Abs($_.Y - 2)) 1.53 -Absolute 0.01
        }
    }

    It 'is converted to the system of the map' {
        $grid, $outline = (Import-SpatialData -Example meuse-grid -Crs 28992), (Import-SpatialData -Example meuse-area)
        $near, $far = $outline, ($outline | Convert-SpatialCrs -To 4326) | ForEach-Object {
            $chart = $grid | Get-Chart -With @{ Column = 'dist'; Outline = $_ }
            $path = Get-Element $chart path | Where-Object fill -EQ none | Select-Object -Last 1
            $path.d -match '^M([\d.]+) ([\d.]+)' | Should -BeTrue
            ConvertFrom-Position $chart $Matches[1] $Matches[2]
        }
        Assert-Near $far.X $near.X -Absolute 2
        Assert-Near $far.Y $near.Y -Absolute 2
    }

    It 'refuses a table with no polygons' {
        Assert-Refusal { $areas | Export-SpatialPlot "$TestDrive/no.svg" -Outline (New-SpatialGrid 2) } NoShapes '-Landmark'
    }
}
