# Capture-recapture.
[ordered]@{
    'capture'         = @{
        Peer = 'capture'; MostRounds = 1; Tolerance = 1e-3; Grown = 10; NeedsExternalData = $true
        Prepare = {
            $side = Get-Side 100
            $mask = New-SpatialGrid $side -Spacing (5000 / $side) | Get-SpatialSite | ForEach-Object { $_.x += 2500 / $side - 2500; $_.y += 2500 / $side - 2500; $_ } | ConvertTo-SpatialData
            @{ Mask = $mask; Captures = Import-CaptureHistory "$env:AUTOMODELS_EXTERNAL_DATA/stoatcapt.txt" -TrapPath "$env:AUTOMODELS_EXTERNAL_DATA/stoattrap.txt" -Detector Proximity }
        }
        Run = { ($_.Captures | Invoke-CaptureRecaptureFit '~ 1' -Mask $_.Mask -Detection HalfNormal).Parameters['Sigma'].Estimate }
    }
    'bear-trap-happy' = @{
        Peer = 'bear-trap-happy'; MostRounds = 1; Grown = 9; Tolerance = 1e-3; NeedsExternalData = $true
        Prepare = {
            $stem = "$env:AUTOMODELS_EXTERNAL_DATA/bear"
            @{ Mask = Import-SpatialData "$stem-mask.csv" | Split-SpatialGrid (Get-Side 1); Captures = Import-CaptureHistory "$stem-captures.csv" -TrapPath "$stem-traps.csv" -Detector Proximity }
        }
        Run = { ($_.Captures | Invoke-CaptureRecaptureFit -DetectionFormula '~ bk' -Mask $_.Mask -Detection HalfNormal -WarningAction Ignore).DetectionCoefficients['bk'].Estimate }
    }
    'ovenbird-trend'  = @{
        Peer = 'ovenbird-trend'; MostRounds = 1; Grown = 9; Tolerance = 1e-3; NeedsExternalData = $true
        Prepare = {
            $stem = "$env:AUTOMODELS_EXTERNAL_DATA/ovenbird"
            @{ Mask = Import-SpatialData "$stem-mask.csv" | Split-SpatialGrid (Get-Side 1); Captures = Import-CaptureHistory "$stem-captures.csv" -TrapPath "$stem-traps.csv" -Detector Proximity }
        }
        Run = { ($_.Captures | Invoke-CaptureRecaptureFit '~ trend' -Mask $_.Mask -Detection HalfNormal).Parameters['RateOfChange'].Estimate }
    }
}
