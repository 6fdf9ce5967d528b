namespace AutoModels.Covariance;

/// <summary>
/// Where a covariance's parameters lie in a vector: the nugget, each structure's partial sill and range, and then an
/// angle and a ratio that the structures share.
/// </summary>
internal readonly record struct CovarianceLayout(int Structures, bool Directional)
{
    public const int Nugget = 0;

    public int Count => Angle + (Directional ? 2 : 0);

    public int Angle => 1 + (2 * Structures);

    public int Ratio => Angle + 1;

    public static int Sill(int structure) => 1 + (2 * structure);

    public static int Range(int structure) => 2 + (2 * structure);

    public bool IsSill(int parameter) => parameter < Angle && parameter % 2 == 1;

    public bool IsVariance(int parameter) => parameter == Nugget || IsSill(parameter);

    public double[] ValuesOf(FieldCovariance covariance)
    {
        FieldStructure first = covariance.Structures[0];
        return
        [
            covariance.Nugget,
            .. covariance.Structures.SelectMany(structure => new[] { structure.PartialSill, structure.Range }),
            .. Directional ? [first.Angle, first.Ratio] : Array.Empty<double>(),
        ];
    }
}
