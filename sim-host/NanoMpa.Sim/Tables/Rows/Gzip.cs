using System.IO.Compression;

namespace NanoMpa.Sim.Tables;

/// <summary>Unpacks a .gz file, within the limit for a table.</summary>
internal static class Gzip
{
    // GZipStream ends quietly when a file is cut short. So this is packed behind the file, and must come out again.
    private static ReadOnlySpan<byte> EndMark => "\0end of the file\0"u8;

    public static ArraySegment<byte> Unpack(ReadContext context, ArraySegment<byte> bytes)
    {
        using var packed = new MemoryStream(bytes.Count + 64);
        packed.Write(bytes);
        using (var mark = new GZipStream(packed, CompressionMode.Compress, leaveOpen: true))
        {
            mark.Write(EndMark);
        }

        try
        {
            // The length is counted before anything is kept, so that refusing a huge file takes no memory.
            using GZipStream counted = Open(packed);
            (byte[] chunk, long length) = (new byte[1 << 16], 0);
            for (int count; (count = counted.Read(chunk)) > 0;)
            {
                if ((length += count) > Limits.TableBytes + EndMark.Length)
                {
                    throw context.At().Error($"the file unpacks to more than the limit of {Limits.TableBytes >> 20} MiB.");
                }
            }

            var plain = new byte[length];
            using GZipStream stream = Open(packed);
            stream.ReadExactly(plain);
            return plain.AsSpan().EndsWith(EndMark)
                ? new(plain, 0, plain.Length - EndMark.Length)
                : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw context.At().Error("this compressed file is damaged or cut short.");
        }
    }

    private static GZipStream Open(MemoryStream packed)
    {
        packed.Position = 0;
        return new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
    }
}
