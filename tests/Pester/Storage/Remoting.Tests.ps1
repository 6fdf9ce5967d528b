BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $deer = Import-SpatialData -Example red-deer
    $template = New-NeighbourhoodTemplate -Radius 2 -Power 1
    $weights = $deer | New-NeighbourhoodWeight -Neighbourhood $template
    $fit = $deer | Invoke-AutoLogisticFit 'obs ~ pine' -Neighbourhood $template
}

Describe 'Objects that leave the process' {
    It 'are whole again after Import-Clixml' {
        $deer, $template, $weights, $fit | Export-Clixml "$TestDrive/all.xml"
        $table, $sameTemplate, $sameWeights, $sameFit = Import-Clixml "$TestDrive/all.xml"
        $sameFit | Should -BeOfType $fit.GetType()
        ($sameFit | Get-ModelPrediction).Prediction | Should -Be ($fit | Get-ModelPrediction).Prediction
        $sameTemplate, $sameWeights | Invoke-AutoLogisticFit 'obs ~ pine' -Data $table | ForEach-Object { $_.ToSummary() } | Should -Be $fit.ToSummary(), $fit.ToSummary()
    }

    It 'work when they were read before the module was loaded' {
        $deer, $weights, $fit | Export-Clixml "$TestDrive/early.xml"
        Invoke-FreshShell "`$table, `$weights, `$fit = Import-Clixml $(ConvertTo-Literal "$TestDrive/early.xml"); `$fit.Formula; Import-Module $(ConvertTo-Literal $Manifest)
            (`$fit | Get-ModelPrediction).Count; (`$table | Invoke-AutoLogisticFit 'obs ~ pine' -Neighbourhood `$weights).ToSummary() -eq ([AutoModels.Fitting.SpatialFit]`$fit).ToSummary()" |
            Should -Be 'obs ~ pine', '1277', 'True'
    }

    # Like one over SSH, this session knows only PowerShell's own type data. It needs a launcher, as a job does.
    It 'go to a remote session and come back from it' -Skip:$IsMacOS {
        $runspace = [runspacefactory]::CreateOutOfProcessRunspace([Management.Automation.Runspaces.TypeTable]::LoadDefaultTypeFiles())
        $runspace.Open()
        try {
            $remote = [Management.Automation.Runspaces.PSSession].GetConstructors('NonPublic, Instance')[0].Invoke(@($runspace))
            $refit, $table = Invoke-Command $remote {
                Import-Module $using:Manifest
                $using:deer | Invoke-AutoLogisticFit 'obs ~ pine' -Neighbourhood $using:weights
                $using:fit | Get-ModelPrediction -AsTable
            }
        }
        finally { $runspace.Dispose() }
        $refit | Out-String | Should -BeExactly ($fit | Out-String)
        ($table | Get-SpatialSite).Prediction | Should -Be ($refit | Get-ModelPrediction).Prediction
    }

    It 'show nothing of how they travel' {
        $fit | Format-List * | Out-String | Should -Not -BeLike '*AutoModelsArchive*'
        $deer | ConvertTo-Json | Should -Not -Match 'AutoModels(Archive|Label)'
    }

    # The dotnet tool's copy of PowerShell has no launcher for macOS, and a job needs one.
    It 'go to a job and come back from it' -Skip:$IsMacOS {
        $refit, $model = Start-Job {
            Import-Module $using:Manifest
            $using:deer | Invoke-AutoLogisticFit 'obs ~ pine' -Neighbourhood $using:template
            $using:deer | New-AutoModel 'obs ~ 1' -Coefficient @{ Intercept = -1; Autocovariate = 0.3 }
        } | Receive-Job -Wait -AutoRemoveJob
        $refit.Coefficients['pine'].StandardError | Should -Be $fit.Coefficients['pine'].StandardError
        ($model | Invoke-ModelSimulation -Seed 1).SiteCount | Should -Be 1277
    }
}

Describe 'Every kind of object that can be stored' {
    It 'is also sent whole to other processes' {
        $kinds = [AutoModels.Data.SpatialData].Assembly.GetType('AutoModels.Storage.StoredKind').GetProperty('All').GetValue($null)
        $kinds.Count | Should -BeGreaterThan 10
        foreach ($kind in $kinds) {
            $members = for ($type = $kind.Type; $type -ne [object]; $type = $type.BaseType) { (Get-TypeData $type.FullName).Members.Keys }
            $members | Should -Contain AutoModelsArchive -Because "$($kind.Name) must be listed in ModuleTypes"
        }
    }
}
