BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $deer = Import-SpatialData -Example red-deer
    $halves = $deer | Add-SpatialColumn northern 'north > 800' | Group-SpatialData northern
}

Describe 'Compare-SpatialFit' {
    It 'ranks a batch within each label, and shows the label' {
        $ranking = $halves | Invoke-GlmFit 'obs ~ 1', 'obs ~ alt' | Compare-SpatialFit
        $ranking.ForEach('Rank') | Should -Be 1, 2, 1, 2
        $ranking.Label | Should -Be $halves[0, 0, 1, 1].Label
        $ranking[0, 2].Delta | Should -Be 0, 0
        $ranking | Out-String | Should -Match "\[$($halves[1].Label)\] obs ~ alt"
    }

    It 'ranks the other labels when one cannot be, and names that one' {
        $fits = @($halves | Invoke-GlmFit 'obs ~ 1', 'obs ~ alt') + ($halves[0] | Invoke-AutoLogisticFit 'obs ~ 1' -WarningAction Ignore)
        $ranking = $fits | Compare-SpatialFit -ErrorAction SilentlyContinue -ErrorVariable errors
        $ranking.Label | Should -Be $halves[1, 1].Label
        "$errors" | Should -Match "^\[$($halves[0].Label)\] .*PLIC"
    }

    It 'keeps together labels that name models of the same observations' {
        $ranking = ($deer | Invoke-GlmFit 'obs ~ 1' -Label flat), ($deer | Invoke-GlmFit 'obs ~ alt' -Label height) | Compare-SpatialFit
        $ranking.Label | Should -Be 'height', 'flat'
        ($halves | Invoke-GlmFit 'obs ~ alt' | Compare-SpatialFit).ForEach('Rank') | Should -Be 1, 1
    }

    It 'ranks several neighbourhoods against one' {
        $directions = @{ EastWest = New-NeighbourhoodTemplate -Direction EastWest; NorthSouth = New-NeighbourhoodTemplate -Direction NorthSouth }
        $two, $one = $directions, (New-NeighbourhoodTemplate -Order 1) | ForEach-Object { $deer | Invoke-AutoLogisticFit 'obs ~ alt' -Neighbourhood $_ -WarningAction Ignore }
        $ranking = $two, $one | Compare-SpatialFit | Sort-Object ParameterCount
        $ranking.Fit | Should -Be $one, $two
        $ranking[1].Neighbourhood | Should -BeLike '*EastWest*NorthSouth*'
    }

    It 'shows the formula of detection' {
        $visits = New-SpatialGrid 10 | New-OccupancyModel 'seen ~ 1' -Independent -Coefficient @{ Intercept = 0 } -DetectionCoefficient @{ Intercept = 0 } -VisitCount 3 |
            Invoke-ModelSimulation -Seed 1
        $ranking = '~ 1', '~ x' | ForEach-Object { $visits | Invoke-OccupancyFit 'seen ~ 1' -DetectionFormula $_ -Independent } | Compare-SpatialFit
        $ranking.DetectionFormula | Sort-Object | Should -Be '~ 1', '~ x'
        $ranking | Out-String | Should -Match 'detection ~ x'
    }
}
