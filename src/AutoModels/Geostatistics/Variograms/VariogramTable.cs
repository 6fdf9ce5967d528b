using AutoModels.Data;

namespace AutoModels.Geostatistics.Variograms;

/// <summary>Reads a variogram that was saved as a table, or made by another program.</summary>
internal static class VariogramTable
{
    /// <param name="defaultPairs">The pairs in each bin if the table does not count them, or null if it must.</param>
    public static VariogramBin[] Read(SpatialData table, int? defaultPairs)
    {
        double[] Required(string name, double least)
        {
            double[] values = table.FindColumn(name) is not null
                ? table.Numbers(name)
                : throw Errors.NotFound(
                    "UnknownColumn",
                    $"There is no column '{name}' in {table.Name}. A variogram has Distance, Semivariance and, "
                        + "unless -Weighting is Equal, Pairs. "
                        + "Make one from samples with Get-Variogram."
                );
            int bad = Array.FindIndex(values, value => !(value >= least && double.IsFinite(value)));
            return bad < 0
                ? values
                : throw Errors.BadData(
                    "InvalidVariogram",
                    $"'{name}' is missing or below {least} on {table.Where(bad)}. Correct it, or remove the row."
                );
        }

        double? Optional(string name, int row) =>
            table.FindColumn(name)?.IsMissing(row) == false ? table.Numbers(name)[row] : null;
        double[] distances = Required(nameof(VariogramBin.Distance), 0),
            semivariances = Required(nameof(VariogramBin.Semivariance), 0);
        double[]? pairs =
            defaultPairs is not null && table.FindColumn(nameof(VariogramBin.Pairs)) is null
                ? null
                : Required(nameof(VariogramBin.Pairs), 1);
        object series = new();
        return
        [
            .. distances.Select(
                (distance, row) =>
                    new VariogramBin(distance, semivariances[row], (long)Math.Round(pairs?[row] ?? defaultPairs!.Value))
                    {
                        Direction = Optional(nameof(VariogramBin.Direction), row),
                        Lower = Optional(nameof(VariogramBin.Lower), row),
                        Upper = Optional(nameof(VariogramBin.Upper), row),
                        Formula = table.FindColumn(nameof(VariogramBin.Formula))?.Label(row),
                        Series = series,
                    }
            ),
        ];
    }
}
