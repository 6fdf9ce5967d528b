BeforeAll { . "$PSScriptRoot/../TestSetup.ps1" }

Describe 'scheduled-analysis.ps1' {
    It 'goes on past a bad file, records it, and exits with 1' {
        $folder = New-Item -ItemType Directory "$TestDrive/in"
        'x,y,count', '1,1,3' | Set-Content "$folder/a-bad.csv"
        Copy-Item "$Root/examples/data/red-deer.csv" "$folder/b-good.csv"
        $null = Invoke-Shell -File "$Root/examples/scheduled-analysis.ps1" -InputFolder $folder -OutputFolder "$TestDrive/out" -Order 1
        $LASTEXITCODE | Should -Be 1

        Get-Content "$TestDrive/out/problems.txt" -Raw | Should -BeLike '*no column*a-bad.csv*'
        (Import-Csv "$TestDrive/out/estimates.csv").Label | Select-Object -Unique | Should -Be 'b-good.csv'
        Get-ChildItem "$TestDrive/out" -Name | Should -Be 'estimates.csv', 'fits.json', 'problems.txt', 'report.html'
    }
}
