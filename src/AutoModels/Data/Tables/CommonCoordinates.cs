using AutoModels.Data.Columns;
using AutoModels.Data.Projections;
using AutoModels.Data.Shapes;

namespace AutoModels.Data.Tables;

/// <summary>
/// Puts a second table, such as a mask or sites to predict at, in the coordinates of the first. A table whose system
/// is unknown is taken as it stands, and never gains the other's.
/// </summary>
internal static class CommonCoordinates
{
    // Two tables cannot be in one system if they are this many diagonals apart, and also this many metres.
    private const double FarDiagonals = 2;
    private const double FarMetres = 20_000;

    // Nor if they do not overlap, and one's coordinates are this many times the other's.
    private const double OtherUnits = 100;

    /// <summary>The same rows in another table's system, unit and turn of longitude.</summary>
    public static SpatialData InSystemOf(this SpatialData sites, SpatialData reference, Work work)
    {
        if (sites.XColumn is null || reference.XColumn is null)
        {
            return sites;
        }

        if (NeedsConverting(sites, reference))
        {
            sites = Reprojection.To(
                sites,
                reference.Metadata.Crs ?? CoordinateSystem.Wgs84,
                work,
                reference.Metadata.Unit
            );
        }
        else if (!AreBothKnown(sites, reference))
        {
            sites = sites.InUnit(reference.Metadata.Unit, work);
            RequireOverlap(sites, reference);
        }

        return sites.IsGeographic && reference.IsGeographic
            ? sites.WithLongitudesNear(reference.Bounds().MiddleX)
            : sites;
    }

    /// <summary>As <see cref="InSystemOf"/>, for a raster that must remain one, and is resampled if need be.</summary>
    public static SpatialData GridInSystemOf(this SpatialData raster, SpatialData reference, Work work) =>
        NeedsConverting(raster, reference)
            ? new GridResampling(
                raster,
                reference.Metadata.Crs ?? CoordinateSystem.Wgs84,
                reference.Metadata.Unit,
                work
            )
                .Run(Resampling.Nearest)
                .InSystemOf(reference, work)
            : raster.InSystemOf(reference, work);

    /// <summary>
    /// The sites, located by the columns that locate the samples if they have them, unless the user chose others.
    /// Sites in another known system are converted, under the samples' names for the coordinates.
    /// </summary>
    public static SpatialData LocatedLike(this SpatialData sites, SpatialData samples, Work? work = null)
    {
        if (samples.XColumn is null)
        {
            return sites;
        }

        work ??= new();
        SpatialData named = ByColumnsOf(sites, samples);
        SpatialData located = named.InSystemOf(samples, work);
        if (located.XColumn is not null && located.IsGeographic != samples.IsGeographic)
        {
            static string Kind(SpatialData table) =>
                $"{table.Name} has {(table.IsGeographic ? "longitude and latitude" : "plane coordinates")} "
                + $"({table.XColumn}, {table.YColumn})";
            throw Errors.BadData(
                "CoordinateMismatch",
                $"{Kind(samples)}, but {Kind(sites)}. Give both in the same coordinates, or state the system of the "
                    + "plane ones with -Crs on import."
            );
        }

        return NeedsConverting(named, samples) ? WithNamesOf(samples, located, named) : located;
    }

    /// <summary>
    /// Results at sites that <see cref="LocatedLike"/> moved, back in the coordinates that were given.
    /// </summary>
    public static SpatialData AsGiven(this SpatialData results, SpatialData? given)
    {
        // A total, or a raster that was resampled, has other rows and another source.
        if (
            given?.XColumn is null
            || results.XColumn is null
            || (results.Source, results.SiteCount) != (given.Source, given.SiteCount)
        )
        {
            return results;
        }

        bool IsGiven(string name) => ReferenceEquals(results.Column(name).Numbers, given.FindColumn(name)?.Numbers);
        if (IsGiven(results.XColumn) && IsGiven(results.YColumn!))
        {
            return results;
        }

        string[] added = [.. new[] { results.XColumn, results.YColumn! }.Where(name => given.FindColumn(name) is null)];
        Column Restored(Column column) =>
            column.Name == results.XColumn || column.Name == results.YColumn ? given.Column(column.Name) : column;
        TableMetadata metadata = results.Metadata.PlacedAs(given.Metadata);
        Column[] columns = [.. results.Columns.Where(column => !added.Contains(column.Name)).Select(Restored)];
        return results.With(metadata, columns, seed: results.Seed);
    }

    /// <summary>The sites in another unit of length, if both units are known.</summary>
    public static SpatialData InUnit(this SpatialData sites, LengthUnit? unit, Work work)
    {
        if (sites.Metadata.Unit is not { } own || unit is null || own == unit)
        {
            return sites;
        }

        double factor = own.Metres / unit.Metres;
        SpatialData scaled = Reprojection.Moved(sites, (x, y) => (x * factor, y * factor), isGeographic: false, work);
        return scaled.With(scaled.Metadata with { Unit = unit });
    }

    /// <summary>Whether both systems are known, and a place has other coordinates in one than in the other.</summary>
    public static bool NeedsConverting(SpatialData table, SpatialData other) =>
        AreBothKnown(table, other) && !table.WorkingCrs!.Matches(other.WorkingCrs!);

    private static bool AreBothKnown(SpatialData table, SpatialData other) =>
        table.WorkingCrs is not null && other.WorkingCrs is not null;

    private static SpatialData ByColumnsOf(SpatialData sites, SpatialData samples)
    {
        if (
            (sites.Metadata.Crs is not null && samples.WorkingCrs is not null)
            || sites.FindColumn(samples.XColumn!) is not { } x
            || sites.FindColumn(samples.YColumn!) is not { } y
            || (sites.Roles.AreChosen && (x.Name, y.Name) != (sites.XColumn, sites.YColumn))
        )
        {
            return sites;
        }

        ColumnRoles roles = sites.Roles with { X = x.Name, Y = y.Name, IsGeographic = samples.IsGeographic };
        return roles == sites.Roles ? sites : sites.WithRoles(roles);
    }

    // A trend in the samples' coordinates must find the converted ones, and the old ones stay as plain columns.
    private static SpatialData WithNamesOf(SpatialData samples, SpatialData converted, SpatialData given)
    {
        SpatialData both = given.WithColumns(
            converted.Column(converted.XColumn!) with
            {
                Name = samples.XColumn!,
            },
            converted.Column(converted.YColumn!) with
            {
                Name = samples.YColumn!,
            }
        );
        ColumnRoles roles = converted.Roles with
        {
            X = both.Column(samples.XColumn!).Name,
            Y = both.Column(samples.YColumn!).Name,
        };
        return both.With(converted.Metadata with { Roles = roles });
    }

    private static void RequireOverlap(SpatialData table, SpatialData other)
    {
        if ((table.Metadata.Crs ?? other.Metadata.Crs) is not { } crs)
        {
            return;
        }

        (SpatialData known, SpatialData unknown) = table.Metadata.Crs is null ? (other, table) : (table, other);
        Extent there = known.Bounds();
        Extent here = unknown.Bounds();
        double gap = there.GapTo(here);
        double far = Math.Max(
            FarDiagonals * Math.Max(there.Diagonal, here.Diagonal),
            FarMetres / known.MetresPerUnit ?? 0
        );
        double ratio = double.Hypot(there.MiddleX, there.MiddleY) / double.Hypot(here.MiddleX, here.MiddleY);
        if (!here.IsEmpty && !there.IsEmpty && gap > 0 && (gap > far || ratio is > OtherUnits or < 1 / OtherUnits))
        {
            throw Errors.BadData(
                "CoordinateMismatch",
                $"{known.Name} is in {crs.Title}, from {there}. The system of {unknown.Name} is not known, and it lies "
                    + $"from {here}, so it cannot be the same. State it with -Crs, in Import-SpatialData or "
                    + "ConvertTo-SpatialData."
            );
        }
    }
}
