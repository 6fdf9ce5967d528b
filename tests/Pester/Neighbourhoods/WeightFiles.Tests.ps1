BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $deer = Import-SpatialData -Example red-deer
    $shuffled = $deer | Get-SpatialSite | Sort-Object alt, north | ConvertTo-SpatialData
    $reference = Get-Reference deer-order2

    # The values are powers of ten, so each sum spells out a site's neighbours.
    $areas = 'id,v,borders', 'c,100,01', '1,10,01', 'isle,1000,', '01,1,"1, c"' | ConvertFrom-Csv | ConvertTo-SpatialData
    function Get-Sum($Weights) { ($areas | Get-Autocovariate v -Neighbourhood $Weights -WarningAction Ignore).Autocovariate }
    function Import-Text([string] $Name, [string[]] $Line, [hashtable] $Options = @{ Data = $areas }) {
        Set-Content "$TestDrive/$Name" $Line
        Import-NeighbourhoodWeight "$TestDrive/$Name" @Options -WarningAction Ignore
    }
}

Describe 'Weights by distance and adjacency' {
    It 'gives the second-order fit at a distance of 1.5' {
        Assert-Coefficient ($deer | Invoke-AutoLogisticFit $FullDeerFormula -Neighbourhood ($deer | New-NeighbourhoodWeight -Distance 1.5)) $reference
    }

    It 'reads lists of neighbours, and keeps an island' {
        $weights = $areas | New-NeighbourhoodWeight -AdjacencyColumn borders -WarningAction Ignore
        Get-Sum $weights | Should -Be 1, 1, 0, 110
        $weights.IslandCount | Should -Be 1
    }

    It 'does not take a list of neighbours for a number' {
        ('id,neighbours', '101,"102,103"', '102,101', '103,101' | ConvertFrom-Csv | New-NeighbourhoodWeight -AdjacencyColumn neighbours).LinkCount | Should -Be 4
    }

    It 'names what is wrong' {
        Assert-Refusal { 'id,b', 'a,z' | ConvertFrom-Csv | New-NeighbourhoodWeight -AdjacencyColumn b } UnknownId "'z'", 'row 1'
        Assert-Refusal { 'x,y', '1,1', '1,1' | ConvertFrom-Csv | New-NeighbourhoodWeight -Distance 1 -Power 1 } DuplicateLocation 'row 1', 'row 2'
        Assert-Refusal { $deer | New-NeighbourhoodWeight -Power 1 } ConflictingParameters '-Distance'
        ('id,b', 'a,c', 'c,' | ConvertFrom-Csv | New-NeighbourhoodWeight -AdjacencyColumn b -WarningAction Ignore).Warnings -join ' ' | Should -BeLike '*not listed back*'
    }
}

Describe 'Files of weights' {
    It 'carries the deer weights through <Name> to shuffled rows' -ForEach @(
        @{ Name = 'w.gal'; Format = 'Gal' }, @{ Name = 'w.gwt'; Format = 'Gwt' }, @{ Name = 'e.csv'; Format = 'EdgeList' }, @{ Name = 'm.csv'; Format = 'Matrix' }
    ) {
        $deer | New-NeighbourhoodWeight -Distance 1.5 | Export-NeighbourhoodWeight "$TestDrive/$Name" -Format $Format
        foreach ($options in @{}, @{ Data = $shuffled }) {
            Assert-Coefficient ($shuffled | Invoke-AutoLogisticFit $FullDeerFormula -Neighbourhood (Import-NeighbourhoodWeight "$TestDrive/$Name" @options)) $reference
        }
    }

    It 'keeps an island through <_>' -ForEach 'Gal', 'Gwt', 'EdgeList', 'Matrix' {
        $areas | New-NeighbourhoodWeight -AdjacencyColumn borders -WarningAction Ignore | Export-NeighbourhoodWeight "$TestDrive/areas.$_" -Format $_
        Get-Sum (Import-NeighbourhoodWeight "$TestDrive/areas.$_" -Data $areas -WarningAction Ignore) | Should -Be 1, 1, 0, 110
    }

    It 'reads <Name> by id' -ForEach @(
        @{ Name = 'old.gal'; Lines = '4', '01 2', 'c 1', 'isle 0', '', '1 1', '01', 'c 1', '01'; Sums = 1, 1, 0, 110 }
        @{ Name = 'pairs.gwt'; Lines = '0 4 map id', '01 c 2', 'c 01 2', '1 01 0.5', '01 1 0.5'; Sums = 2, 0.5, 0, 205 }
        @{ Name = 'bare.txt'; Lines = '01 c', 'c 01'; Sums = 1, 0, 0, 100 }
        @{ Name = 'turned.csv'; Lines = 'weight;to;from', '0,5;c;01'; Sums = 0, 0, 0, 50 }
        @{ Name = 'matrix.csv'; Lines = 'id,isle,c,1,01', '01,0,2,3,0', '1,0,0,0,3', 'c,0,0,0,2', 'isle,0,0,0,0'; Sums = 2, 3, 0, 230 }
    ) {
        Get-Sum (Import-Text $Name $Lines) | Should -Be $Sums
    }

    It 'obeys -Undirected and -Binary' {
        (Import-Text half.csv 'from,to,km', '01,c,7').Warnings -join ' ' | Should -BeLike '*-Undirected*'
        Get-Sum (Import-Text half.csv 'from,to,km', '01,c,7' @{ Data = $areas; Undirected = $true; Binary = $true }) | Should -Be 1, 0, 0, 100
    }

    It 'refuses what it cannot match by id' {
        Assert-Refusal { Import-Text a.gwt '0 4 map id', '01 001 1' } UnknownId "'001'", 'Line 2'
        Assert-Refusal { Import-Text b.gal '2', '01 1', 'c', 'c 1', '01' } WeightsMismatch "'1'"
        Assert-Refusal { Import-Text c.gal '2', '1 1', '2', '2 1', '1' @{ Data = $deer } } NoId '-Id'
        Assert-Refusal { Import-Text d.csv '0,1,0,0', '1,0,0,0', '0,0,0,1', '0,0,1,0' } InvalidWeightFile 'ids'
        Assert-Refusal { Import-Text e.csv 'from,to', 'c,c' } SelfNeighbour 'line 2'
    }

    It 'does not drop weights to write a GAL file' {
        Assert-Refusal { $deer | New-NeighbourhoodWeight -Distance 1.5 -Power 1 | Export-NeighbourhoodWeight "$TestDrive/w.gal" } WeightsNotBinary '.gwt'
    }
}

Describe 'Import-NeighbourhoodWeight in a pipeline' {
    It 'takes the table, or else the files' {
        Set-Content "$TestDrive/pairs.csv" 'from,to', 'b,c', 'c,b'
        $areas = 'a', 'b', 'c' | ForEach-Object { [pscustomobject]@{ name = $_ } } | ConvertTo-SpatialData
        ($areas | Import-NeighbourhoodWeight "$TestDrive/pairs.csv" -Id name -WarningAction Ignore).IslandCount | Should -Be 1
        (Get-Item "$TestDrive/pairs.csv" | Import-NeighbourhoodWeight).SiteCount | Should -Be 2
    }
}

Describe 'Weights for other sites than the table has' {
    BeforeAll {
        $areas = 'id,borders', 'A,B C', 'B,A C', 'C,A B D', 'D,C' | ConvertFrom-Csv
        $all = $areas | New-NeighbourhoodWeight -AdjacencyColumn borders
        $some = 'id,value', 'D,100', 'A,1', 'C,10' | ConvertFrom-Csv | ConvertTo-SpatialData
    }

    It 'are refused, and -Subset keeps the links among the sites that are left' {
        Assert-Refusal { $some | Get-Autocovariate value -Neighbourhood $all } WeightsMismatch '-Subset'
        $cut = $some | New-NeighbourhoodWeight -Neighbourhood $all -Subset
        ($some | Get-Autocovariate value -Neighbourhood $cut).Autocovariate | Should -Be 10, 10, 101
    }

    It 'cannot be cut down to a site that they lack, or from a template' {
        Assert-Refusal { 'id', 'A', 'E' | ConvertFrom-Csv | New-NeighbourhoodWeight -Neighbourhood $all -Subset } WeightsMismatch 'site E'
        Assert-Refusal { New-SpatialGrid 3 | New-NeighbourhoodWeight -Subset } ConflictingParameters '-Subset'
    }
}
