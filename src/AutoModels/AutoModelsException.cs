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
}
