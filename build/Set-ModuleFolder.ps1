<#
.SYNOPSIS
Puts a finished draft of the module in the place of an older one, or fails and leaves the older one whole.
#>
param([Parameter(Mandatory)] [string] $Draft, [Parameter(Mandatory)] [string] $Target)

$retired = "$Target-old-$([guid]::NewGuid().ToString('N'))"
if (Test-Path -LiteralPath $Target) {
    # Windows will not move a folder while a shell has one of its files loaded.
    try { [IO.Directory]::Move($Target, $retired) }
    catch {
        Remove-Item -LiteralPath $Draft -Recurse -Force
        throw "'$Target' is in use, and was left as it is. Close each shell that has imported AutoModels, and try again."
    }
}

[IO.Directory]::Move($Draft, $Target)

# A file that is still loaded cannot be deleted on Windows. The next swap clears it away.
Get-ChildItem -LiteralPath (Split-Path $Target) -Filter "$(Split-Path $Target -Leaf)-old-*" | Remove-Item -Recurse -Force -ErrorAction Ignore
