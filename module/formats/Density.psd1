@{
    'AutoModels.Density.CaptureHistory' = @{ Summary = $true }
    'AutoModels.Density.DensityModel'   = @{ Summary = $true }
}
