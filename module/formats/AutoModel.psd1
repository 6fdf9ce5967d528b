@{
    'AutoModels.Lattice.AutoModel' = @{ Summary = $true }
}
