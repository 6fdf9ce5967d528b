@{
    'AutoModels.Fitting.Validation.CrossValidation' = @{ Summary = $true; Table = '[]Formula', 'Method', 'Rmse:G4', 'MeanError:G3', 'Auc:G3', 'Coverage:G3', 'Model' }
}
