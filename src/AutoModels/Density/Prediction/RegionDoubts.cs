using AutoModels.Data;
using AutoModels.Density.Capture;
using AutoModels.Density.Masks;
using AutoModels.Density.Surface;

namespace AutoModels.Density.Prediction;

/// <summary>Warnings that new sites may not have been taken as they were meant.</summary>
internal static class RegionDoubts
{
    /// <summary>A warning if the sites have a column of the animals' class, which chooses nothing.</summary>
    public static string[] UnusedClass(Strata fitted, SpatialData sites) =>
        fitted.Classes is { Name: string trait } && sites.FindColumn(trait) is not null
            ?
            [
                $"The column '{trait}' of {sites.Name} went unused, so the results are for all its classes together. "
                    + "The fit's Parameters give each one's Proportion.",
            ]
            : [];

    /// <summary>A warning if a column of sessions could not choose the time, since one of them is unknown.</summary>
    public static string[] UnknownSession(Strata fitted, SpatialData sites)
    {
        string[] unsettled = [.. fitted.At(sites).Strata.SessionColumns.Select(column => column.Name)];
        int row = Array.IndexOf(MaskParts.SessionOfEachRow(sites, fitted.Sessions) ?? [], -1);
        if (unsettled.Length == 0 || row < 0)
        {
            return [];
        }

        return
        [
            $"The session '{sites.Column(StudyVariables.Session).Label(row)}', on {sites.Where(row)}, is none of "
                + $"{Phrase.Quoted(fitted.Sessions)}, so that column went unused and the results are for those. "
                + $"For another time, give the sites {Phrase.Quoted(unsettled)}.",
        ];
    }

    /// <summary>
    /// A warning if a region looks like a few of a mask's cells, from whose spacing their size cannot be told.
    /// </summary>
    public static IEnumerable<string> CellSize(Layers fitted, Layers region) =>
        fitted
            .Sessions.DistinctBy(fitted.HabitatOf)
            .Where(session => IsThinned(fitted.HabitatOf(session), region.HabitatOf(session)))
            .Select(region.HabitatOf)
            .Select(cells =>
                $"The sites of {cells.Mask.Name} are centres of the mask's cells, "
                + $"but by their spacing they were taken for {cells}. "
                + "If they stand for the mask's own cells, add up their rows of the prediction with no -NewData."
            )
            .Take(1);

    private static bool IsThinned(Habitat mask, Habitat region)
    {
        bool IsCentre(int cell, int site) =>
            cell >= 0
            && Math.Abs(mask.X[cell] - region.X[site]) + Math.Abs(mask.Y[cell] - region.Y[site]) < 1e-6 * mask.Width;
        return region.Width * region.Height > 1.5 * mask.Width * mask.Height
            && mask.CellsAt(region.X, region.Y).Select(IsCentre).All(isCentre => isCentre);
    }
}
