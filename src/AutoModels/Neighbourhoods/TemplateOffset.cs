namespace AutoModels.Neighbourhoods;

/// <summary>The weight of the site that lies X cells east and Y cells north.</summary>
public readonly record struct TemplateOffset(int X, int Y, double Weight);
