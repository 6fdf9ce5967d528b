namespace AutoModels.Data.Reading;

/// <summary>How the cells of a file are arranged.</summary>
public enum DataLayout
{
    /// <summary>A header, then one row a site.</summary>
    Table,

    /// <summary>The map itself: one cell a site, with the top row to the north.</summary>
    Matrix,
}
