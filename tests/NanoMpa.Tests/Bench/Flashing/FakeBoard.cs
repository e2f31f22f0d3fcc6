using System.Diagnostics;
using System.Text;
using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Tests.Flashing;

/// <summary>A machine with the script fake-nanoff on its PATH and a board on a port. The script explains its files.</summary>
internal sealed class FakeBoard : IDisposable
{
    public const string Unix = "The stand-in for nanoff is a shell script.";
    public const string S3 = "ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))";
    public const string C3 = "ESP32-C3 (ESP32-C3 (QFN32) (revision v0.4))";

    /// <summary>As --devicedetails prints them.</summary>
    public const string Details = """
        Assemblies:
          NanoMpa.Handset, 0.2.0.0
          NanoMpa.Board, 0.2.0.0
          NanoMpa.Core, 0.2.0.0
          System.IO.Ports, 0.2.0.0

        Native Assemblies:
          System.IO.Ports v100.1.6.1, checksum 0x0798CE30
        """;

    private readonly Scratch _scratch = new();

    public FakeBoard()
    {
        File.CreateSymbolicLink(PathOf("nanoff"), Repository.PathOf("tests/NanoMpa.Tests/Bench/Flashing/fake-nanoff"));
        File.WriteAllBytes(ImagePath, Image());
        File.WriteAllText(Port, "");
        Set("details", Details);
    }

    public string Port => PathOf("tty 0");

    public string ImagePath => PathOf("my image.bin");

    public string[] Commands => Has("log") ? File.ReadAllLines(PathOf("log")) : [];

    public bool WasWritten => Commands.Any(each => each.Split(' ').Intersect(["--update", "--filedeployment", "--deploy"]).Any());

    /// <summary>The target and the version of the runtime on the board.</summary>
    public string Runtime => File.ReadAllText(PathOf("runtime")).Trim();

    /// <summary>Headers, names and one text of the board's code, which is all that flash reads.</summary>
    public static byte[] Image(int minor = 2, string text = "", string program = "NanoMpa.Handset") =>
    [
        .. Assembly("System.IO.Ports", minor, 0x0798CE30), .. Assembly("NanoMpa.Core", minor),
        .. Assembly($"NanoMpa.Board\0{text}", minor), .. Assembly(program, minor),
    ];

    public string PathOf(string name) => _scratch.PathOf(name);

    public bool Has(string name) => File.Exists(PathOf(name));

    public void Set(string name, string text = "") => _scratch.Write(name, text);

    /// <summary>The settings as the firmware finds them when it starts.</summary>
    public BoardSettings Boot(Role role = Role.Handset)
    {
        BoardSettings settings =
            SettingsFile.Read(File.ReadAllBytes(PathOf("cfg")), role, Runtime.Split(' ')[0], out string problem);
        Assert.IsNull(problem);
        Assert.IsTrue(Has("image"));
        return settings;
    }

    /// <summary>The tool as a process of its own, with a home folder of its own.</summary>
    public Subprocess Nanompa(params string[] arguments)
    {
        var tool = new Subprocess(Subprocess.Dotnet, [Subprocess.Built("nanompa"), .. arguments]);
        tool.Info.WorkingDirectory = _scratch.Folder;
        tool.Info.Environment["HOME"] = _scratch.Folder;
        tool.Info.Environment["PATH"] = $"{_scratch.Folder}:{Environment.GetEnvironmentVariable("PATH")}";
        tool.Info.Environment.Remove("DOTNET_ROLL_FORWARD");
        return tool;
    }

    public Process StartFlash() => Process.Start(Flashing("").Info);

    /// <summary>Flashes a handset, and requires an exit status.</summary>
    public Tool Flash(string flags = "", int status = 0)
    {
        Tool run = Flashing(flags).Run();
        Assert.AreEqual(status, run.Status, run.Errors);
        return run;
    }

    public void Dispose() => _scratch.Dispose();

    private static byte[] Assembly(string name, int minor, int nativeChecksum = 0)
    {
        int length = 124 + 1 + name.Length + 1;
        var pe = new byte[(length + 3) / 4 * 4];
        "NFMRK1"u8.CopyTo(pe);
        Frame.Write32(pe, 20, nativeChecksum);
        Frame.Write16(pe, 30, minor);
        Frame.Write16(pe, 36, 1);
        Frame.Write32(pe, 84, 124);
        Frame.Write32(pe, 100, length);
        Encoding.ASCII.GetBytes(name).CopyTo(pe, 125);
        return pe;
    }

    private Subprocess Flashing(string flags) => Nanompa(
        ["flash", "handset", "--port", Port, "--image", ImagePath, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
}
