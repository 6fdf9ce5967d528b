@{
    'AutoModels.Geostatistics.VariogramModel' = @{ Summary = $true }
    'AutoModels.Geostatistics.VariogramBin'   = @{ Table = 'Distance:G5', 'Semivariance:G4', 'Pairs:N0', 'Direction:G4', 'Lower:G4', 'Upper:G4' }
    'AutoModels.Geostatistics.VariogramPair'  = @{ Table = 'Distance:G5', 'Semivariance:G4', 'Row:D', 'OtherRow:D', 'Direction:G4' }
}
