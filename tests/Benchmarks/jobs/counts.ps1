# Count regressions, and a GLMM's large field.
[ordered]@{
    'negative-binomial' = @{
        Peer = 'counts'; Tolerance = 1e-5; Grown = 10
        Prepare = { Import-SpatialData (Get-Input counts (100000 * $Scale)) }
        Run = { ($_ | Invoke-GlmFit 'count ~ u + v' -Family NegativeBinomial).Parameters['Theta'].Estimate }
    }
    'glmm-field'        = @{
        MostRounds = 1; Grown = 5
        Prepare = {
            $model = Import-SpatialData -Example lip-cancer | Invoke-SpatialGlmmFit 'observed ~ aff + offset(log(expected))'
            $sites = New-SpatialGrid (Get-Side 64) -Spacing 10 | Add-SpatialColumn aff '0.1 + 0.1 * sin(x * y)' | Add-SpatialColumn expected '3'
            $model | Invoke-ModelSimulation -NewData $sites -Seed 1
        }
        Run = { ($_ | Invoke-SpatialGlmmFit 'observed ~ aff + offset(log(expected))').Coefficients['aff'].Estimate }
    }
}
