@{
    # Properties that are rows of PowerShell objects, and so cannot be the engine's own. Each is a getter of RowProperties.
    Rows     = @{
        'AutoModels.Fitting.SpatialFit'                 = 'Draws', 'Replicates'
        'AutoModels.Fitting.Validation.CrossValidation' = 'Predictions'
        'AutoModels.Survey.SurveyFit'                   = 'Trace'
    }

    # Types that survive jobs, remoting and CLIXML, with the properties that a session without the module can still read.
    Portable = @{
        'AutoModels.Data.SpatialData'             = 'Source', 'SiteCount', 'ColumnNames'
        'AutoModels.Neighbourhoods.Neighbourhood' = 'Description'
        'AutoModels.Fitting.SpatialFit'           = 'Model', 'Formula', 'Method', 'SiteCount', 'Coefficients', 'Parameters', 'Converged', 'IsValid',
                                                    'Warnings', 'Seed', 'LogLikelihood', 'LogPseudoLikelihood'
    }
}
