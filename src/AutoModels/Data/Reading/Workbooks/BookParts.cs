using System.Buffers;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace AutoModels.Data.Reading.Workbooks;

/// <param name="Part">The name of its XML in the archive.</param>
internal sealed record BookSheet(string Name, bool IsVisible, string Part);

/// <summary>What a cell's format makes of a number.</summary>
internal enum NumberMeaning
{
    Number,
    Date,
    Duration,
}

/// <summary>
/// The parts of an .xlsx archive that its sheets share (ECMA-376, part 1, section 18). Names are matched without their
/// namespaces, which differ between the standard's two forms.
/// </summary>
internal sealed partial class BookParts : IDisposable
{
    private static readonly SearchValues<char> DateLetters = SearchValues.Create("dmyhsDMYHS");
    private readonly ZipArchive archive;
    private readonly XElement[] relationships;
    private readonly string folder;

    public BookParts(Stream stream, string name)
    {
        archive = new(stream, ZipArchiveMode.Read, leaveOpen: true);
        ZipArchiveEntry main = archive.Entries.FirstOrDefault(entry =>
            FullName(entry).EndsWith("workbook.xml", StringComparison.OrdinalIgnoreCase)
        )
            ?? throw BinaryFormats.NotATable(
                name,
                "a zip archive or another kind of document",
                "Unpack it, or open it and save it as .xlsx or CSV."
            );
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.FileBytes)
        {
            throw Errors.OverLimit(
                "FileTooLarge",
                $"{name} unpacks to more than the limit of {Phrase.Count(Limits.FileBytes, "byte")}. "
                    + "Save the sheet as CSV."
            );
        }

        folder = FullName(main)[..^"workbook.xml".Length];
        relationships = [.. Named(Load($"{folder}_rels/workbook.xml.rels"), "Relationship")];
        XElement book = Load(FullName(main));
        CountsFrom1904 = Named(book, "workbookPr").Any(settings => Value(settings, "date1904") is "1" or "true");
        Sheets =
        [
            .. Named(book, "sheet")
                .Select(sheet => new BookSheet(
                    Value(sheet, "name")!,
                    Value(sheet, "state") is null or "visible",
                    Target(link => Value(link, "Id") == Value(sheet, "id"))
                        ?? throw new InvalidDataException("a sheet has no part")
                )),
        ];
    }

    public BookSheet[] Sheets { get; }

    /// <summary>Whether day 0 is in 1904, as in old workbooks from a Mac.</summary>
    public bool CountsFrom1904 { get; }

    /// <summary>The text of a string item, on which the reader stands. Its phonetic guides are no part of it.</summary>
    public static string ReadString(XmlReader reader)
    {
        var text = new StringBuilder();
        int depth = reader.Depth;
        bool isText = false,
            isPhonetic = false;
        for (bool isEmpty = reader.IsEmptyElement; !isEmpty && reader.Read() && reader.Depth > depth; )
        {
            if (reader.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                isPhonetic = reader.Depth == depth + 1 ? reader.LocalName == "rPh" : isPhonetic;
                isText =
                    reader is { NodeType: XmlNodeType.Element, LocalName: "t", IsEmptyElement: false } && !isPhonetic;
            }
            else if (isText)
            {
                text.Append(reader.Value);
            }
        }

        return XmlConvert.DecodeName(text.ToString());
    }

    public XmlReader Open(string part) =>
        XmlReader.Create(
            (Entry(part) ?? throw new InvalidDataException($"it has no part {part}")).Open(),
            new()
            {
                CloseInput = true,
                IgnoreComments = true,
                CheckCharacters = false,
            }
        );

    public List<string> SharedStrings(Work work)
    {
        List<string> strings = [];
        if (Shared("sharedStrings") is { } part)
        {
            using XmlReader reader = Open(part);
            while (reader.Read())
            {
                if (reader is { NodeType: XmlNodeType.Element, LocalName: "si" })
                {
                    work.CheckCancelled();
                    strings.Add(ReadString(reader));
                }
            }
        }

        return strings;
    }

    /// <summary>The meaning of each cell style.</summary>
    public NumberMeaning[] Styles()
    {
        if (Shared("styles") is not { } part)
        {
            return [];
        }

        XElement styles = Load(part);
        ILookup<string?, string?> codes = Named(styles, "numFmts")
            .Elements()
            .ToLookup(format => Value(format, "numFmtId"), format => Value(format, "formatCode"));
        NumberMeaning Meaning(string? id) =>
            codes[id].FirstOrDefault() is { } code ? MeaningOfCode(code)
            : !int.TryParse(id, out int builtIn) ? NumberMeaning.Number
            : builtIn == 46 ? NumberMeaning.Duration
            : builtIn is (>= 14 and <= 22) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58) ? NumberMeaning.Date
            : NumberMeaning.Number;
        return [.. Named(styles, "cellXfs").Elements().Select(style => Meaning(Value(style, "numFmtId")))];
    }

    public void Dispose() => archive.Dispose();

    private static NumberMeaning MeaningOfCode(string code) =>
        ElapsedTime().IsMatch(code) ? NumberMeaning.Duration
        : Literal().Replace(code, "") is var bare
        && bare.AsSpan().ContainsAny(DateLetters)
        && !bare.AsSpan().ContainsAny('#', '?')
        && (!bare.Contains('0') || bare.Contains("s.0", StringComparison.OrdinalIgnoreCase))
            ? NumberMeaning.Date
        : NumberMeaning.Number;

    private static string FullName(ZipArchiveEntry entry) => entry.FullName.Replace('\\', '/').TrimStart('/');

    private static IEnumerable<XElement> Named(XElement root, string name) =>
        root.Descendants().Where(element => element.Name.LocalName == name);

    private static string? Value(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    [GeneratedRegex(@"\[(h+|m+|s+)\]", RegexOptions.IgnoreCase)]
    private static partial Regex ElapsedTime();

    // Quoted text, an escaped or padding letter, a colour or locale in brackets, and the word General.
    [GeneratedRegex("""("[^"]*"|[\\_*].|\[[^\]]*\]|General|Standard)""", RegexOptions.IgnoreCase)]
    private static partial Regex Literal();

    private ZipArchiveEntry? Entry(string part) =>
        archive.Entries.FirstOrDefault(entry => FullName(entry).Equals(part, StringComparison.OrdinalIgnoreCase));

    private XElement Load(string part)
    {
        using XmlReader reader = Open(part);
        return XElement.Load(reader);
    }

    private string? Target(Predicate<XElement> isWanted) =>
        Array.Find(relationships, isWanted) is { } link && Value(link, "Target") is { } target
            ? Uri.UnescapeDataString(new Uri(new Uri($"file:///{folder}"), target).AbsolutePath).TrimStart('/')
            : null;

    private string? Shared(string kind)
    {
        string part = Target(link => Value(link, "Type")?.EndsWith($"/{kind}", StringComparison.Ordinal) == true)
            ?? $"{folder}{kind}.xml";
        return Entry(part) is null ? null : part;
    }
}
