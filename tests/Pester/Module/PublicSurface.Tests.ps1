BeforeAll {
    . "$PSScriptRoot/../TestSetup.ps1"
    $current = [string[]](& "$Root/tests/Get-PublicSurface.ps1")
    $released = [IO.File]::ReadAllLines("$Root/tests/released-surface.txt")
    [string[]] $recorded = $released + [IO.File]::ReadAllLines("$Root/tests/public-surface.txt")

    # A range may widen. Every other fact must stand as it was.
    function Test-Widened([string] $Line) {
        $kind, $cmdlet, $parameter, [double] $least, [double] $most = $Line -like 'range *' ? $Line.Split(' ') : @()
        $now = $kind ? $current.Where({ $_.StartsWith("range $cmdlet $parameter ") }, 'First')[0] : $null
        $now -and [double]$now.Split(' ')[3] -le $least -and [double]$now.Split(' ')[4] -ge $most
    }
}

Describe 'The public surface' {
    It 'has lost nothing that was released or recorded' {
        @([Linq.Enumerable]::Except($recorded, $current)).Where{ -not (Test-Widened $_) } -join "`n" | Should -BeNullOrEmpty -Because 'scripts may depend on it'
    }

    It 'is held against the release as it was' {
        (Get-FileHash -LiteralPath "$Root/tests/released-surface.txt").Hash | Should -Be 'C1CD0C2A37C9690B615D7DC81178B856563E6BB0DA29B31185DE189EF530A71C'
    }

    It 'has a test that names each error id' {
        $tests = -join (Get-ChildItem -LiteralPath "$Root/tests" -Recurse -Include *.Tests.ps1, *.cs).ForEach{ [IO.File]::ReadAllText($_.FullName) }
        ($current -like 'error *').Substring('error '.Length).Where{ $tests -cnotmatch "\b$_\b" } | Should -BeNullOrEmpty
    }

    It 'is all recorded' {
        [Linq.Enumerable]::Except($current, $recorded) -join "`n" | Should -BeNullOrEmpty -Because 'tests/Get-PublicSurface.ps1 -Record must be run when it grows'
    }

    It 'has every error id where the record can find it' {
        Get-ChildItem -LiteralPath "$Root/src" -Recurse -Filter *.cs |
            Where-Object { [IO.File]::ReadAllText($_.FullName) -cmatch '\bErrors\.(?!Conflict|NotForThisModel)\w+\((?!\s*"\w+",)' } | Should -BeNullOrEmpty
    }

    It 'gives a parameter one type and range in every cmdlet' {
        # These mean different things in different cmdlets, or take several values only in some.
        $varying = 'Column', 'Count', 'Direction', 'Fit', 'Height', 'InputObject', 'Method', 'Model', 'Occasions', 'Path', 'Response', 'Smoothness', 'Tolerance', 'Width'
        foreach ($namesakes in (Get-Command -Module AutoModels -CommandType Cmdlet).Parameters.Values | Where-Object Name -NotIn $varying | Group-Object Name) {
            $forms = $namesakes.Group.ForEach{
                $range = $_.Attributes.Where{ $_ -is [ValidateRange] }
                "$([Nullable]::GetUnderlyingType($_.ParameterType) ?? $_.ParameterType) $($range.MinRange) $($range.MaxRange)"
            }
            @($forms | Select-Object -Unique) | Should -HaveCount 1 -Because $namesakes.Name
        }
    }

    It 'gives each cmdlet an output type, and each of the module''s own output types a view' {
        foreach ($cmdlet in Get-Command -Module AutoModels -CommandType Cmdlet) {
            $cmdlet.OutputType | Should -Not -BeNullOrEmpty -Because $cmdlet.Name
            foreach ($type in $cmdlet.OutputType.Type.Where{ $_.Namespace -like 'AutoModels*' }) {
                $views = for ($t = $type; $t -ne [object]; $t = $t.BaseType) { Get-FormatData $t.FullName }
                $views | Should -Not -BeNullOrEmpty -Because $type.FullName
            }
        }
    }

    It 'shows every result''s numbers in Format-Table by a format of their own' {
        $types = (Get-Command -Module AutoModels -CommandType Cmdlet).OutputType.Type.Where{ $_.Namespace -like 'AutoModels*' } | Select-Object -Unique
        foreach ($type in $types) {
            $numbers = $type.GetProperties().Where{ $_.PropertyType -in [double], [Nullable[double]] }.Name
            if (-not $numbers) { continue }
            $views = for ($t = $type; $t -ne [object]; $t = $t.BaseType) { (Get-FormatData $t.FullName).FormatViewDefinition }
            $table = @($views.Control).Where({ $_ -is [Management.Automation.TableControl] }, 'First')
            $table | Should -Not -BeNullOrEmpty -Because $type.Name
            $table.Rows.Columns.Where{ $_.DisplayEntry.Value -in $numbers -and -not $_.FormatString } | Should -BeNullOrEmpty -Because $type.Name
        }
    }

    It 'lets Export-Csv write every list of text as its items' {
        foreach ($type in [AutoModels.Data.SpatialData].Assembly.GetExportedTypes()) {
            $mended = for ($t = $type; $t; $t = $t.BaseType) { (Get-TypeData $t.FullName).Members.Keys }
            $type.GetProperties().Where{ $_.PropertyType -eq [string[]] -and $_.Name -notin $mended }.Name | Should -BeNullOrEmpty -Because $type.Name
        }
    }

    It 'reads a decimal comma in every parameter that takes a number' {
        $numeric = (Get-Command -Module AutoModels -CommandType Cmdlet).Parameters.Values.Where{ "$($_.ParameterType)" -match '\b(double|int|long)\b' -and $_.Name -ne 'OutBuffer' }
        $numeric.Where{ -not $_.Attributes.Where{ $_.GetType().Name -eq 'NumberAttribute' } }.Name | Should -BeNullOrEmpty
    }

    It 'gives each British name an American alias' {
        $spellings = [ordered]@{ Neighbour = 'Neighbor'; Centre = 'Center'; Colour = 'Color'; isation = 'ization'; Metre = 'Meter' }
        foreach ($cmdlet in Get-Command -Module AutoModels -CommandType Cmdlet) {
            foreach ($british in $spellings.Keys) {
                if ($cmdlet.Name.Contains($british)) { (Get-Alias $cmdlet.Name.Replace($british, $spellings[$british])).Definition | Should -Be $cmdlet.Name }
                $cmdlet.Parameters.Values.Where{ $_.Name.Contains($british) }.ForEach{ $_.Aliases | Should -Contain $_.Name.Replace($british, $spellings[$british]) }
            }
        }
    }
}
