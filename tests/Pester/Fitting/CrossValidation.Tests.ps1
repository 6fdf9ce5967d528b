BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $queen = New-NeighbourhoodTemplate -Order 2

    # The deer in three districts, with the responses of the middle one changed.
    function Get-District([string] $Example, [scriptblock] $Middle = { $_.obs }) {
        Import-SpatialData -Example $Example | Get-SpatialSite | ForEach-Object {
            $district = $_.east -lt 320 ? 'west' : $_.east -lt 330 ? 'middle' : 'east'
            [pscustomobject]@{ east = $_.east; north = $_.north; alt = $_.alt; district = $district; obs = $district -eq 'middle' -and $null -ne $_.obs ? (& $Middle) : $_.obs }
        } | ConvertTo-SpatialData
    }

    function Select-Middle { $input.Where{ $_.district -eq 'middle' }.Prediction }
    $census = Get-District red-deer
    $hidden = Get-District red-deer { $null }
    $plain = $census | Invoke-GlmFit 'obs ~ alt^2'
}

Describe 'Invoke-CrossValidation' {
    It 'lets no hidden response reach the predictions of <Name>' -ForEach @(
        @{ Name = 'a GLM'; Example = 'red-deer'; Fit = { Invoke-GlmFit 'obs ~ alt^2' -Data $args[0] } }
        @{ Name = 'an autologistic fit'; Example = 'red-deer'; Fit = { Invoke-AutoLogisticFit 'I(obs > 0) ~ alt^2' -Data $args[0] -Neighbourhood $queen } }
        @{ Name = 'a centred fit'; Example = 'red-deer'; Fit = { Invoke-AutoLogisticFit 'obs ~ alt^2' -Data $args[0] -Parameterisation Centred -WarningAction SilentlyContinue } }
        @{ Name = 'a survey fit'; Example = 'red-deer-sample'; Fit = { Invoke-GibbsMple 'obs ~ alt^2' -Data $args[0] -Neighbourhood $queen -Iterations 100 -Seed 1 -WarningAction SilentlyContinue } }
    ) {
        $original, $flipped = { $_.obs }, { 1 - $_.obs } | ForEach-Object {
            & $Fit (Get-District $Example $_) | Invoke-CrossValidation -BlockColumn district -WarningAction SilentlyContinue
        }
        $before = $original.Predictions | Select-Middle
        ($before -ne $null).Count | Should -BeGreaterThan 20
        "$($flipped.Predictions | Select-Middle)" | Should -BeExactly "$before"
        $flipped.BrierScore | Should -Not -Be $original.BrierScore
    }

    It 'equals a GLM fitted without the block' {
        $expected = $hidden | Invoke-GlmFit 'obs ~ alt^2' -WarningAction SilentlyContinue | Get-ModelPrediction | Select-Middle
        "$(($plain | Invoke-CrossValidation -BlockColumn district).Predictions | Select-Middle)" | Should -Be "$expected"
    }

    It 'equals an autologistic fit without the block, simulated given the rest' {
        $expected = $hidden | Invoke-AutoLogisticFit 'obs ~ alt^2' -DropMissing -WarningAction SilentlyContinue | Get-ModelPrediction -NewData $hidden -Seed 1 | Select-Middle
        "$(($census | Invoke-AutoLogisticFit 'obs ~ alt^2' | Invoke-CrossValidation -BlockColumn district).Predictions | Select-Middle)" | Should -Be "$expected"
    }

    It 'scores its own predictions' {
        $result = $plain | Invoke-CrossValidation
        $result.FoldCount, $result.SiteCount | Should -Be 10, 1277
        $squares = ($result.Predictions.ForEach{ [Math]::Pow($_.obs - $_.Prediction, 2) } | Measure-Object -Average).Average
        Assert-Near $result.BrierScore $squares
        Assert-Near $result.Rmse ([Math]::Sqrt($squares))
        Assert-Near $result.LogLoss ($result.Predictions.ForEach{ - [Math]::Log($_.obs ? $_.Prediction : 1 - $_.Prediction) } | Measure-Object -Average).Average
        ($census | Invoke-GlmFit 'alt ~ east' | Invoke-CrossValidation -BlockSize 8 -Folds 4) | ForEach-Object { $_.FoldCount, $_.Auc } | Should -Be 4, $null
    }

    It 'counts a fold that cannot be refitted' {
        $fit = $census | Invoke-GlmFit 'obs ~ I(east > 345)'
        $result = $fit | Invoke-CrossValidation -BlockColumn district -WarningAction SilentlyContinue
        $result.FoldCount | Should -Be 2
        $result.Warnings[0] | Should -BeLike '*without 1 of the 3 folds*'
    }

    It 'refuses a plan that has no meaning' {
        Assert-Refusal { $plain | Invoke-CrossValidation -Blocks 4 -BlockSize 5 } ConflictingParameters
        Assert-Refusal { $plain | Invoke-CrossValidation -BlockSize 1000 } TooFewBlocks
        Assert-Refusal { $plain | Invoke-CrossValidation -Blocks 3 -Folds 4 } TooFewBlocks
        Assert-Refusal { $census | Invoke-AutoLogisticFit 'obs ~ alt' | Invoke-CrossValidation -LeaveOneOut } NotForThisModel blocks
    }
}
