<#
.SYNOPSIS
Stops long jobs as Ctrl+C does, and prints how soon the prompt comes back and for how long the engine runs on.

.DESCRIPTION
Each job is stopped once for each of the delays, and its row gives the worst. Delays and the engine's time are processor
seconds, so other work on the machine changes them little.

.PARAMETER Filter
A wildcard for the jobs to run.
#>
param([string] $Filter = '*', [double[]] $Delay = (0.3, 1.5))

$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
$manifest = "$PSScriptRoot/../../out/AutoModels/AutoModels.psd1"
Import-Module $manifest
. "$PSScriptRoot/Inputs.ps1"
$null = New-Item -ItemType Directory -Force $InputFolder

function New-Visits([int] $Side) {
    New-UnitSquare $Side |
        New-OccupancyModel 'seen ~ u' -Coefficient @{ Intercept = -2; u = 1; Autocovariate = 0.6 } -DetectionCoefficient @{ Intercept = 0 } -VisitCount 3 |
        Invoke-ModelSimulation -Seed 1
}

function New-Landscape { New-SpatialGrid 2500 -Spacing 10 | ConvertTo-SpatialData -Crs 32630 | Add-SpatialColumn z 'sqrt(x * y)' }

function New-Field([int] $Side) { New-UnitSquare $Side | Add-SpatialColumn z 'sin(x / 9) + cos(y / 7) + sin(x * y)' | Add-SpatialColumn count 'floor(exp(z))' }

function New-Captures([int] $Cells) {
    $traps = New-SpatialGrid 12 -Spacing 100
    $mask = $traps | New-HabitatMask -Buffer 400 -Spacing (1900 / $Cells)
    $model = $mask | New-DensityModel -ExpectedN 400 -Trap $traps -Lambda0 0.2 -Sigma 80 -Occasions 10
    @{ Mask = $mask; Data = $model | Invoke-ModelSimulation -Seed 1 }
}

function Save-Landscape([string] $Name) { (New-Landscape | Export-SpatialData "$InputFolder/$Name" -PassThru).FullName }

# Each job is what it needs, which is not timed, and then what is stopped.
$jobs = [ordered]@{
    'Add-SpatialColumn'       = { New-Landscape }, { $_ | Add-SpatialColumn w ((1..60).ForEach{ "sin($_ * z)" } -join ' + ') }
    'Select-SpatialData'      = { New-Landscape }, { $_ | Select-SpatialData -Where (((1..60).ForEach{ "sin($_ * z)" } -join ' + ') + ' > 0') }
    'Group-SpatialData'       = { New-Landscape | Add-SpatialColumn part 'floor(x / 10)' }, { $_ | Group-SpatialData part }
    'Convert-SpatialCrs'      = { New-Landscape }, { $_ | Convert-SpatialCrs -To 3035 -Resample Bilinear }
    'ConvertTo-PresenceGrid'  = { New-Landscape }, { $_ | ConvertTo-PresenceGrid -Spacing 15 }
    'New-SpatialGrid -Within' = { Import-SpatialData -Example sids }, { New-SpatialGrid -Within $_ -Spacing 0.002 }
    'Join-SpatialData'        = { @(($sids = Import-SpatialData -Example sids); New-SpatialGrid -Within $sids -Spacing 0.002) }, { $_[0] | Join-SpatialData $_[1] -By Shape }
    'nearest weights'         = { New-UnitSquare 1000 }, { $_ | New-NeighbourhoodWeight -Nearest 12 }
    'writing a GeoPackage'    = { New-Landscape }, { $_ | Export-SpatialData "$InputFolder/stopped.gpkg" }
    'reading a GeoTIFF'       = { Save-Landscape landscape.tif }, { Import-SpatialData (@($_) * 20) }
    'reading GeoJSON'         = { (New-UnitSquare 1000 | ConvertTo-SpatialData -Crs 32630 | Export-SpatialData "$InputFolder/points.geojson" -PassThru).FullName }, { Import-SpatialData $_ }
    'Invoke-OccupancyFit'     = { New-Visits 200 }, { $_ | Invoke-OccupancyFit 'seen ~ u' }
    'occupancy by Bayes'      = { New-Visits 100 }, { $_ | Invoke-OccupancyFit 'seen ~ u' -Method Bayes }
    'New-OccupancyModel'      = { New-UnitSquare 1000 }, { $_ | New-OccupancyModel 'seen ~ u' -Coefficient @{ Intercept = -2; u = 1; Autocovariate = 1 } -DetectionCoefficient @{ Intercept = 0 } -VisitCount 3 | Invoke-ModelSimulation -Count 100 }
    'Test-GoodnessOfFit'      = { New-Visits 30 | Invoke-OccupancyFit 'seen ~ u' -Seed 1 }, { $_ | Test-GoodnessOfFit -Count 100000 }
    'a partial survey'        = { Import-SpatialData (Get-Input presence 200) | Get-SurveySample obs -Fraction 0.3 -Seed 1 }, { $_ | Invoke-AutoLogisticFit 'obs ~ u' -Method MaximumLikelihood }
    'Measure-Abundance'       = { Import-SpatialData -Example red-deer-sample | Invoke-GibbsMple 'obs ~ pine' -Seed 1 }, { $_ | Measure-Abundance -Count 100000 }
    'a Bayesian GLM'          = { New-Field 300 }, { $_ | Invoke-GlmFit 'count ~ u' -Family NegativeBinomial -Method Bayes }
    'a large field'           = { New-Field 400 }, { $_ | Invoke-GeostatisticalFit 'z ~ u' -Anisotropic }
    'a Bayesian field'        = { New-Field 40 }, { $_ | Invoke-GeostatisticalFit 'z ~ u' -Method Bayes }
    'a large GLMM'            = { New-Field 140 }, { $_ | Invoke-SpatialGlmmFit 'count ~ u' }
    'a learned response'      = { New-Captures 200 }, { Invoke-CaptureRecaptureFit @_ -DetectionFormula '~ bk + occasion' }
    'Export-SpatialReport'    = { Import-SpatialData (Get-Input presence 1000) | Invoke-AutoLogisticFit 'obs ~ u + v' }, { $_ | Export-SpatialReport "$InputFolder/stopped.html" }
}

function Get-ProcessorTime { [Environment]::CpuUsage.TotalTime.TotalSeconds }

function Wait-Idle {
    do { $before = Get-ProcessorTime; Start-Sleep -Milliseconds 400 } while ((Get-ProcessorTime) - $before -gt 0.015)
}

$shell = [powershell]::Create()
$null = $shell.AddCommand('Import-Module').AddArgument($manifest).Invoke()
$shell.Runspace.SessionStateProxy.SetVariable('InputFolder', $InputFolder)
'| Job | Stops | Prompt, s | Engine, s |'
'|---|--:|--:|--:|'
foreach ($name in $jobs.Keys -like $Filter) {
    $prepared = & $jobs[$name][0]
    $stops = foreach ($seconds in $Delay) {
        [GC]::Collect()
        Wait-Idle
        $shell.Commands.Clear()
        $null = $shell.AddScript("`$_ = `$args[0]; `$null = $($jobs[$name][1])").AddArgument($prepared)
        $start = Get-ProcessorTime
        $run = $shell.BeginInvoke()
        while (-not $run.AsyncWaitHandle.WaitOne(50) -and (Get-ProcessorTime) - $start -lt $seconds) { continue }
        if ($shell.Streams.Error -or $shell.InvocationStateInfo.State -eq 'Failed') { throw "$name failed: $($shell.Streams.Error) $($shell.InvocationStateInfo.Reason)" }
        if ($run.IsCompleted) { continue }

        $stopped = Get-ProcessorTime
        $prompt = (Measure-Command { $shell.Stop() }).TotalSeconds
        Wait-Idle
        [pscustomobject]@{ Prompt = $prompt; Engine = (Get-ProcessorTime) - $stopped }
    }
    '| {0} | {1} | {2:0.00} | {3:0.00} |' -f $name, @($stops).Count, ($stops | Measure-Object Prompt -Maximum).Maximum, ($stops | Measure-Object Engine -Maximum).Maximum
}
