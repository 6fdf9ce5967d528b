using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace AutoModels.Storage;

/// <summary>
/// SHA-256 of a JSON value's tokens. Spacing, line endings and escapes do not enter it, but every digit does.
/// </summary>
internal static class JsonChecksum
{
    public static string Of(ReadOnlySpan<byte> json, Work work)
    {
        using var hash = SHA256.Create();
        using (
            var sink = new BinaryWriter(
                new BufferedStream(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write), 1 << 16),
                Encoding.UTF8
            )
        )
        {
            for (var reader = new Utf8JsonReader(json); reader.Read(); )
            {
                work.CheckCancelled();
                sink.Write((byte)reader.TokenType);
                if (reader.TokenType == JsonTokenType.Number)
                {
                    sink.Write(reader.GetDouble() + 0.0);
                }
                else if (reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName)
                {
                    sink.Write(reader.GetString()!);
                }
            }
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }
}
