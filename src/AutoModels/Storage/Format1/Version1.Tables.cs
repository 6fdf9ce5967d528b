using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;

namespace AutoModels.Storage.Format1;

// Tables and weights. Elsewhere a table is its position in the document's list.
internal static partial class Version1
{
    private sealed record Table(
        string Source,
        Roles Roles,
        TableColumn[] Columns,
        int[]? Lines,
        string[] Warnings,
        long? Seed
    )
    {
        public SpatialData ToLive()
        {
            var metadata = new TableMetadata(Source, Roles.ToLive()) { Lines = Lines };
            return new StoredTable(
                metadata,
                Array.ConvertAll(Columns, column => column.ToLive()),
                Warnings,
                Seed
            ).Rebuild();
        }
    }

    private sealed record Roles(
        string? X = null,
        string? Y = null,
        string? Id = null,
        bool IsGeographic = false,
        bool AreChosen = false
    )
    {
        public ColumnRoles ToLive() => new(X, Y, Id, IsGeographic) { AreChosen = AreChosen };
    }

    private sealed record TableColumn(
        string Name,
        string Kind,
        double[]? Numbers = null,
        string?[]? Texts = null,
        int? StrayRow = null
    )
    {
        public Column ToLive() =>
            new()
            {
                Name = Name,
                Kind = Kind switch
                {
                    "Number" => ColumnKind.Number,
                    "Boolean" => ColumnKind.Boolean,
                    "Text" => ColumnKind.Text,
                    _ => throw new InvalidDataException($"a column is of the unknown kind '{Kind}'"),
                },
                Numbers = Numbers ?? [],
                Texts = Texts ?? [],
                StrayRow = StrayRow,
            };
    }

    private sealed record SiteWeights(int Sites, Origin Origin, Links Matrix, string[] Warnings)
    {
        public NeighbourhoodWeight ToLive(SpatialData[] tables) =>
            new StoredWeights(tables[Sites], Origin.ToLive(), Matrix.ToLive(), Warnings).Rebuild();
    }

    private sealed record Origin(
        string Description,
        Template? Template = null,
        string? ReplicateColumn = null,
        WeightingScheme Scheme = WeightingScheme.Sum
    )
    {
        public WeightOrigin ToLive() => new(Description, Template?.ToLive(), ReplicateColumn, Scheme);
    }

    private sealed record Links(int[] Starts, int[] Neighbours, double[] Weights)
    {
        public SparseRows ToLive() => new(Starts, Neighbours, Weights);
    }

    private sealed record Template(
        int? Order = null,
        int? Side = null,
        double? Radius = null,
        double[][]? Matrix = null,
        double? Power = null,
        double? Range = null,
        double? AspectRatio = null
    )
    {
        public TemplateShape ToLive() =>
            new()
            {
                Order = Order,
                Side = Side,
                Radius = Radius,
                Matrix = Matrix,
                Power = Power,
                Range = Range,
                AspectRatio = AspectRatio,
            };
    }
}
