# Where the last restore put its NuGet packages.
(Get-Content -LiteralPath "$PSScriptRoot/../out/artifacts/obj/AutoModels.Tests/project.assets.json" -Raw | ConvertFrom-Json -AsHashtable).project.restore.packagesPath
