using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Xml.Linq;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading.Gis.Tiff;

/// <summary>
/// What a band's stored numbers mean, from GDAL's tags or from the .aux.xml that it keeps beside a file.
/// </summary>
internal sealed record TiffBand(string Name, double? NoData, double Scale, double Offset)
{
    private const int MostSidecarBytes = 1 << 24;

    /// <summary>The root of the .aux.xml beside a file, if there is one.</summary>
    public static XElement? Sidecar(string path) =>
        new FileInfo(path + ".aux.xml") is { Exists: true, Length: > 0 and < MostSidecarBytes } file
            ? XElement.Parse(File.ReadAllText(file.FullName))
            : null;

    /// <summary>One band is named after the file. Several are named by their descriptions, or else numbered.</summary>
    public static TiffBand[] Of(TiffDirectory tags, XElement? sidecar, TiffLayout layout, string path)
    {
        int count = layout.Bands;
        ILookup<(string?, string?), string> items = (
            tags.Text(Tag.GdalMetadata) is not "" and var xml ? XElement.Parse(xml).Elements() : []
        ).ToLookup(item => ((string?)item.Attribute("sample"), (string?)item.Attribute("role")), item => item.Value);
        string stem = CellText.Clean(Path.GetFileNameWithoutExtension(path));
        var taken = new HashSet<string>(["", "x", "y", "lon", "lat"], StringComparer.OrdinalIgnoreCase);
        TiffBand Band(int band)
        {
            XElement? beside = sidecar
                ?.Elements("PAMRasterBand")
                .FirstOrDefault(element => (int?)element.Attribute("band") == band + 1);
            string? Item(string role) =>
                beside?.Element(role)?.Value ?? items[(Phrase.Exact(band), role.ToLowerInvariant())].FirstOrDefault();

            // GDAL escapes a description twice.
            string described = CellText.Clean(WebUtility.HtmlDecode(Item("Description") ?? ""));
            string name =
                count == 1 ? stem
                : described != "" ? described
                : $"{stem}_{band + 1}";
            string noData = Item("NoDataValue") ?? tags.Text(Tag.GdalNoData);
            return new(
                Column.FreeName(name, taken),
                noData == "" ? null : layout.AsStored(Number(noData, double.NaN)),
                Number(Item("Scale"), 1),
                Number(Item("Offset"), 0)
            );
        }

        return [.. Enumerable.Range(0, count).Select(Band)];
    }

    /// <summary>Turns stored numbers into values, in place, with NaN for no data.</summary>
    /// <param name="codes">Further stored numbers that mean missing.</param>
    [MethodImpl(Vectors.Hot)]
    public void Decode(Span<double> stored, double[] codes)
    {
        // Programs print the lowest single-precision number to different lengths.
        double noData = NoData ?? double.NaN;
        double slack = Math.Abs(noData) is > 1e30 and < double.PositiveInfinity ? 1e-5 * Math.Abs(noData) : 0;
        foreach (ref double value in stored)
        {
            bool isMissing = !double.IsFinite(value) || Math.Abs(value - noData) <= slack;
            value = isMissing || (codes.Length > 0 && codes.Contains(value)) ? double.NaN : (value * Scale) + Offset;
        }
    }

    private static double Number(string? text, double otherwise) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : otherwise;
}
