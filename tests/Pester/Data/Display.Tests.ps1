BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    Set-Content "$TestDrive/plots.csv" 'id,x,y,soil,density', 'a,512345.5,7,clay,0.00001234567', 'bb,512346.5,7,peat,', 'c,512347.5,7,sand,0.0123'
    $rows = Import-SpatialData "$TestDrive/plots.csv" | Get-SpatialSite
    $deer = Import-SpatialData -Example red-deer

    function Get-Line { @($input | Out-String -Width 200 -Stream | Where-Object { $_ }) -replace '\e\[[0-9;]*m' }
}

Describe 'Site rows' {
    It 'print as a table that keeps small values and whole coordinates' {
        $rows | Get-Line | Should -Be @(
            'id         x  y  soil     density'
            '--         -  -  ----     -------'
            'a   512345.5  7  clay  1.2346e-05'
            'bb  512346.5  7  peat          NA'
            'c   512347.5  7  sand      0.0123'
        )
        $rows[0].density | Should -Be 0.00001234567
    }

    It 'print the same after serialisation' {
        [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($rows)) | Get-Line | Should -Be ($rows | Get-Line)
    }

    It 'keep the coordinates and the last columns when there is no room, and name the others' {
        Set-Content "$TestDrive/wide.csv" "x,y,$((1..200).ForEach{ "species$_" } -join ',')", (1..202 -join ',')
        $lines = Import-SpatialData "$TestDrive/wide.csv" | Get-SpatialSite | Out-String -Width 5000
        $lines | Should -Match 'No room for species1, '
        $lines | Should -Match '(?m)^x  y .* species200\s*$'
    }

    It 'and a fit can follow each other in a script' {
        $fit = $deer | Invoke-GlmFit 'obs ~ pine'
        $summary, $table = ($fit | Get-Line), ($rows | Get-Line)
        & { $fit; $rows; $fit } | Get-Line | Should -Be ($summary + $table + $summary)
    }

    It 'still serve Format-List and Format-Table' {
        $rows[0] | Format-List | Get-Line | Should -HaveCount 5
        ($rows | Format-Table id, soil | Get-Line)[2] | Should -Be 'a  clay'
    }
}

Describe 'Format-Table' {
    It 'gives one line to a table or a fit' {
        ($deer | Format-Table | Get-Line)[2] | Should -BeLike 'red-deer.csv*True*east, north*'
        ($deer | Invoke-GlmFit 'obs ~ pine' | Format-Table | Get-Line)[2] | Should -BeLike 'obs ~ pine*MaximumLikelihood*True*'
    }
}

Describe 'A slip gets advice' {
    It 'for a fit in place of a table' { Assert-Refusal { $deer | Invoke-GlmFit 'obs ~ pine' | Export-SpatialData "$TestDrive/fit.csv" } UnexpectedInput Get-ModelPrediction }

    It 'for the R formula <Formula>' -ForEach @(
        @{ Formula = 'obs ~ .'; Advice = 'name each' }
        @{ Formula = 'obs ~ pine + (1|east)'; Advice = 'no random terms' }
        @{ Formula = 'obs ~ I(pine == "a")'; Advice = 'as a factor' }
        @{ Formula = 'obs ~ poly(alt, 2)'; Advice = 'x + x^2' }
        @{ Formula = 'cbind(obs, 1 - obs) ~ alt'; Advice = '-Trials' }
    ) {
        Assert-Refusal { $deer | Invoke-GlmFit $Formula } InvalidFormula $Advice
    }
}
