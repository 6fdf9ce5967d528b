@{
    'AutoModels.Survey.AbundanceEstimate' = @{ Summary = $true }
    'AutoModels.Survey.OccupancyModel'    = @{ Summary = $true }
    'AutoModels.Survey.MapAgreement'      = @{ Summary = $true; Table = 'Formula', 'Sites', 'Matching:G4', 'Sensitivity:G4', 'Specificity:G4', 'Auc:G4', 'BrierScore:G4' }
}
