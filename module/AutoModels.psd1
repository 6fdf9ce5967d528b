@{
    RootModule           = 'AutoModels.psm1'
    GUID                 = '6f1d0c52-8a37-4c0e-9b55-2d7e41a9c3b8'
    Author               = 'The AutoModels contributors'
    Copyright            = 'Copyright (c) 2026 The AutoModels contributors. MIT licence.'
    Description          = 'Spatial statistics from field and GIS files to maps and reports: valid auto-models, occupancy, kriging, disease mapping and animal density.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @('AutoModels.format.ps1xml')
    FunctionsToExport    = @()
    VariablesToExport    = @()

    # The build fills in these three from the compiled cmdlets.
    ModuleVersion        = '0.0.0'
    CmdletsToExport      = @()
    AliasesToExport      = @()

    PrivateData          = @{
        PSData = @{
            Tags = @('Statistics', 'Spatial', 'Ecology', 'Epidemiology', 'Kriging', 'Autologistic', 'Occupancy', 'CaptureRecapture', 'GIS', 'GeoTIFF', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS')
        }
    }
}
