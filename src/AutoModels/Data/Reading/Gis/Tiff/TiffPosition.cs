using System.Globalization;
using AutoModels.Data.Shapes;

namespace AutoModels.Data.Reading.Gis.Tiff;

/// <summary>Where a TIFF's cells lie, from its tags or from the world file beside it.</summary>
internal sealed class TiffPosition(string path, TiffDirectory tags, bool pixelIsPoint)
{
    private string Name => Path.GetFileName(path);

    /// <summary>The centres of the columns, and of the rows in the file's order.</summary>
    public (double[] X, double[] Y) Centres(int width, int height)
    {
        if (Affine() is not [var west, var across, 0, var top, 0, var down] || across < 0)
        {
            throw Errors.Unsupported(
                "RotatedRaster",
                $"{Name} is rotated, or placed only by control points, so its cells form no grid that runs east and "
                    + "north. Convert it with gdalwarp."
            );
        }

        double reach = Math.Abs(west) + Math.Abs(top) + (width * across) + Math.Abs(height * down);
        return reach < 1e12 && Math.Min(across, Math.Abs(down)) > 1e-11 * reach
            ? (CellFrame.Centres(west, across, width), CellFrame.Centres(top, down, height))
            : throw new InvalidDataException("Its origin or cell size is out of range");
    }

    // GDAL's six numbers: x = a + b × column + c × row, and y likewise, at the corners of cells.
    private double[]? Affine()
    {
        double[]? affine = (
            tags.Numbers(Tag.Transformation),
            tags.Numbers(Tag.PixelScale),
            tags.Numbers(Tag.TiePoints)
        ) switch
        {
            ([var b, var c, _, var a, var e, var f, _, var d, ..], _, _) => [a, b, c, d, e, f],
            (_, [var across, var up, ..], [var column, var row, _, var x, var y, ..]) =>
            [
                x - (column * across),
                across,
                0,
                y + (row * up),
                0,
                -up,
            ],
            _ => null,
        };
        if (affine is null && tags.Has(Tag.TiePoints))
        {
            return null;
        }

        bool isAtCentre = affine is null || pixelIsPoint;
        affine ??= WorldFile();
        affine[0] -= isAtCentre ? affine[1] / 2 : 0;
        affine[3] -= isAtCentre ? affine[5] / 2 : 0;
        return affine;
    }

    private double[] WorldFile()
    {
        string[] extensions = [".tfw", ".TFW", ".tifw", ".wld"];
        string[] names = Array.ConvertAll(extensions, extension => Path.ChangeExtension(path, extension));
        string text = Array.Find(names, File.Exists) is { } found ? File.ReadAllText(found) : "";
        double[] numbers = Array.ConvertAll(text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), word =>
            double.Parse(word, CultureInfo.InvariantCulture)
        );
        return numbers is [var b, var e, var c, var f, var a, var d]
            ? [a, b, c, d, e, f]
            : throw Errors.Unsupported(
                "UnsupportedFormat",
                $"{Name} is a TIFF image that does not say where it lies. Put its .tfw file beside it, or give its "
                    + "corners with gdal_translate -a_ullr."
            );
    }
}
