@{
    # Properties that need PowerShell's objects, and so cannot be the engine's own.
    Properties = @{
        'AutoModels.Fitting.SpatialFit' = @{
            Draws      = ', [AutoModels.PowerShell.Fitting.DrawRows]::Draws($this)'
            Replicates = ', [AutoModels.PowerShell.Fitting.DrawRows]::Replicates($this)'
        }
        'AutoModels.Survey.SurveyFit'   = @{
            Trace = ', [AutoModels.PowerShell.Fitting.DrawRows]::Trace($this)'
        }
    }

    # Types that survive jobs, remoting and CLIXML, with the properties that a session without the module can still read.
    Portable   = @{
        'AutoModels.Data.SpatialData'             = 'Source', 'SiteCount', 'ColumnNames'
        'AutoModels.Neighbourhoods.Neighbourhood' = 'Description'
        'AutoModels.Fitting.SpatialFit'           = 'Model', 'Formula', 'Method', 'SiteCount', 'Coefficients', 'Parameters', 'Converged', 'IsValid',
                                                    'Warnings', 'Seed', 'LogLikelihood', 'LogPseudoLikelihood'
    }
}
