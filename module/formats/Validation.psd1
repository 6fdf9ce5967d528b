@{
    'AutoModels.Fitting.Validation.CrossValidation' = @{ Summary = $true }
}
