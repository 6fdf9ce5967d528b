@{
    'AutoModels.Survey.AbundanceEstimate' = @{ Summary = $true }
    'AutoModels.Survey.MapAgreement'      = @{ Summary = $true }
}
