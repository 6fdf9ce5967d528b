namespace AutoModels;

/// <summary>What kind of thing went wrong.</summary>
public enum ErrorKind
{
    BadData,
    BadArgument,
    NotFound,
    OverLimit,
    Unsupported,
    NoResult,
}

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
}
