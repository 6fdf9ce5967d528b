<#
.SYNOPSIS
Splits a bootstrap among machines by PowerShell remoting over SSH, and merges the parts.

.DESCRIPTION
Each host needs the module installed, a key that logs in without a prompt, and a powershell subsystem in sshd_config.
A part that dies is run again on the next host. It gives the same replicates, since they depend on the seed and -Skip alone.

.EXAMPLE
./bootstrap-over-ssh.ps1 -FitPath fit.json -HostName node1, node2 | Export-SpatialFit bootstrapped.json
#>
param(
    [Parameter(Mandatory)] [string] $FitPath,
    [Parameter(Mandatory)] [string[]] $HostName,
    [hashtable] $SshParameter = @{},
    [int] $Count = 2000,
    [long] $Seed = 1,
    [int] $Attempts = 3
)

$ErrorActionPreference = 'Stop'
& "$PSScriptRoot/../Import-AutoModels.ps1"

$fit = Import-SpatialFit -LiteralPath $FitPath
$size = [int][Math]::Ceiling($Count / $HostName.Count)
$waiting = for ($skip = 0; $skip -lt $Count; $skip += $size) { $skip }
$parts = @()

for ($attempt = 0; $waiting.Count -and $attempt -lt $Attempts; $attempt++) {
    $jobs = foreach ($skip in $waiting) {
        $target = $HostName[($skip / $size + $attempt) % $HostName.Count]
        $length = [Math]::Min($size, $Count - $skip)
        Invoke-Command -HostName $target @SshParameter -AsJob -JobName "skip $skip" -ScriptBlock {
            $using:fit | Invoke-ModelBootstrap -Seed $using:Seed -Skip $using:skip -Count $using:length -WarningAction Ignore
        }
    }

    $waiting = foreach ($job in $jobs) {
        $part = $job | Receive-Job -Wait -AutoRemoveJob -ErrorAction Continue
        if ($part) { $parts += $part } else { Write-Warning "The part '$($job.Name)' did not finish."; [int]$job.Name.Split()[1] }
    }
}

$parts | Merge-ModelBootstrap -Count $Count
