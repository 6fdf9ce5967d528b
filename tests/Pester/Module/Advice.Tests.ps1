BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $cmdlets = Get-Command -Module AutoModels -CommandType Cmdlet
    $folderOf = @{}
    Get-ChildItem -LiteralPath "$Root/src/AutoModels.PowerShell" -Recurse -Filter *.cs | ForEach-Object { $folderOf[$_.BaseName] = $_.Directory.Name }

    # The cmdlets that can say what a source file says: a cmdlet's own file is its alone, and a model's folder serves
    # that model's cmdlets and those that take any fit or table. Shared code may reach any cmdlet.
    function Get-Speaker([IO.FileInfo] $File) {
        $own = $cmdlets.Where{ $_.ImplementingType.Name -eq $File.BaseName }
        if ($own) { return $own.Name }
        $folder = ([IO.Path]::GetRelativePath("$Root/src", $File.FullName) -split '[\\/]')[1]
        $served = @{ Lattice = 'Lattice', 'Survey', 'Neighbourhoods'; Survey = 'Survey'; Geostatistics = 'Geostatistics'; Glmm = 'Glmm'; Density = 'Density' }[$folder]
        if (-not $served) { return $cmdlets.Name }
        $cmdlets.Where{ $folderOf[$_.ImplementingType.Name] -in @($served) + 'Fitting' -or $_.Name -eq 'Import-SpatialData' }.Name
    }

    # The text of each statement's string literals, with 0 for whatever is filled in when it runs.
    function Get-Message([string] $Source) {
        foreach ($statement in $Source -replace '(?m)^\s*//.*$' -replace '(?s)\[GeneratedRegex.*?\)\]' -split ';\r?\n') {
            if ($statement -cnotmatch '"[^\n]*-[A-Z]' -or $statement.Contains('\s')) { continue }
            $joined = $statement -replace '"\s*\+\s*\$?"' -replace '\{[^{}"\n]*\}', '0'
            [regex]::Matches($joined, '"((?:[^"\\\n]|\\.)*)"').ForEach{ $_.Groups[1].Value } -join ' | '
        }
    }
}

Describe 'Advice in messages' {
    It 'is found to be false when it <Fault>' -ForEach @(
        @{ Fault = 'names a parameter of another cmdlet'; Message = 'Name them with -Replicate.'; Wrong = '-Replicate' }
        @{ Fault = 'names no cmdlet'; Message = 'Use Import-SpatialTable.'; Wrong = 'Import-SpatialTable' }
        @{ Fault = 'gives a cmdlet a parameter that it lacks'; Message = 'Use New-SpatialGrid -Spacing -Family.'; Wrong = '-Family' }
    ) {
        Get-FalseAdvice $Message Invoke-GlmFit | Should -Be $Wrong
    }

    It 'names only real cmdlets, and parameters of the cmdlets that can say it' {
        $count = 0
        $faults = foreach ($file in Get-ChildItem -LiteralPath "$Root/src" -Recurse -Filter *.cs) {
            $source = [IO.File]::ReadAllText($file.FullName)
            if ($source -cnotmatch '"[^\n]*-[A-Z]') { continue }
            $speakers = Get-Speaker $file
            foreach ($message in Get-Message $source) {
                $count++
                Get-FalseAdvice $message $speakers | ForEach-Object { "$($file.Name): $_ in: $message" }
            }
        }

        $count | Should -BeGreaterThan 200
        $faults -join "`n" | Should -BeNullOrEmpty
    }

    It 'fits the cmdlet that raises <Id>: <Name>' -ForEach @(
        @{ Name = 'a mixed model has no -Replicate'; Id = 'DuplicateLocation'; Says = 'Group-SpatialData'
            Command = { @($lip | Get-SpatialSite) * 2 | Invoke-SpatialGlmmFit 'observed ~ 1' -Neighbourhood ($lip | New-NeighbourhoodWeight -Distance 200) } }
        @{ Name = 'an auto-model has'; Id = 'DuplicateLocation'; Says = 'Group-SpatialData*-Replicate'
            Command = { @($deer | Get-SpatialSite) * 2 | Invoke-AutoLogisticFit 'obs ~ 1' } }
        @{ Name = 'a join has no -Neighbourhood'; Id = 'OffLattice'; Says = 'scattered'
            Command = { Import-SpatialData -Example meuse-grid | Join-SpatialData (Import-SpatialData -Example meuse) -By Cell } }
        @{ Name = 'a fit that is given a path has no -Delimiter'; Id = 'RaggedRow'; Says = '-Delimiter*Import-SpatialData'
            Command = { Set-Content TestDrive:/ragged.csv 'x,y,v', '0,0,1', '1,0,2', '2,0,1,5'; Invoke-GlmFit 'v ~ x' -Data TestDrive:/ragged.csv } }
    ) {
        $lip = Import-SpatialData -Example lip-cancer -Id county
        $deer = Import-SpatialData -Example red-deer
        Assert-Refusal $Command $Id $Says
    }
}
