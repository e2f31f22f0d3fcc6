using System.Diagnostics;
using System.Text.RegularExpressions;

namespace NanoMpa.Tests.Hil;

/// <summary>A device of examples/c, or of the protocol's listings, built by gcc and running on a pseudo-terminal.</summary>
internal sealed class CDevice : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Process _process;

    /// <param name="role">"handset" or "base"; or from the listings, "field" or "cell".</param>
    /// <param name="mutant">A bug to plant in it, or null.</param>
    /// <param name="flags">More for gcc.</param>
    public CDevice(string role, Mutant mutant = null, params string[] flags)
    {
        string[] sources = ["link.c", "pty.c", $"{role}.c"];
        foreach (string name in sources.Concat(["link.h", "listings.h", "pages.h"]))
        {
            _scratch.Write(name, name == mutant?.File ? mutant.Planted() : Source(name, role));
        }

        string[] warnings = mutant is null ? ["-Wall", "-Wextra", "-Wno-dangling-else", "-Werror"] : ["-w"];
        new Subprocess("gcc", [.. warnings, .. flags, "-o", "device", .. sources, "-lm"])
        {
            Info = { WorkingDirectory = _scratch.Folder },
        }.Output();
        _process = Process.Start(new Subprocess(_scratch.PathOf("device")).Info);
        _process.BeginErrorReadLine();

        // If it crashes, its terminal's name may go to another device. Its own handle on the terminal ends with it.
        _process.StandardOutput.ReadLine();
        Port = $"/proc/{_process.Id}/fd/4";
    }

    public string Port { get; }

    public string ResetCommand => $"kill -HUP {_process.Id}";

    public static string Source(string name, string role) => name switch
    {
        // A base takes share() from a handset's page, and the first and last listings of the aids.
        "pages.h" when role == "cell" =>
            string.Concat([Listings("handset")[1], Listings("aids")[0], Listings("aids")[^1], .. Listings("base")]),
        "pages.h" => string.Concat([.. Listings("handset"), .. Listings("field"), .. Listings("aids")[..^1]]),
        "listings.h" or "field.c" or "cell.c" => Text($"tests/NanoMpa.Tests/Bench/Hil/Listings/{name}"),
        _ => Text($"examples/c/{name}"),
    };

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _scratch.Dispose();
    }

    private static string Text(string path) => File.ReadAllText(Repository.PathOf(path)).ReplaceLineEndings("\n");

    private static string[] Listings(string page) =>
        [.. Regex.Matches(Text($"docs/reference/protocol/{page}.md"), "(?s)```c\n(.*?)```").Select(each => each.Groups[1].Value)];
}
