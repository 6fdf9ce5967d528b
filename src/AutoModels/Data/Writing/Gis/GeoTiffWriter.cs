using System.Runtime.InteropServices;
using System.Security;
using System.Text;
using System.Xml.Linq;
using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Data.Projections;
using AutoModels.Data.Reading.Gis.Tiff;
using BitMiracle.LibTiff.Classic;

namespace AutoModels.Data.Writing.Gis;

/// <summary>
/// Writes a lattice as a compressed GeoTIFF of doubles, with a band for each column and NaN for no data.
/// </summary>
internal sealed class GeoTiffWriter(Tiff image, Grid grid)
{
    private const int StripBytes = 1 << 18;

    /// <param name="columnName">Null for every column of numbers.</param>
    public static void Write(SpatialData table, string? columnName, string path, List<string> doubts, Work work)
    {
        Grid grid = table.RequireGrid(
            "A GeoTIFF holds a grid. Write a .gpkg, which holds points and polygons, or predict on a grid from "
                + "New-SpatialGrid -Within."
        );
        var index = GridIndex.OfDistinctSites(table);
        string[] names = columnName is null ? Bands(table, doubts) : [table.Column(columnName).Name];
        double[][] bands = Array.ConvertAll(names, table.Numbers);
        double cells = (double)grid.X.Length * grid.Y.Length;
        if (cells > Limits.Rows || cells * bands.Length > Limits.Cells)
        {
            throw Errors.OverLimit(
                "TooManyRows",
                $"The rectangle round the sites of {table.Name} is {Phrase.Whole(grid.X.Length)} by "
                    + $"{Phrase.Whole(grid.Y.Length)} cells, which is too large for a raster. Write a .gpkg instead."
            );
        }

        WholeFile.WriteAt(
            path,
            draft =>
            {
                // LibTiff's own way of opening a path would hide the reason for a failure.
                using var stream = new FileStream(draft, FileMode.Open, FileAccess.ReadWrite);
                using var image = Tiff.ClientOpen("", "w", stream, new TiffStream());
                var writer = new GeoTiffWriter(image, grid);
                writer.Describe(names);
                writer.Place(table.WrittenCrs);
                writer.Fill(bands, index, work);
            },
            work
        );

        // GDAL's notes on the old file would outrank what the new one says.
        File.Delete(path + ".aux.xml");
        doubts.AddRange(MapDoubts.Of(table, path));
    }

    private static string[] Bands(SpatialData table, List<string> doubts)
    {
        ILookup<bool, string> byText = table
            .ColumnNames.Except(table.Roles.Names())
            .ToLookup(name => table.Column(name).Kind == ColumnKind.Text);
        if (byText[true].Any())
        {
            doubts.Add(
                $"A GeoTIFF holds only numbers, so {Phrase.Quoted(byText[true])} was left out. "
                    + "A .gpkg holds every column."
            );
        }

        return byText[false].Any()
            ? [.. byText[false]]
            : throw Errors.BadArgument(
                "NoColumn",
                $"{table.Name} has no column of numbers to put in a GeoTIFF. Write a .gpkg instead."
            );
    }

    private static void Require(bool wasDone)
    {
        if (!wasDone)
        {
            throw new IOException("The image could not be stored.");
        }
    }

    // TIFF's text is ASCII.
    private static string AsAscii(XElement xml) =>
        string.Concat(
            xml.ToString().EnumerateRunes().Select(letter => letter.IsAscii ? $"{letter}" : $"&#{letter.Value};")
        );

    private void Describe(string[] names)
    {
        image.SetField(TiffTag.IMAGEWIDTH, grid.X.Length);
        image.SetField(TiffTag.IMAGELENGTH, grid.Y.Length);
        image.SetField(TiffTag.SAMPLESPERPIXEL, names.Length);
        image.SetField(TiffTag.BITSPERSAMPLE, 64);
        image.SetField(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
        image.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        image.SetField(TiffTag.PLANARCONFIG, names.Length > 1 ? PlanarConfig.SEPARATE : PlanarConfig.CONTIG);
        image.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        image.SetField(TiffTag.ROWSPERSTRIP, Math.Clamp(StripBytes / sizeof(double) / grid.X.Length, 1, grid.Y.Length));
        if (names.Length > 1)
        {
            image.SetField(TiffTag.EXTRASAMPLES, names.Length - 1, new short[names.Length - 1]);
        }

        // GDAL unescapes a description twice.
        XElement Item(string name, int band) =>
            new(
                "Item",
                new XAttribute("name", "DESCRIPTION"),
                new XAttribute("sample", band),
                new XAttribute("role", "description"),
                SecurityElement.Escape(string.Concat(name.Where(letter => !char.IsControl(letter))))
            );
        SetText(Tag.GdalMetadata, AsAscii(new("GDALMetadata", names.Select(Item))));
        SetText(Tag.GdalNoData, "nan");
    }

    private void Place(CoordinateSystem? crs)
    {
        SetNumbers(Tag.PixelScale, TiffType.DOUBLE, new[] { grid.X.Spacing, grid.Y.Spacing, 0 });
        SetNumbers(
            Tag.TiePoints,
            TiffType.DOUBLE,
            new[] { 0, 0, 0, grid.X.Coordinate(-0.5), grid.Y.Coordinate(grid.Y.Length - 0.5), 0 }
        );
        if (crs is null)
        {
            return;
        }

        const int PixelIsArea = 1;
        int[] Key(GeoKey key, int value) => [(int)key, 0, 1, value];
        int[][] keys;
        if (crs is { CodeNumber: < GeoKeys.UserDefined and int code })
        {
            keys =
            [
                Key(GeoKey.ModelType, crs.IsGeographic ? 2 : 1),
                Key(GeoKey.RasterType, PixelIsArea),
                Key(crs.IsGeographic ? GeoKey.GeographicCode : GeoKey.ProjectedCode, code),
                .. crs.Unit is { } unit && GeoKeys.CodeOf(unit) is int unitCode
                    ? new[] { Key(GeoKey.UnitCode, unitCode) }
                    : [],
            ];
        }
        else
        {
            string citation = Encoding.ASCII.GetString(Encoding.ASCII.GetBytes($"{GeoKeys.WktMark}{crs.Wkt}|"));
            SetText(Tag.GeoText, citation);
            keys =
            [
                Key(GeoKey.ModelType, GeoKeys.UserDefined),
                Key(GeoKey.RasterType, PixelIsArea),
                [(int)GeoKey.ProjectedCitation, (int)Tag.GeoText, citation.Length, 0],
            ];
        }

        int[] directory = [1, 1, 0, keys.Length, .. keys.SelectMany(key => key)];
        SetNumbers(Tag.GeoKeys, TiffType.SHORT, Array.ConvertAll(directory, value => (short)value));
    }

    private void Fill(double[][] bands, GridIndex index, Work work)
    {
        byte[] line = new byte[grid.X.Length * sizeof(double)];
        for (short band = 0; band < bands.Length; band++)
        {
            for (int row = 0; row < grid.Y.Length; row++)
            {
                work.Report("Writing cells", ((long)band * grid.Y.Length) + row, (long)bands.Length * grid.Y.Length);
                Span<double> cells = MemoryMarshal.Cast<byte, double>(line.AsSpan());
                for (int column = 0; column < cells.Length; column++)
                {
                    int site = index.Find(column, grid.Y.Length - 1 - row);
                    cells[column] = site < 0 ? double.NaN : bands[band][site];
                }

                Require(image.WriteScanline(line, row, band));
            }
        }

        Require(image.WriteDirectory());
    }

    private void SetText(Tag tag, string text)
    {
        image.MergeFieldInfo([new((TiffTag)tag, -1, -1, TiffType.ASCII, FieldBit.Custom, true, false, $"{tag}")], 1);
        Require(image.SetField((TiffTag)tag, text));
    }

    private void SetNumbers(Tag tag, TiffType type, Array numbers)
    {
        image.MergeFieldInfo([new((TiffTag)tag, -1, -1, type, FieldBit.Custom, true, true, $"{tag}")], 1);
        Require(image.SetField((TiffTag)tag, numbers.Length, numbers));
    }
}
