namespace AutoModels;

/// <summary>A failure that the user can act on. <see cref="Id"/> never changes between releases.</summary>
public sealed class AutoModelsException : Exception
{
    internal AutoModelsException(string id, ErrorKind kind, string message)
        : base(message)
    {
        Id = id;
        Kind = kind;
    }

    public string Id { get; }

    public ErrorKind Kind { get; }

    /// <summary>A further sentence of advice, for the cmdlets that have the parameters which it names.</summary>
    internal string? Offer { get; private init; }

    /// <summary>The same failure, as a caller that knows more would put it.</summary>
    internal AutoModelsException Saying(string message) => new(Id, Kind, message);

    internal AutoModelsException Offering(string sentence) => new(Id, Kind, Message) { Offer = sentence };
}
