using System.Security.Cryptography;

namespace NanoMpa.Sim;

internal static class InputFile
{
    /// <summary>If set, this takes the fingerprint of each file that is read, since a pipe cannot be read again.</summary>
    public static AsyncLocal<Dictionary<string, string>?> Fingerprints { get; } = new();

    public static string Fingerprint(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 8);

    /// <summary>Reads a whole file or pipe, refusing one that is missing, unreadable or over the limit.</summary>
    public static ArraySegment<byte> Read(string path, long limitBytes)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path}: this is a folder, not a file.");
        }

        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            long length = file.CanSeek ? file.Length : 0;
            CheckLength(length);
            using var bytes = new MemoryStream((int)length);
            var chunk = new byte[1 << 16];
            for (int count; (count = file.Read(chunk)) > 0;)
            {
                CheckLength(bytes.Length + count);
                bytes.Write(chunk, 0, count);
            }

            var content = new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length);
            Fingerprints.Value?.TryAdd(path, Fingerprint(content));
            return content;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: no such file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read. {error.Message}");
        }

        void CheckLength(long length)
        {
            if (length > limitBytes)
            {
                throw new InputException($"{path}: the file is over the limit of {limitBytes >> 20} MiB.");
            }
        }
    }
}
