namespace AutoModels;

/// <summary>Makes the product's errors. A message names what is wrong, where, and what to do.</summary>
internal static class Errors
{
    public static AutoModelsException BadData(string id, string message) => new(id, ErrorKind.BadData, message);

    public static AutoModelsException BadArgument(string id, string message) => new(id, ErrorKind.BadArgument, message);

    public static AutoModelsException NotFound(string id, string message) => new(id, ErrorKind.NotFound, message);

    public static AutoModelsException OverLimit(string id, string message) => new(id, ErrorKind.OverLimit, message);

    public static AutoModelsException Unsupported(string id, string message) => new(id, ErrorKind.Unsupported, message);

    public static AutoModelsException NoResult(string id, string message) => new(id, ErrorKind.NoResult, message);

    /// <summary>Parameters that cannot go together, or one that would be ignored.</summary>
    public static AutoModelsException Conflict(string message) => BadArgument("ConflictingParameters", message);

    /// <summary>An option or action that has no meaning for a kind of model.</summary>
    public static AutoModelsException NotForThisModel(string message) => Unsupported("NotForThisModel", message);
}
