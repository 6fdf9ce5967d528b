@{
    'AutoModels.Neighbourhoods.NeighbourhoodTemplate' = @{ Summary = $true; Table = 'Description', 'Scheme' }
    'AutoModels.Neighbourhoods.WeightSymmetry'        = @{ Summary = $true; Table = 'Neighbourhood', 'IsSymmetric', 'MaxAsymmetry:G4', 'AsymmetricPairCount' }
    'AutoModels.Neighbourhoods.NeighbourhoodWeight'   = @{ Table = 'Description', 'Scheme', 'SiteCount', 'LinkCount', 'IslandCount' }
    'AutoModels.Neighbourhoods.AsymmetricPair'        = @{ Table = 'Site', 'Neighbour', 'Weight:G4', 'ReverseWeight:G4', 'Difference:G4' }
}
