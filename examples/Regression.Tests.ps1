<#
.SYNOPSIS
Guards an analysis against changes in its data, its script or the module. Run it with Invoke-Pester.

.DESCRIPTION
Keep the baseline under version control. When a change is meant, add -UpdateBaseline for one run.
#>
Describe 'The red deer analysis' {
    It 'still gives the recorded results' {
        & "$PSScriptRoot/Import-AutoModels.ps1"
        Import-SpatialData -Example red-deer | Add-SpatialColumn eastern 'east > 350' | Group-SpatialData eastern |
            Invoke-AutoLogisticFit 'obs ~ alt' | Assert-SpatialFit "$PSScriptRoot/red-deer.baseline.json"
    }
}
