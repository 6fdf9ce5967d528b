@{
    'AutoModels.Fitting.SpatialFit'  = @{ Summary = $true; Table = 'Formula', 'Model', 'Method', 'SiteCount', 'Converged' }
    'AutoModels.Fitting.Coefficient' = @{ Table = 'Term', 'Estimate:G5', 'StandardError:G4', 'Lower:G4', 'Upper:G4', 'PValue:G2' }
}
