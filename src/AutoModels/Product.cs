namespace AutoModels;

/// <summary>The name and version that reports and saved fits carry.</summary>
internal static class Product
{
    public const string Name = "AutoModels";

    public static string Version => typeof(Product).Assembly.GetName().Version!.ToString(3);
}
