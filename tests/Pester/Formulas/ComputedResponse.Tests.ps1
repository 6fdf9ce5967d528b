BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $deer = Import-SpatialData -Example red-deer
}

Describe 'Draws of I(obs > 0)' {
    It 'replace obs when they are 0 or 1' {
        ($deer | Invoke-GlmFit 'I(obs > 0) ~ pine' | Invoke-ModelSimulation -Seed 1).ColumnNames | Should -Be $deer.ColumnNames
    }

    It 'get a column of their own from a <_> model, since the formula would cut them to 0 and 1' -ForEach Normal, Poisson {
        $draw = $deer | Invoke-GlmFit 'I(obs > 0) ~ pine' -Family $_ | Invoke-ModelSimulation -Seed 1 -WarningAction Ignore
        $draw.ColumnNames | Should -Not -Contain obs
        $draw.Warnings | Should -BeLike '*column of their own*'
    }
}
