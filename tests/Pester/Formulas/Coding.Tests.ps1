BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $plots = @'
a,b,soil,z
1,2,clay,2
2,4,clay,6
3,6,peat,7
1,10,peat,6
2,12,sand,11
4,14,sand,21
5,3,till,
'@ | ConvertFrom-Csv | ConvertTo-SpatialData
    function Get-Terms([string] $Formula) { , ($plots | Invoke-GlmFit $Formula -Family Gaussian 3>$null).Coefficients }
}

Describe 'A formula' {
    It 'gives a comparison both of its levels where there is no intercept' {
        # The means of the two groups.
        $terms = Get-Terms 'z ~ 0 + I(b > 9)'
        $terms.Count | Should -Be 2
        Assert-Near $terms[0].Estimate 5
        Assert-Near $terms[1].Estimate (38 / 3)
    }

    It 'gives each side of a comparison its own slope' {
        $terms = Get-Terms 'z ~ a:I(b > 9)'
        $expected = Get-Terms 'z ~ I(a * (b <= 9)) + I(a * (b > 9))'
        $terms.Count | Should -Be 3
        0..2 | ForEach-Object { Assert-Near $terms[$_].Estimate $expected[$_].Estimate }
    }

    It 'drops a level that has no response' {
        $terms = Get-Terms 'z ~ soil'
        $terms.Term | Should -Be 'Intercept', 'soilpeat', 'soilsand'
        Assert-Near $terms.soilsand.Estimate 12
    }
}

Describe 'Covariates at new sites' {
    BeforeAll { $fit = Import-SpatialData -Example red-deer | Invoke-GlmFit 'obs ~ alt + pine' }

    It 'are doubted when they are in other units, with the column and both ranges' {
        $feet = $fit.Data | Add-SpatialColumn alt 'alt * 3.28'
        ($fit | Get-ModelPrediction -NewData $feet -AsTable 3>$null).Warnings | Should -BeLike "'alt' runs from * to *, far outside the range from * to *"
    }

    It 'are not doubted when they have moved a little' {
        ($fit | Get-ModelPrediction -NewData ($fit.Data | Add-SpatialColumn alt 'alt + 60') -AsTable).Warnings | Should -BeNullOrEmpty
    }
}
