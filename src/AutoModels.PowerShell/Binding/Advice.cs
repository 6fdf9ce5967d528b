using System.Text.RegularExpressions;
using AutoModels.PowerShell.Data;

namespace AutoModels.PowerShell.Binding;

/// <summary>The engine does not know which cmdlet called it. This fits its advice to the one that did.</summary>
internal static partial class Advice
{
    private const string Reader = "Import-SpatialData";

    // The parameters by which a job can be made smaller, and which way.
    private static readonly string[] ToLower =
    [
        .. "Count Draws Iterations Chains Permutations MaxNeighbours Distance Nearest Radius Order".Split(' '),
        .. "Buffer Ceiling Width Height ThrottleLimit".Split(' '),
    ];

    private static readonly string[] ToRaise = ["Spacing", "Thin", "OccasionLength"];

    public static Exception Fitted(Exception error, InvocationInfo call)
    {
        if (
            error is OutOfMemoryException
            || (error is AggregateException all && all.Flatten().InnerException is OutOfMemoryException)
        )
        {
            return MemoryBudget.Exhausted(call.MyCommand.Name, LessMemory(call));
        }

        if (error is not AutoModelsException ours)
        {
            return error;
        }

        bool canOffer = ours.Offer is { } offer && Lacking(offer, call).Length == 0;
        string message = Fitted(canOffer ? $"{ours.Message} {ours.Offer}" : ours.Message, call);
        return message == ours.Message ? ours : ours.Saying(message);
    }

    /// <summary>
    /// Any cmdlet may be given a path, but only the reader has the parameters that say how to read it.
    /// </summary>
    public static string Fitted(string message, InvocationInfo call)
    {
        string[] reading = Array.FindAll(Lacking(message, call), name =>
            typeof(ImportSpatialData).GetProperty(name) is not null
        );
        return reading.Length == 0 || CmdletName().IsMatch(message)
            ? message
            : $"{message} For {Phrase.List(reading.Select(name => $"-{name}"))}, read the file with {Reader} first.";
    }

    private static string[] Lacking(string message, InvocationInfo call) =>
        [
            .. ParameterName()
                .Matches(message)
                .Select(match => match.Groups["name"].Value)
                .Distinct()
                .Where(name => !call.MyCommand.Parameters.ContainsKey(name)),
        ];

    private static string LessMemory(InvocationInfo call)
    {
        IEnumerable<string> Own(string verb, string[] names) =>
            names.Where(call.MyCommand.Parameters.ContainsKey).Select(name => $"{verb} -{name}");
        string[] ways =
        [
            "Use fewer sites or coarser cells",
            .. call.MyCommand.Parameters.ContainsKey("Neighbourhood")
                ? ["use a smaller neighbourhood"]
                : Array.Empty<string>(),
            .. Own("lower", ToLower),
            .. Own("raise", ToRaise),
        ];
        return $"{string.Join(", ", ways)}, or give the shell more memory.";
    }

    [GeneratedRegex(@"(?<=^|[\s(])-(?<name>[A-Z][A-Za-z0-9]*)\b")]
    private static partial Regex ParameterName();

    [GeneratedRegex(@"\b(Import|ConvertTo)-SpatialData\b|\b[A-Z][a-z]+-[A-Z][A-Za-z]+ -[A-Z]")]
    private static partial Regex CmdletName();
}
