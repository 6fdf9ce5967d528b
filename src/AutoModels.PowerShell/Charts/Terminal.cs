using System.Management.Automation.Host;
using System.Reflection;

namespace AutoModels.PowerShell.Charts;

/// <summary>What a cmdlet's output is shown on.</summary>
internal sealed class Terminal(PSCmdlet cmdlet)
{
    /// <summary>The window's size, or a usual one if the output goes elsewhere.</summary>
    public Size Window =>
        IsReached && cmdlet.Host.UI.RawUI.WindowSize is { Width: > 10, Height: > 10 } size ? size : new(101, 60);

    public bool ShowsColour =>
        IsReached
        && cmdlet.Host.UI.SupportsVirtualTerminal
        && Console.OutputEncoding.GetString(Console.OutputEncoding.GetBytes("▀")) == "▀"
        && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && PSObject.AsPSObject(cmdlet.GetVariableValue("PSStyle")).Properties["OutputRendering"].Value.ToString()
            != "PlainText";

    // A map in colour is unreadable once '>' has stripped its codes, and PowerShell has no public way to ask where
    // output goes. Should these members be renamed, the answer is no and the map is plain.
    private bool IsReached =>
        !Console.IsOutputRedirected
        && cmdlet.Host.Name == "ConsoleHost"
        && Hidden(Hidden(Hidden(cmdlet.CommandRuntime, "OutputPipe"), "DownstreamCmdlet"), "CommandInfo")
            is CommandInfo { Name: "Out-Default" };

    private static object? Hidden(object? owner, string property) =>
        owner?.GetType().GetProperty(property, BindingFlags.Instance | BindingFlags.NonPublic)?.GetValue(owner);
}
