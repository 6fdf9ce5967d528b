using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using AutoModels.Data.Columns;

namespace AutoModels.Data.Tables;

/// <summary>SHA-256 of tables' column names and values. It does not depend on how the files were laid out.</summary>
internal static class DataHash
{
    public static string Of(params SpatialData[] tables)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (Column column in tables.SelectMany(table => table.Columns))
        {
            foreach (string? text in column.Texts.Prepend(column.Name))
            {
                hash.AppendData(Encoding.UTF8.GetBytes(text is null ? "\u0001" : text + "\0"));
            }

            // NaN and zero each have several bit patterns.
            hash.AppendData(
                MemoryMarshal.AsBytes<double>(
                    Array.ConvertAll(column.Numbers, value =>
                        double.IsNaN(value) ? double.NegativeInfinity : value + 0.0
                    )
                )
            );
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
