@{
    'AutoModels.Density.CaptureHistory' = @{ Summary = $true }
    'AutoModels.Density.DensityModel'   = @{ Summary = $true; Table = 'Formula', 'ExpectedN:G5', 'Parameters' }
}
