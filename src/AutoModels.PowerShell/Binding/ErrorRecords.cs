namespace AutoModels.PowerShell.Binding;

/// <summary>Turns the failures that a user can act on into PowerShell errors.</summary>
internal static class ErrorRecords
{
    /// <summary>Null for anything else, which is a defect and is left to surface as one.</summary>
    public static ErrorRecord? For(Exception error, object? target) =>
        error switch
        {
            AutoModelsException ours => new(ours, ours.Id, Category(ours.Kind), target),
            FileNotFoundException or DirectoryNotFoundException => new(
                error,
                "PathNotFound",
                ErrorCategory.ObjectNotFound,
                target
            ),
            UnauthorizedAccessException => new(error, "AccessDenied", ErrorCategory.PermissionDenied, target),
            IOException => new(error, "FileError", ErrorCategory.ResourceUnavailable, target),
            _ => null,
        };

    private static ErrorCategory Category(ErrorKind kind) =>
        kind switch
        {
            ErrorKind.BadData => ErrorCategory.InvalidData,
            ErrorKind.BadArgument => ErrorCategory.InvalidArgument,
            ErrorKind.NotFound => ErrorCategory.ObjectNotFound,
            ErrorKind.OverLimit => ErrorCategory.LimitsExceeded,
            ErrorKind.Unsupported => ErrorCategory.InvalidOperation,
            _ => ErrorCategory.InvalidResult,
        };
}
