# The benchmark's input files. R writes those of its own jobs; any other is simulated here by the same recipe.
$InputFolder = "$PSScriptRoot/../../out/benchmark"

# A square lattice with u and v running from 0 to 1. It goes through a file, since millions of PowerShell rows would be slow.
function New-UnitSquare([int] $Side) {
    $path = "$InputFolder/square-$Side.csv"
    if (-not (Test-Path -LiteralPath $path)) {
        $row = -join (1..$Side).ForEach{ "$_,Y,$([float](($_ - 1) / ($Side - 1))),V`n" }
        $writer = [IO.StreamWriter]::new($path)
        $writer.Write("x,y,u,v`n")
        foreach ($y in 1..$Side) { $writer.Write($row.Replace('Y', "$y").Replace('V', "$([float](($y - 1) / ($Side - 1)))")) }
        $writer.Dispose()
    }
    Import-SpatialData -LiteralPath $path
}

function New-Input([string] $Kind, [int] $Size) {
    switch ($Kind) {
        'presence' { New-UnitSquare $Size | New-AutoModel 'obs ~ u + v - 1' -Parameterisation Centred -Coefficient @{ u = 1; v = 1; Autocovariate = 0.6 } | Invoke-ModelSimulation -Seed $Size }
        'car' { New-UnitSquare $Size | New-AutoModel 'z ~ u - 1' -Family Normal -Parameterisation Centred -Variance 1 -Coefficient @{ u = 1; Autocovariate = 0.2 } | Invoke-ModelSimulation -Seed $Size }
        'counts' {
            $model = New-UnitSquare 30 | Add-SpatialColumn count 'floor(exp(1 + u + sin(x * y)))' | Invoke-GlmFit 'count ~ u + v' -Family NegativeBinomial
            $model | Invoke-ModelSimulation -NewData (New-UnitSquare ([Math]::Sqrt($Size))) -Seed $Size
        }
        'targets' { New-SpatialGrid $Size -Spacing (1 / $Size) }
        'points' {
            # A sum of waves stands in for the Gaussian field, which at the largest size could not be drawn exactly.
            $random = [random]::new($Size)
            $waves = 1..30 | ForEach-Object { @{ Angle = 6.283 * $random.NextDouble(); Phase = 6.283 * $random.NextDouble(); Frequency = 10 * [Math]::Sqrt([Math]::Pow($random.NextDouble(), -2) - 1) } }
            1..$Size | ForEach-Object {
                $x, $y, $field = $random.NextDouble(), $random.NextDouble(), 0
                foreach ($wave in $waves) { $field += [Math]::Cos($wave.Frequency * ($x * [Math]::Cos($wave.Angle) + $y * [Math]::Sin($wave.Angle)) + $wave.Phase) }
                [pscustomobject]@{ x = $x; y = $y; z = $x + $field / [Math]::Sqrt(15) + 1.5 * ($random.NextDouble() - 0.5) }
            }
        }
    }
}

function Get-Input([string] $Kind, [int] $Size) {
    $path = $Kind -eq 'targets' -and $Size -eq 100 ? "$InputFolder/targets.csv" : "$InputFolder/$Kind-$Size.csv"
    if (-not (Test-Path -LiteralPath $path)) { New-Input $Kind $Size | Export-SpatialData $path }
    $path
}
