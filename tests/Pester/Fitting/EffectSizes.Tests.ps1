BeforeAll { . "$PSScriptRoot/../TestSetup.ps1" }

Describe 'Get-ModelCoefficient -Per' {
    It 'names the other term that holds a covariate in <_>' -ForEach 'obs ~ alt + alt^2', 'obs ~ alt^2 + alt' {
        $null = Import-SpatialData -Example red-deer | Invoke-GlmFit $_ | Get-ModelCoefficient -Per @{ alt = 100 } -WarningVariable said 3>$null
        "$said" | Should -BeLike "*'alt' is also in 'alt^2',*"
    }
}
