namespace AutoModels.Neighbourhoods.Files;

/// <summary>The layouts of a file of weights.</summary>
public enum WeightFormat
{
    /// <summary>GeoDa's and spdep's lists of neighbours, without weights.</summary>
    Gal,

    /// <summary>GeoDa's and spdep's pairs with weights.</summary>
    Gwt,

    /// <summary>Delimited text with one pair a row: from, to and an optional weight.</summary>
    EdgeList,

    /// <summary>Delimited text with a row and a column for each site, labelled with the ids.</summary>
    Matrix,
}
