# The cmdlets and parameters that a message names and that its reader could not use. $Cmdlet holds those that may have said it.
function Get-FalseAdvice([string] $Message, [string[]] $Cmdlet) {
    $global:AutoModelsCommands ??= @{}
    function Find-Command([string] $Name) {
        $global:AutoModelsCommands[$Name] ??= Get-Command $Name -CommandType Cmdlet, Function, Alias -ErrorAction Ignore
        $global:AutoModelsCommands[$Name]
    }

    $global:AutoModelsVerbs ??= (Get-Verb).Verb + 'Sort', 'Where', 'ForEach' -join '|'
    $cmdletName = "(?<![\w'-])($global:AutoModelsVerbs)-[A-Z][a-z][A-Za-z]+"

    # Quoted text is the user's own, or an example of a value.
    $Message = $Message -replace "(?<=^|[\s(])'[^']*'(?=[\s.,:;)]|$)", "''"
    $named = [regex]::Matches($Message, $cmdletName).Value
    $named | Where-Object { $_ -and -not (Find-Command $_) }

    foreach ($match in [regex]::Matches($Message, "(?:(?<owner>$cmdletName)(?: -\w+)* |(?<=^|[\s(]))-(?<name>[A-Z][A-Za-z0-9]*)\b")) {
        $owners = $match.Groups['owner'].Success ? $match.Groups['owner'].Value : @($Cmdlet) + @($named)
        $parameters = $match.Groups['owner'].Success ? [regex]::Matches($match.Value, ' -(\w+)').ForEach{ $_.Groups[1].Value } : $match.Groups['name'].Value
        foreach ($parameter in $parameters) {
            $has = $owners.Where({ $_ -and ($all = (Find-Command $_).Parameters) -and ($all.ContainsKey($parameter) -or $parameter -in $all.Values.Aliases) }, 'First')
            if (-not $has) { "-$parameter" }
        }
    }
}

# Fails if an error of the module names a parameter that neither its cmdlet nor a cmdlet that it names has.
function Assert-Advice([Management.Automation.ErrorRecord] $Record) {
    if ($Record.Exception.GetType().Name -ne 'AutoModelsException' -or -not $Record.InvocationInfo.MyCommand) { return }
    $cmdlet = $Record.InvocationInfo.MyCommand.Name
    $wrong = Get-FalseAdvice $Record.Exception.Message $cmdlet
    if ($wrong) { throw "$cmdlet advises $($wrong -join ', '), which it cannot follow: $($Record.Exception.Message)" }
}
