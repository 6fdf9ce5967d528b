BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"

    # Each species is present in so many of 10 open sites and of 10 wooded ones, so its odds ratio has a closed form.
    function New-Atlas([hashtable] $Presences = @{ wren = (2, 5); dipper = (6, 3) }) {
        $Presences.Keys | Sort-Object -Descending | ForEach-Object {
            foreach ($wood in 0, 1) {
                foreach ($x in 1..10) { [pscustomobject]@{ x = $x; y = $wood; species = $_; wood = 10 * $wood; obs = [int]($x -le $Presences[$_][$wood]) } }
            }
        } | ConvertTo-SpatialData
    }

    function Get-Fits($Atlas = (New-Atlas), [string] $Formula = 'obs ~ wood') { $Atlas | Group-SpatialData species | Invoke-GlmFit $Formula -Family Logistic }
    $fits = Get-Fits
}

Describe 'A labelled batch' {
    It 'has a table for each value, in order, as Group-Object''s groups would give' {
        $fits.Label | Should -Be 'dipper', 'wren'
        $others = New-Atlas | Get-SpatialSite | Group-Object species | Invoke-GlmFit 'obs ~ wood' -Family Logistic
        $others.Label | Should -Be 'dipper', 'wren'
        $others.LogLikelihood | Should -Be $fits.LogLikelihood
        (New-Atlas | Group-SpatialData species, wood).Label | Should -Be 'dipper, 0', 'dipper, 10', 'wren, 0', 'wren, 10'
    }

    It 'names the group that failed, and goes on' {
        $fitted = New-Atlas @{ auk = 0, 0; wren = 2, 5 } | Group-SpatialData species | Invoke-GlmFit 'obs ~ wood' -Family Logistic -ErrorVariable failed 2>$null
        $fitted.Label | Should -Be 'wren'
        $failed[0].Exception.Message | Should -BeLike '`[auk`] *'
    }

    It 'passes the label to warnings, predictions, checks and saved fits' {
        $null = $fits[1] | Get-ModelPrediction -NewData ([pscustomobject]@{ x = 1; y = 1; wood = 900 }) -WarningVariable said 3>$null
        "$said" | Should -BeLike '`[wren`] *'
        ($fits | Get-ModelPrediction).Label | Select-Object -Unique | Should -Be 'dipper', 'wren'
        ($fits | Invoke-CrossValidation -Blocks 5 3>$null).Label | Should -Be 'dipper', 'wren'
        $fits | Export-SpatialFit "$TestDrive/fits.json"
        (Import-SpatialFit "$TestDrive/fits.json").Label | Should -Be 'dipper', 'wren'
    }

    It 'writes warnings to a CSV as their text' {
        $table = New-Atlas | Add-SpatialColumn gap 'wood' | Select-SpatialData 'x > 0'
        ($fits, $table, ($table | Group-SpatialData species | Test-SpatialAutocorrelation obs)).ForEach{ $_ | ConvertTo-Csv } -join '' | Should -Not -BeLike '*System.String*'
        , $fits[0].Warnings | Should -BeOfType [string[]]
    }
}

Describe 'Get-ModelCoefficient' {
    It 'gives the odds ratio of a two-by-two table, with Woolf''s limits' {
        $row = $fits | Get-ModelCoefficient -Exponentiate -Per @{ wood = 10 } | Where-Object { $_.Label -eq 'wren' -and $_.Term -eq 'wood' }
        $logError = [Math]::Sqrt(1 / 2 + 1 / 8 + 1 / 5 + 1 / 5)
        Assert-Near $row.Estimate 4
        Assert-Near $row.StandardError (4 * $logError)
        Assert-Near $row.Lower (4 * [Math]::Exp(-1.959964 * $logError))
        $row.PSObject.Properties.Name | Should -Be 'Label', 'Model', 'Formula', 'Part', 'Term', 'Estimate', 'StandardError', 'Lower', 'Upper', 'PValue'
    }

    It 'keeps the limits in order for a step down' {
        $row = ($fits[1] | Get-ModelCoefficient -Exponentiate -Per @{ wood = -10 })[1]
        Assert-Near $row.Estimate 0.25
        $row.Lower | Should -BeLessThan $row.Upper
    }

    It 'refuses a step for no term, and ratios that mean nothing' {
        Assert-Refusal { $fits | Get-ModelCoefficient -Per @{ woods = 10 } } InvalidStep "'wood'"
        Assert-Refusal { $fits | Get-ModelCoefficient -Per @{ wood = 0 } } InvalidStep 'other than 0'
        Assert-Refusal { New-Atlas | Invoke-GlmFit 'x ~ wood' -Family Gaussian | Get-ModelCoefficient -Exponentiate } NotForThisModel
    }

    It 'says when a step is not a covariate''s whole effect' {
        $null = Import-SpatialData -Example red-deer | Invoke-GlmFit 'obs ~ alt + alt^2' | Get-ModelCoefficient -Per @{ alt = 100 } -WarningVariable said 3>$null
        "$said" | Should -BeLike "*'alt^2'*"
    }
}

Describe 'Assert-SpatialFit' {
    BeforeAll {
        $baseline = "$TestDrive/atlas.json"
        $fits | Assert-SpatialFit $baseline -UpdateBaseline
        $PSDefaultParameterValues = @{ 'Assert-SpatialFit:InformationAction' = 'Ignore' }
    }

    It 'is silent for the same fits in any order, and records them alike' {
        $fits[1, 0] | Assert-SpatialFit $baseline | Should -BeNullOrEmpty
        $fits[1, 0] | Assert-SpatialFit "$TestDrive/again.json" -UpdateBaseline
        Get-Content "$TestDrive/again.json" -Raw | Should -BeExactly (Get-Content $baseline -Raw)
        $fits | Test-SpatialFit $baseline -Quiet | Should -Be $true, $true
    }

    It 'reads a baseline by the name that wrote it, as tab completion escapes it' {
        $escaped = "$TestDrive/run``[1``].json"
        $fits | Assert-SpatialFit $escaped -UpdateBaseline
        Test-Path -LiteralPath "$TestDrive/run[1].json" | Should -BeTrue
        $fits | Assert-SpatialFit $escaped | Should -BeNullOrEmpty
    }

    It 'names the fit that moved, and those that are missing on either side' {
        Assert-Refusal { Get-Fits (New-Atlas @{ wren = 2, 6; dipper = 6, 3 }) | Assert-SpatialFit $baseline } BaselineMismatch '`[wren`]*Baseline*Current*wood'
        Assert-Refusal { Get-Fits (New-Atlas @{ wren = 2, 5; tit = 6, 3 }) | Assert-SpatialFit $baseline } BaselineMismatch 'from the baseline: `[tit', 'from this run: `[dipper'
        Assert-Refusal { Get-Fits -Formula 'obs ~ 1' | Assert-SpatialFit $baseline } BaselineMismatch 'Formula*obs~wood*obs~1'
        Assert-Refusal { @() | Assert-SpatialFit $baseline } NoData
    }

    It 'stops a script whatever its error preference' {
        $script = "Import-Module $(ConvertTo-Literal $Manifest); `$ErrorActionPreference = 'SilentlyContinue'
            Import-SpatialData -Example red-deer | Invoke-GlmFit 'obs ~ 1' | Assert-SpatialFit $(ConvertTo-Literal $baseline) -ErrorAction Ignore 6>`$null; exit 0"
        { Invoke-FreshShell $script 2>$null } | Should -Throw '*exited with code 1*'
    }

    It 'keeps a Bayesian fit small, with no data or folder' {
        Import-SpatialFit "$Root/tests/fixtures/format-1/autologistic-bayes.json" | Assert-SpatialFit "$TestDrive/bayes.json" -UpdateBaseline
        (Get-Item "$TestDrive/bayes.json").Length | Should -BeLessThan 2kb
        Get-Content "$TestDrive/bayes.json" -Raw | Should -Not -Match '[\\/]'
    }

    It 'fails without a sound baseline, and replaces no other kind of file' {
        Assert-Refusal { $fits | Assert-SpatialFit "$TestDrive/none.json" } NoBaseline '-UpdateBaseline'
        Get-Content $baseline -First 9 | Set-Content "$TestDrive/cut.json"
        Assert-Refusal { $fits | Assert-SpatialFit "$TestDrive/cut.json" } DamagedBaseline 'line'
        Assert-Refusal { $fits[0, 0] | Assert-SpatialFit $baseline } IndistinctFits 'label'
        $fits | Export-SpatialFit "$TestDrive/whole.json"
        $fits | Assert-SpatialFit "$TestDrive/whole.json"
        Assert-Refusal { $fits | Assert-SpatialFit "$TestDrive/whole.json" -UpdateBaseline } FileExists
    }
}
