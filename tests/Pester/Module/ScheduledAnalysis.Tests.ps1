BeforeAll { . "$PSScriptRoot/../TestSetup.ps1" }

Describe 'scheduled-analysis.ps1' {
    It 'goes on past a bad file, records it, and exits with 1' {
        $folder = New-Item -ItemType Directory "$TestDrive/in"
        'x,y,count', '1,1,3' | Set-Content "$folder/a-bad.csv"
        Copy-Item "$Root/examples/data/red-deer.csv" "$folder/b-good.csv"
        $null = dotnet "$PSHOME/pwsh.dll" -NoProfile -NonInteractive -File "$Root/examples/scheduled-analysis.ps1" -InputFolder $folder -OutputFolder "$TestDrive/out"
        $LASTEXITCODE | Should -Be 1

        $summary = Import-Csv "$TestDrive/out/summary.csv"
        $summary.Status | Should -Be 'Failed', 'Fitted'
        $summary[0].Message | Should -BeLike "*no column*a-bad.csv*"
        Get-ChildItem "$TestDrive/out" -Name | Should -Be 'b-good.csv.html', 'b-good.csv.json', 'summary.csv'
    }
}
