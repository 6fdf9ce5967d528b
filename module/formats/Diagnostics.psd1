@{
    'AutoModels.Fitting.Diagnostics.SpatialAutocorrelation' = @{ Summary = $true; Table = '[]Variable', 'MoranI:G4', 'Expectation:G4', 'Variance:G4', 'Z:F2', 'PValue:G2' }
    'AutoModels.Fitting.Diagnostics.CorrelogramLag'         = @{ Table = 'Lag:D', 'MoranI:G4', 'Expectation:G4', 'Variance:G4', 'Z:F2', 'PValue:G2' }
    'AutoModels.Fitting.Diagnostics.JoinCount'              = @{ Table = 'Join', 'Count:G6', 'Expectation:G5', 'Variance:G4', 'Z:F2', 'PValue:G2' }
    'AutoModels.Fitting.Diagnostics.RankedFit'              = @{
        Table = 'Rank:D', 'Criterion', 'Value:F2', 'Delta:F2',
            'Fit = (($_.Label ? "[$($_.Label)] $($_.Formula)" : $_.Formula), ($_.DetectionFormula ? "detection $($_.DetectionFormula)" : ""), ($_.SigmaFormula ? "sigma $($_.SigmaFormula)" : ""), $_.Model, $_.Neighbourhood | Where-Object { $_ }) -join [Environment]::NewLine'
    }
    'AutoModels.Lattice.WeightingComparison'                = @{ Table = 'Formula', 'Term', 'Valid:G4', 'WeightedMean:G4', 'Percent:F0', 'Note' }
    'AutoModels.Lattice.ValidRange'                         = @{ Table = 'Lower:G6', 'Upper:G6' }
}
