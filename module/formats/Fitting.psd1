@{
    'AutoModels.Fitting.ModelCoefficient' = @{ Table = '[]Term', 'Part', 'Estimate:G5', 'StandardError:G4', 'Lower:G4', 'Upper:G4', 'PValue:G2' }

    'AutoModels.Fitting.SpatialFit'  = @{ Summary = $true; Table = '[]Formula', 'Method', 'SiteCount', 'Converged', 'Model' }
    'AutoModels.Fitting.Coefficient' = @{ Table = 'Term', 'Estimate:G5', 'StandardError:G4', 'Lower:G4', 'Upper:G4', 'PValue:G2' }
}
