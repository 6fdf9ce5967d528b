using System.Globalization;
using System.Xml.Linq;
using AutoModels.Data.Columns;
using AutoModels.Data.Projections;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading.Gis.Tiff;

/// <summary>
/// Reads a GeoTIFF as a table with a site for each cell that has a value, and a column for each band.
/// </summary>
internal sealed class GeoTiff(string path, TiffDirectory tags, ReadOptions options, Work work)
{
    private const int LongestSide = 4_000_000;
    private readonly GeoKeys keys = new(tags);
    private readonly XElement? sidecar = TiffBand.Sidecar(path);
    private readonly List<string> warnings = [];

    private string Name => Path.GetFileName(path);

    public static SpatialData Read(string path, ReadOptions options, Work work)
    {
        using FileStream stream = SourceFile.Open(path);
        TiffDirectory tags = TiffDirectory.Read(stream)
            ?? throw Errors.Unsupported(
                "UnsupportedFormat",
                $"{Path.GetFileName(path)} starts as a TIFF does, but is damaged or cut short before its first image. "
                    + "Download it again, or make it again with gdal_translate."
            );
        return new GeoTiff(path, tags, options, work).ToTable(stream.Length);
    }

    private SpatialData ToTable(long fileLength)
    {
        double width = tags.Number(Tag.Width, 0);
        double height = tags.Number(Tag.Height, 0);
        double bandCount = tags.Number(Tag.SamplesPerPixel, 1);
        if (options.Within is null || Math.Max(width, height) > LongestSide)
        {
            CheckSize(
                width * height,
                bandCount,
                $"{Name} is a raster of {Phrase.Whole((long)width)} by {Phrase.Whole((long)height)} cells"
            );
        }

        if (!(width >= 1 && height >= 1))
        {
            throw new InvalidDataException("It has no width or height");
        }

        var layout = new TiffLayout(tags, (int)width, (int)height, Name);
        layout.CheckBlocks(fileLength, (int)height);
        (double[] x, double[] y) = new TiffPosition(path, tags, keys.PixelIsPoint).Centres((int)width, (int)height);
        CoordinateSystem? crs = SystemOf();
        bool isGeographic = crs is { IsLocal: false } ? crs.IsGeographic : options.Geographic == true;
        ColumnRoles roles = Placement.NewCoordinates([], isGeographic);
        SpatialData Table(double[] across, double[] up, IEnumerable<Column> more) =>
            new SpatialData(
                path,
                [Column.OfNumbers(roles.X!, across), Column.OfNumbers(roles.Y!, up), .. more],
                roles,
                null,
                warnings
            ).Placed(crs, null);

        SpatialData corners = StatedPlace.Apply(
            Table([x[0], x[^1]], [y[0], y[^1]], []),
            options with
            {
                Within = null,
            },
            work
        );
        var window = new RasterWindow(
            x,
            y,
            options.Within is { } within ? Region.Of(within.InSystemOf(corners, work), work) : null,
            work
        );
        CheckSize(
            window.CellCount,
            bandCount,
            $"{Phrase.Count(window.CellCount, "cell")} of {Name} lie within {options.Within?.Name}"
        );
        if (window.CellCount == 0)
        {
            throw StatedPlace.NothingWithin(corners, options.Within!);
        }

        TiffBand[] bands = TiffBand.Of(tags, sidecar, layout, path);
        DoubtMask(bands);
        double[] codes = [.. options.MissingValues.Select(NumberText.Decimal).OfType<double>().Select(layout.AsStored)];
        double[][] values = new TiffCells(path, layout, bands, window, codes).Read(work);
        (double[] siteX, double[] siteY) = KeepSites(window, x, y, values);
        SpatialData table = Table(siteX, siteY, bands.Zip(values, ToColumn));
        return options.Within is null ? table : table.WithUnbrokenLongitudes();
    }

    private void CheckSize(double cells, double bands, string what)
    {
        if (cells > Limits.Rows || cells * bands > Limits.Cells)
        {
            string limit =
                cells > Limits.Rows
                    ? Phrase.Count(Limits.Rows, "site")
                    : $"{Phrase.Whole(Limits.Cells)} values in all bands";
            throw Errors.OverLimit(
                "TooManyRows",
                $"{what}, which is over the limit of {limit}. "
                    + "Give Import-SpatialData -Within "
                    + (options.Within is null ? "the polygons of the part that you need." : "a smaller region.")
            );
        }
    }

    private void DoubtMask(TiffBand[] bands)
    {
        bool hasAlpha = Array.Exists(tags.Numbers(Tag.ExtraSamples), kind => kind is 1 or 2);
        bool isMasked = tags.HasMask || hasAlpha || File.Exists(path + ".msk");
        if (isMasked && bands[0].NoData is null && options.MissingValues.Count == 0)
        {
            warnings.Add(
                $"{Name} marks its empty cells with a mask or an alpha band, which is not applied, so they were read "
                    + "as values. Give them a code with gdalwarp -dstnodata, or name the one that they hold with "
                    + "-MissingValue."
            );
        }
    }

    private CoordinateSystem? SystemOf() =>
        sidecar?.Element("SRS")?.Value is { Length: > 0 } wkt
            ? PrjFile.Read(wkt, $"{Name}.aux.xml", warnings)
            : keys.ToSystem(Name, warnings) ?? PrjFile.Beside(path, warnings);

    // Moves the values of the cells that are sites to the front of each band, and cuts the band there.
    private (double[] X, double[] Y) KeepSites(RasterWindow window, double[] x, double[] y, double[][] bands)
    {
        bool[] isSite = new bool[window.CellCount];
        foreach (double[] band in bands)
        {
            for (int cell = 0; cell < band.Length; cell++)
            {
                isSite[cell] |= !double.IsNaN(band[cell]) || options.KeepEmptyCells;
            }
        }

        int count = isSite.AsSpan().Count(true);
        if (count == 0)
        {
            throw Errors.BadData(
                "NoRows",
                $"No cell of {Name}{(options.Within is { } within ? $" within {within.Name}" : "")} has a value."
            );
        }

        double[] siteX = LargeArray.Uninitialised<double>(count);
        double[] siteY = LargeArray.Uninitialised<double>(count);
        int site = 0;
        for (int row = 0; row < y.Length; row++)
        {
            work.CheckCancelled();
            foreach (RasterWindow.Run run in window.RunsOf(row))
            {
                for (int column = run.Start; column < run.End; column++)
                {
                    if (isSite[run.Position + column - run.Start])
                    {
                        siteX[site] = x[column];
                        siteY[site] = y[row];
                        site++;
                    }
                }
            }
        }

        for (int band = 0; count < isSite.Length && band < bands.Length; band++)
        {
            bands[band] = Kept(bands[band], isSite, count);
        }

        work.Note(
            $"The raster has {x.Length} columns and {y.Length} rows, and {Phrase.Whole(count)} of its cells are sites."
        );
        return (siteX, siteY);
    }

    private static double[] Kept(double[] values, bool[] isSite, int count)
    {
        double[] kept = LargeArray.Uninitialised<double>(count);
        for (int cell = 0, site = 0; cell < values.Length; cell++)
        {
            if (isSite[cell])
            {
                kept[site++] = values[cell];
            }
        }

        return kept;
    }

    private Column ToColumn(TiffBand band, double[] values)
    {
        if (MissingCodes.FindLikely(values) is >= 0 and int site)
        {
            string code = values[site].ToString(CultureInfo.InvariantCulture);
            warnings.Add(
                $"'{band.Name}' has {code} in {Name}, which looks like a code for no data. It was read as a number. "
                    + $"If it is a code, import with -MissingValue {code}."
            );
        }

        var column = Column.OfNumbers(band.Name, values);
        return options.TextColumns.Contains(band.Name, StringComparer.OrdinalIgnoreCase)
            ? Column.OfTexts(band.Name, [.. Enumerable.Range(0, values.Length).Select(column.Label)])
            : column;
    }
}
