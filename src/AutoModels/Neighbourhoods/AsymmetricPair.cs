namespace AutoModels.Neighbourhoods;

/// <summary>Site gives Neighbour the weight Weight, and gets ReverseWeight back.</summary>
public sealed record AsymmetricPair(
    string Site,
    string Neighbour,
    double Weight,
    double ReverseWeight,
    double Difference
);
