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
