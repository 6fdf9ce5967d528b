namespace AutoModels;

/// <summary>A result that keeps the doubts raised while it was made.</summary>
internal interface IHasWarnings
{
    string[] Warnings { get; }
}
