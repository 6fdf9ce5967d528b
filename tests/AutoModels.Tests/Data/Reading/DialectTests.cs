using System.Globalization;
using System.Text;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading;
using AutoModels.Data.Writing;

namespace AutoModels.Tests.Data.Reading;

public sealed class DialectTests : IDisposable
{
    private static readonly string[] Words =
    [
        "oak",
        "Scots pine",
        "forêt",
        "a, b",
        "c; d",
        "say \"hi\"",
        "Müller",
        "two\nlines",
        "#3b",
        "x|y",
    ];
    private static readonly string[] HardWords =
    [
        "=1+1",
        "-x",
        "@home",
        "+a",
        "NA",
        ".",
        "'=A1",
        "''NA",
        "'tis",
        "#N/A",
        "# note",
        "树林",
        "tab\there",
    ];
    private static readonly string[] Names = ["alt", "Höhe", "soil type", "pH", "cover, %", "n", "count"];
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    private static SpatialData RandomTable(Random random, string[] words)
    {
        int rows = random.Next(3, 120);
        double[] Numbers(Func<double> draw) =>
            [.. Enumerable.Range(0, rows).Select(row => row > 1 && random.Next(8) == 0 ? double.NaN : draw())];
        Column RandomColumn(string name) =>
            random.Next(4) switch
            {
                0 => Column.OfNumbers(name, Numbers(() => random.Next(-50, 900))),
                1 => Column.OfNumbers(name, Numbers(() => Math.Round(5000 * random.NextDouble(), random.Next(0, 5)))),
                2 => Column.OfNumbers(
                    name,
                    Numbers(() => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-20, 25)))
                ),
                _ => Column.OfTexts(
                    name,
                    [
                        .. Numbers(() => random.Next(words.Length))
                            .Select(index => double.IsNaN(index) ? null : words[(int)index]),
                    ]
                ),
            };

        Column[] columns =
        [
            Column.OfNumbers("x", [.. Enumerable.Range(0, rows).Select(row => 1000.5 + (row % 7))]),
            Column.OfNumbers("y", [.. Enumerable.Range(0, rows).Select(row => (double)(row / 7))]),
            .. Names.Where(_ => random.Next(2) == 0).Select(RandomColumn),
            .. random.Next(2) == 0
                ? []
                : new[]
                {
                    Column.OfTexts(
                        "id",
                        [.. Enumerable.Range(0, rows).Select(row => (row % 2 == 0 ? "0" : "") + (row / 2))]
                    ),
                },
        ];
        random.Shuffle(columns);
        return new("random", columns, new("x", "y", columns.Any(column => column.Name == "id") ? "id" : null));
    }

    private static byte[] InRandomDialect(SpatialData table, Random random)
    {
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        string delimiter = Pick(",", ";", "\t", " ", "   ", ", ", "|"),
            newLine = Pick("\n", "\r\n", "\r");
        bool spaced = delimiter.Trim(' ') == "",
            comma = Pick(true, false),
            grouped = Pick(true, false, false),
            quoteAll = Pick(true, false, false);
        string missing = spaced ? Pick("NA", ".") : Pick("", "NA", "NULL", "#N/A", "n/a"),
            tail = spaced ? Pick("", " ") : Pick("", "", delimiter + delimiter);
        int rowNames = tail == "" ? Pick(0, 0, 1, 2) : 0;
        string Quoted(string cell) =>
            quoteAll || cell.Contains(delimiter[0]) || cell.AsSpan().ContainsAny("\"\n") || cell is ['#', not 'N', ..]
                ? $"\"{cell.Replace("\"", "\"\"")}\""
                : cell;
        string Number(double value)
        {
            string text = value.ToString(
                grouped && Math.Round(value, 4) == value && Math.Abs(value) < 1e6 ? "#,0.####" : "R",
                CultureInfo.InvariantCulture
            );
            return comma
                ? string.Concat(
                    text.Select(letter =>
                        letter switch
                        {
                            '.' => ',',
                            ',' => '.',
                            _ => letter,
                        }
                    )
                )
                : text;
        }

        List<string> lines =
        [
            .. Pick<string[]>(
                [],
                [],
                ["#TYPE Site"],
                ["Survey of the north", ""],
                ["# made by hand; checked, twice", "#"],
                spaced ? [] : [$"sep={delimiter[0]}"]
            ),
        ];
        lines.Add(
            (rowNames == 1 ? "\"\"" + delimiter : "") + string.Join(delimiter, table.ColumnNames.Select(Quoted)) + tail
        );
        for (int row = 0; row < table.SiteCount; row++)
        {
            IEnumerable<string> cells = table.Columns.Select(column =>
                column.IsMissing(row)
                    ? missing
                    : Quoted(column.Kind == ColumnKind.Text ? column.Texts[row]! : Number(column.Numbers[row]))
            );
            lines.Add((rowNames > 0 ? $"\"{row + 1}\"{delimiter}" : "") + string.Join(delimiter, cells) + tail);
            if (random.Next(30) == 0)
            {
                lines.Add(Pick("", "  ", string.Concat(Enumerable.Repeat(delimiter, table.Columns.Count - 1))));
            }
        }

        Encoding encoding = Pick(
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            Encoding.Latin1
        );
        return [.. encoding.Preamble, .. encoding.GetBytes(string.Join(newLine, lines) + Pick("", newLine))];
    }

    private static void AssertReadsAs(SpatialData expected, string path, int seed)
    {
        try
        {
            SpatialData actual = TableReader.Read(path, new(), new());
            Assert.Equal(expected.ColumnNames, actual.ColumnNames.Where(name => name != "RowName"));
            Assert.Equal(expected.Roles, actual.Roles);
            Assert.All(expected.ColumnNames, name => Assert.Equal(expected.GetColumn(name), actual.GetColumn(name)));
        }
        catch (Exception error)
        {
            Assert.Fail($"Seed {seed}: {error.Message}\n{string.Join('\n', File.ReadLines(path).Take(7))}");
        }
    }

    [Fact]
    public void RandomTablesSurviveRandomDialects()
    {
        for (int seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            SpatialData table = RandomTable(random, Words);
            AssertReadsAs(table, folder.Write("table.csv", InRandomDialect(table, random)), seed);
        }
    }

    [Fact]
    public void ExportedTablesReadBackEqual()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            SpatialData table = RandomTable(new(seed), [.. Words, .. HardWords]);
            TableWriter.Write(table, folder.PathOf("table.csv"), ",;\t|"[seed % 4], new());
            AssertReadsAs(table, folder.PathOf("table.csv"), seed);
        }
    }
}
