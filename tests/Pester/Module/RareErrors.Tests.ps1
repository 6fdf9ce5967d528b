# The errors that no feature's own tests meet. Scripts catch them by id, so each is provoked once.
BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $grid = New-SpatialGrid 6
    $lip = Import-SpatialData -Example lip-cancer
    $traps = New-SpatialGrid 3 -Spacing 100
    $mask = $traps | New-HabitatMask -Buffer 300 -Spacing 75

    function Save-Text([string] $Name, [string[]] $Lines) {
        Set-Content -LiteralPath "$TestDrive/$Name" $Lines
        "$TestDrive/$Name"
    }

    function ConvertTo-Row([string[]] $Lines) { $Lines | ConvertFrom-Csv }
}

Describe 'A file' {
    # Only Linux has a folder that not even its administrator may write to.
    It 'that may not be written' -Skip:(-not $IsLinux) {
        Assert-Refusal { $grid | Export-SpatialData /sys/grid.csv } AccessDenied
    }

    It 'that is held by another program' {
        $held = [IO.File]::Open((Save-Text 'held.json' '{}'), 'Open', 'ReadWrite', 'None')
        try { Assert-Refusal { Import-SpatialFit "$TestDrive/held.json" } FileError 'held.json' } finally { $held.Dispose() }
    }

    It 'that a wildcard does not single out' {
        $null = (Save-Text 'mask1.csv' 'x,y'), (Save-Text 'mask2.csv' 'x,y')
        Assert-Refusal { Invoke-GlmFit 'x ~ y' -Data "$TestDrive/mask?.csv" } AmbiguousPath 'several files'
    }

    It 'that is a folder' { Assert-Refusal { $grid | Export-SpatialData $TestDrive } NotAFilePath 'folder' }

    It 'that is too large' {
        $file = [IO.File]::Create("$TestDrive/huge.csv")
        $file.SetLength(2.1e9)
        $file.Dispose()
        Assert-Refusal { Import-SpatialData "$TestDrive/huge.csv" } FileTooLarge 'huge.csv'
    }

    It 'that is half a workbook' {
        [IO.File]::WriteAllBytes("$TestDrive/cut.xlsx", [IO.File]::ReadAllBytes("$Root/tests/data/plots.xlsx")[0..999])
        Assert-Refusal { Import-SpatialData "$TestDrive/cut.xlsx" } DamagedWorkbook 'cut.xlsx'
    }

    It 'that is not in the encoding given' {
        [IO.File]::WriteAllText("$TestDrive/latin.csv", "x,y,name`n1,1,Troms$([char]0xF8)`n", [Text.Encoding]::Latin1)
        Assert-Refusal { Import-SpatialData "$TestDrive/latin.csv" -Encoding utf8 } WrongEncoding 'Line 2'
    }

    It 'with a word for a delimiter' { Assert-Refusal { Import-SpatialData (Save-Text 'a.csv' 'x,y', '1,2') -Delimiter comma } InvalidDelimiter 'comma' }

    It 'that cannot hold an id' {
        $weights = ConvertTo-Row 'x,y,id', '0,0,North Uist', '1,0,Barra' | New-NeighbourhoodWeight -Distance 2 -Id id
        Assert-Refusal { $weights | Export-NeighbourhoodWeight "$TestDrive/isles.gal" } IdNotWritable 'North Uist'
    }
}

Describe 'A table' {
    It 'with one coordinate named' { Assert-Refusal { $grid | ConvertTo-SpatialData -X x } IncompleteCoordinates '-Y' }

    It 'with <Id>' -ForEach @(
        @{ Id = 'MissingCoordinate'; Last = ',0,c,A'; Arguments = @{ Distance = 2 } }
        @{ Id = 'MissingId'; Last = '2,0,,A'; Arguments = @{ Distance = 2; Id = 'id' } }
        @{ Id = 'MissingGroup'; Last = '2,0,c,'; Arguments = @{ Distance = 2; Replicate = 'field' } }
    ) {
        Assert-Refusal {
            ConvertTo-Row 'x,y,id,field', '0,0,a,A', '1,0,b,A', $Last | New-NeighbourhoodWeight @Arguments | Export-NeighbourhoodWeight "$TestDrive/w.gal"
        } $Id 'row 3'
    }

    It 'with too many columns' {
        $row = [ordered]@{}
        foreach ($n in 0..20000) { $row["c$n"] = $n }
        Assert-Refusal { [pscustomobject]$row | ConvertTo-SpatialData } TooManyCells '20,000 columns'
    }

    It 'with a column of names as a factor' {
        Assert-Refusal { 1..250 | ForEach-Object { [pscustomobject]@{ z = $_; name = "plot $_" } } | Invoke-GlmFit 'z ~ name' -Family Normal } TooManyLevels 'name'
    }
}

Describe 'Weights' {
    It 'that vanish' { Assert-Refusal { $grid | New-NeighbourhoodWeight -Distance 2 -Range 1e-5 } WeightOutOfRange '-Range' }

    It 'that cancel' {
        $opposed = New-NeighbourhoodTemplate -Matrix @(0, 1, 0), @(-1, 0, -1), @(0, 1, 0)
        Assert-Refusal { $grid | New-NeighbourhoodWeight -Neighbourhood $opposed -Scheme WeightedMean } ZeroWeightTotal '-Scheme Sum'
    }

    It 'that give <Id> in a disease map' -ForEach @(@{ Id = 'NegativeWeights'; Across = -1 }, @{ Id = 'SingularWeights'; Across = 1e-200 }) {
        $counts = $grid | Get-SpatialSite | Select-Object x, y, @{ n = 'k'; e = { ($_.x * 3 + $_.y * $_.y) % 7 } }
        $template = New-NeighbourhoodTemplate -Matrix @(0, 1, 0), @($Across, 0, $Across), @(0, 1, 0)
        Assert-Refusal { $counts | Invoke-SpatialGlmmFit 'k ~ 1' -Effect Bym -Neighbourhood $template } $Id 'weights'
    }
}

Describe 'A fit' {
    It 'whose likelihood has no maximum' {
        # An eigenvector of the weights is fitted ever better as Autocovariate nears the end of its range.
        $wave = $grid | Get-SpatialSite | Select-Object x, y, @{ n = 'z'; e = { [Math]::Sin([Math]::PI * ($_.x + 1) / 7) * [Math]::Sin([Math]::PI * ($_.y + 1) / 7) + 1e-5 * ($_.x % 2) } }
        Assert-Refusal { $wave | Invoke-AutoNormalFit 'z ~ 0' -Method MaximumLikelihood } FitFailed 'no maximum'
    }

    It 'that no replicate can repeat' {
        $fit = ConvertTo-Row 'a,obs', '1,0', '2,1', '3,0', '4,1' | Invoke-GlmFit 'obs ~ a'
        $ids = foreach ($seed in 1..20) { ($fit | Invoke-ModelBootstrap -Count 2 -Seed $seed 2>&1).FullyQualifiedErrorId }
        $ids -like 'BootstrapFailed,*' | Should -Not -BeNullOrEmpty
    }

    It 'that no fold can repeat' {
        $rows = $grid | Get-SpatialSite | Select-Object x, y, @{ n = 'z'; e = { ($_.x * 3 + $_.y * $_.y) % 7 } }, @{ n = 'half'; e = { $_.x -lt 3 ? 'west' : 'east' } }
        Assert-Refusal { $rows | Invoke-GlmFit 'z ~ half' -Family Normal | Invoke-CrossValidation -BlockColumn half } CrossValidationFailed
    }

    It 'whose counts are too large to draw' {
        Assert-Refusal { $grid | New-AutoModel 'k ~ 1' -Family Poisson -Coefficient @{ Intercept = 50; Autocovariate = 0 } | Invoke-ModelSimulation } CountTooLarge 'units'
    }

    It 'that keeps fewer draws than are asked for' {
        $fit = Import-SpatialFit -LiteralPath "$Root/tests/fixtures/format-1/glmm-priors.json"
        Assert-Refusal { $fit | Get-ModelPrediction -NewData $fit.Data -Count 100000 } TooManyDraws '-Count'
    }

    It 'with too many submodels' {
        $terms = (1..16).ForEach{ "I(alt > $_)" } -join ' + '
        Assert-Refusal { Import-SpatialData -Example red-deer | Compare-WeightingScheme "obs ~ $terms" -AllSubmodels } TooManySubmodels '16'
    }

    It 'that is in no baseline' {
        $lip | Invoke-GlmFit 'observed ~ 1', 'observed ~ aff' -Family Poisson | Export-SpatialFit "$TestDrive/two.json"
        Assert-Refusal { $lip | Invoke-GlmFit 'observed ~ east' -Family Poisson | Test-SpatialFit "$TestDrive/two.json" } NoMatchingBaseline 'east'
    }

    It 'among too many to draw' {
        Assert-Refusal { @($grid) * 201 | Export-SpatialPlot "$TestDrive/many.svg" -Column x } TooManyCharts '200'
    }
}

Describe 'A capture study' {
    It 'with cells wider than its buffer' { Assert-Refusal { $traps | New-HabitatMask -Buffer 100 -Spacing 500 } MaskTooSmall '-Spacing' }

    It 'that caught nothing' {
        $empty = $mask | New-DensityModel -ExpectedN 1e-6 -Trap $traps -Lambda0 0.3 -Sigma 70 -Occasions 2 | Invoke-ModelSimulation -Seed 1
        Assert-Refusal { $empty | Invoke-CaptureRecaptureFit -Mask $mask } NoCaptures 'nothing to fit'
    }

    It 'with one class of animal' {
        $design = @{ ExpectedN = 60; Trap = $traps; Lambda0 = 0.3; Sigma = @{ F = 70; M = 70 }; Proportion = @{ F = 1 - 1e-9; M = 1e-9 }; Occasions = 5 }
        $females = $mask | New-DensityModel @design | Invoke-ModelSimulation -Seed 1
        Assert-Refusal { $females | Invoke-CaptureRecaptureFit -Mask $mask -SigmaBy sex } InvalidClasses '-SigmaBy'
    }
}
