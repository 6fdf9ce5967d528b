@{
    'AutoModels.Geostatistics.VariogramModel' = @{ Summary = $true; Table = 'Model', 'Nugget:G4', 'PartialSill:G4', 'Range:G4', 'Smoothness:G3', 'SumOfSquares:G4' }
    'AutoModels.Geostatistics.VariogramBin'   = @{ Table = 'Distance:G5', 'Semivariance:G4', 'Pairs:N0', 'Direction:G4', 'Lower:G4', 'Upper:G4' }
    'AutoModels.Geostatistics.VariogramPair'  = @{ Table = 'Distance:G5', 'Semivariance:G4', 'Row:D', 'OtherRow:D', 'Direction:G4' }
}
