@{
    'Deserialized.AutoModels.Fitting.SpatialFit' = @{ Summary = $true }

    'AutoModels.Fitting.BaselineComparison' = @{ Summary = $true; Table = '[]Formula', 'IsMatch', 'Tolerance:G3', 'DataChanged' }
    'AutoModels.Fitting.FitDifference'      = @{ Table = 'Quantity', 'Baseline:G7', 'Current:G7', 'Change:G2' }
}
