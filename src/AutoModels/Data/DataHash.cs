using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace AutoModels.Data;

/// <summary>SHA-256 of a table's column names and values. It does not depend on how the file was laid out.</summary>
internal static class DataHash
{
    public static string Of(SpatialData data)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (Column column in data.Columns)
        {
            foreach (string? text in column.Texts.Prepend(column.Name))
            {
                hash.AppendData(Encoding.UTF8.GetBytes(text is null ? "\u0001" : text + "\0"));
            }

            // NaN and zero each have several bit patterns.
            hash.AppendData(MemoryMarshal.AsBytes<double>(Array.ConvertAll(column.Numbers, value => double.IsNaN(value) ? double.NegativeInfinity : value + 0.0)));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
