using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using NanoMpa.Board;

namespace NanoMpa.Bench.Flashing;

/// <summary>
/// One assembly of an image. The checksum is that of the native code it needs from the runtime, or 0 for none.
/// </summary>
internal sealed record ImagePart(string Name, Version Version, uint NativeChecksum);

/// <summary>A deployment image: nanoFramework .pe files end to end, each padded to a multiple of four bytes.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Parts">Its assemblies.</param>
/// <param name="SettingsVersion">The newest version of the settings file that it reads.</param>
internal sealed partial record FirmwareImage(string Path, IReadOnlyList<ImagePart> Parts, int SettingsVersion)
{
    public const string BuildCommand = "dotnet build firmware/Device";

    private const string Handset = "NanoMpa.Handset";
    private const string BaseStation = "NanoMpa.BaseStation";
    private const int MaxBytes = 4 << 20;

    // Offsets in a .pe header.
    private const int ChecksumAt = 20;
    private const int VersionAt = 28;
    private const int NameAt = 36;
    private const int StringTableAt = 84;
    private const int LengthAt = 100;
    private const int HeaderLength = 124;

    // The runtime has a built-in table of common names, which an assembly's own string table leaves out.
    private const int CoreLibraryName = 0xFCD2;

    public static string FileName(Role role) => role == Role.Handset ? "handset.bin" : "base.bin";

    /// <summary>
    /// Looks for the image in the checkout around the working folder, in the checkout around the tool, and in the tool's package.
    /// It returns null if there is none.
    /// </summary>
    public static string? Find(Role role, string workingFolder, string toolFolder) =>
        new[] { workingFolder, toolFolder }.Select(CheckoutAround).OfType<string>()
            .Select(root => System.IO.Path.Combine(root, "artifacts"))
            .Append(toolFolder)
            .Select(folder => System.IO.Path.Combine(folder, "firmware", FileName(role)))
            .FirstOrDefault(File.Exists);

    /// <summary>A sensor in slots may also run a program of the user's own.</summary>
    public static FirmwareImage Read(string path, Role role, bool hasSlots = false)
    {
        ReadOnlySpan<byte> bytes = InputFile.Read(path, MaxBytes);
        List<ImagePart> parts = [];
        int at = 0;
        do
        {
            ReadOnlySpan<byte> rest = bytes[at..];
            if (!rest.StartsWith("NFMRK1"u8))
            {
                throw Refusal(at == 0 ? "this is not a nanoFramework 1.x image" : $"the image is damaged at byte {at}");
            }

            int length = rest.Length < HeaderLength ? 0 : BinaryPrimitives.ReadInt32LittleEndian(rest[LengthAt..]);
            if (length < HeaderLength || length > rest.Length)
            {
                throw Refusal($"the assembly at byte {at} is cut short");
            }

            parts.Add(ReadPart(rest[..length]));
            at += (length + 3) & ~3;
        }
        while (at < bytes.Length);

        string[] names = [.. parts.Select(part => part.Name)], libraries = ["NanoMpa.Board", "NanoMpa.Core"];
        string[] stock = role == Role.Handset ? [Handset, BaseStation] : [BaseStation, Handset];
        bool isUsers = !names.Intersect(stock).Any() && names.Except(libraries).Any(name => !PublishedName().IsMatch(name));
        return libraries.Concat(isUsers ? [] : stock[..1]).Except(names).FirstOrDefault() is string lack
            ? throw Refusal($"the image does not hold {lack}")
            : isUsers && (role == Role.Base || !hasSlots) ? throw new InputException(
                $"{path}: a program of your own runs as a sensor in slots. Give --site, and the --name of a mobile.")
            : new FirmwareImage(System.IO.Path.GetFullPath(path), parts, NewestSettings(parts, bytes));

        InputException Refusal(string cause) => new($"{path}: {cause}. Use the {FileName(role)} that '{BuildCommand}' makes.");
    }

    /// <summary>An older image would refuse these settings at boot, and drive its own pins in their place.</summary>
    public void CheckReads(byte[] settingsFile)
    {
        if (settingsFile[SettingsFile.VersionAt] > SettingsVersion)
        {
            throw new InputException(
                $"{Path}: the image is too old for this chip or these settings. Run '{BuildCommand}' again.");
        }
    }

    // Two releases call themselves 0.1.0, and only this text tells them apart. Every later version reads all that we write.
    private static int NewestSettings(List<ImagePart> parts, ReadOnlySpan<byte> bytes) =>
        parts.Find(part => part.Name == "NanoMpa.Board")!.Version >= new Version(0, 2) ? SettingsFile.Version
        : bytes.IndexOf("this firmware reads up to version 3"u8) >= 0 ? 3
        : 1;

    private static string? CheckoutAround(string? folder) =>
        folder is null || File.Exists(System.IO.Path.Combine(folder, "NanoMpa.sln"))
            ? folder
            : CheckoutAround(System.IO.Path.GetDirectoryName(folder));

    private static ImagePart ReadPart(ReadOnlySpan<byte> pe)
    {
        int index = Short(pe, NameAt);
        long nameAt = BinaryPrimitives.ReadUInt32LittleEndian(pe[StringTableAt..]) + (long)index;
        int nameLength = nameAt < pe.Length ? pe[(int)nameAt..].IndexOf((byte)0) : -1;
        return new ImagePart(
            index == CoreLibraryName ? "mscorlib"
            : nameLength > 0 ? Encoding.UTF8.GetString(pe.Slice((int)nameAt, nameLength))
            : "a library",
            new Version(Short(pe, VersionAt), Short(pe, VersionAt + 2), Short(pe, VersionAt + 4), Short(pe, VersionAt + 6)),
            BinaryPrimitives.ReadUInt32LittleEndian(pe[ChecksumAt..]));
    }

    [GeneratedRegex(@"^(mscorlib$|a library$|System\.|nanoFramework\.)")]
    private static partial Regex PublishedName();

    private static int Short(ReadOnlySpan<byte> pe, int at) => BinaryPrimitives.ReadUInt16LittleEndian(pe[at..]);
}
