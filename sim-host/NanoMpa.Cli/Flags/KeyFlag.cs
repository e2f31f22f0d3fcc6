using NanoMpa.Bench.Ports;
using NanoMpa.Bench.Recordings;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

/// <summary>The flag that names a network's key. The key itself is never an argument, since other users can see those.</summary>
internal sealed class KeyFlag(string description = "The network's key, in a file that 'nanompa key' made.")
{
    public Option<string?> File { get; } = Flag.Text("--key-file", "FILE", description);

    /// <summary>The flag's key, or else the site file's, or null.</summary>
    public byte[]? Read(Invocation call, RadioOptions? site = null) =>
        (call.Get(File) ?? site?.KeyFile) is string path ? KeyFile.Read(path) : null;

    /// <summary>Tells on standard error whether a file's seals were made with the key, if one is given.</summary>
    /// <returns>False if they were not.</returns>
    public bool Audit(Invocation call, IEnumerable<Entry> entries)
    {
        SealAudit? audit = Read(call) is byte[] key ? SealAudit.Of(entries, key) : null;
        if (audit is not null)
        {
            call.Terminal.Note(
                audit.IsRightKey ? $"{audit}" : $"error: the key in {File.Name} is not the key of this file. {audit}");
        }

        return audit?.IsRightKey != false;
    }
}
