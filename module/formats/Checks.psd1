@{
    'AutoModels.Fitting.Diagnostics.GoodnessOfFit' = @{ Table = 'Statistic', 'Observed:G4', 'Expected:G4', 'Lower:G4', 'Upper:G4', 'PValue:G2', 'IsAdequate' }
}
