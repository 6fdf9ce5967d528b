<#
.SYNOPSIS
Makes the manual's pictures again, from the commands that stand beside them.

.DESCRIPTION
Runs the powershell blocks of each page that shows a picture, in order, in an empty folder. Each <name>.svg that they
write, and that the page shows as images/<name>.svg, is copied to docs/images. Build the module first.

.PARAMETER Page
A wildcard for the names of the pages to run, without .md. When all are run, pictures that no page shows are removed.

.PARAMETER MostKilobytes
The size above which a picture gets a warning, since every clone of the repository carries it.

.EXAMPLE
./build/Update-ManualPictures.ps1 charts
#>
[CmdletBinding(SupportsShouldProcess)]
param(
    [string[]] $Page = '*',
    [int] $MostKilobytes = 150
)

$ErrorActionPreference = 'Stop'
$root = Split-Path $PSScriptRoot
$images = Join-Path $root docs images
if (-not (Get-Module AutoModels)) { Import-Module (Join-Path $root out AutoModels AutoModels.psd1) }

function Get-ShownPicture([IO.FileInfo] $File) {
    [regex]::Matches([IO.File]::ReadAllText($File), '[("](?:docs/)?images/([^)"/]+\.svg)[)"]') |
        ForEach-Object { $_.Groups[1].Value } | Select-Object -Unique
}

# A page's code must write its files even under -WhatIf, which is about docs/images alone.
function Invoke-Page([IO.FileInfo] $File, [string] $Folder) {
    $WhatIfPreference = $false
    $blocks = [regex]::Matches([IO.File]::ReadAllText($File), '(?s)```powershell\r?\n(.*?)```')
    Push-Location -LiteralPath (New-Item -ItemType Directory $Folder)
    try { $null = & ([scriptblock]::Create($blocks.ForEach{ $_.Groups[1].Value } -join "`n")) 3>$null 6>$null }
    catch { throw "The code in $($File.Name) failed: $_" }
    finally { Pop-Location }
}

$manual = @(Get-Item -LiteralPath (Join-Path $root README.md)) +
    @(Get-ChildItem -LiteralPath (Join-Path $root docs) -Filter *.md)
$chosen = @($manual | Where-Object { $name = $_.BaseName; $Page.Where{ $name -like $_ } })
if (-not $chosen) { throw "No page of the manual is named like $($Page -join ' or ')." }

$scratch = Join-Path ([IO.Path]::GetTempPath()) "AutoModels-pictures-$(New-Guid)"
$drawn = @{}
try {
    foreach ($file in $chosen.Where{ Get-ShownPicture $_ }) {
        $folder = Join-Path $scratch $file.BaseName
        Invoke-Page $file $folder
        foreach ($name in Get-ShownPicture $file) {
            $picture = Get-Item -LiteralPath (Join-Path $folder $name) -ErrorAction Ignore
            if (-not $picture) { continue }
            if ($drawn[$name] -and (Get-FileHash $drawn[$name]).Hash -ne (Get-FileHash $picture).Hash) {
                throw "$($file.Name) and $($drawn[$name].Directory.Name).md draw different pictures named $name."
            }
            $drawn[$name] = $picture
        }
    }

    # A page may show a picture that another page draws, so only a run of them all can know that none does.
    $shown = @($manual.ForEach{ Get-ShownPicture $_ })
    $ranAll = $chosen.Count -eq $manual.Count
    $missing = @($shown.Where{ $ranAll -and -not $drawn[$_] })
    if ($missing) { throw "No page's code writes $($missing -join ', '), which the manual shows." }

    foreach ($picture in $drawn.Values | Sort-Object Name) {
        Copy-Item -LiteralPath $picture -Destination $images
        $kilobytes = [Math]::Ceiling($picture.Length / 1KB)
        if ($kilobytes -gt $MostKilobytes) {
            Write-Warning "$($picture.Name) is $kilobytes KB. Draw fewer panels or sites in it."
        }
        [pscustomobject]@{ Picture = $picture.Name; Page = $picture.Directory.Name; Kilobytes = $kilobytes }
    }
    if ($ranAll) { Get-ChildItem -LiteralPath $images -Filter *.svg | Where-Object Name -NotIn $shown | Remove-Item }
}
finally { Remove-Item -LiteralPath $scratch -Recurse -Force -WhatIf:$false -ErrorAction Ignore }
