using NanoMpa.Bench.Hil;
using NanoMpa.Bench.Ports;
using NanoMpa.Bench.Recordings;
using NanoMpa.Sim;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Tests.Hil;

/// <summary>A bench on a simulated clock, which moves only while the host waits on a port.</summary>
internal sealed class Rig : TimeProvider
{
    public long NowMs { get; set; }

    public List<string> Notes { get; } = [];

    public List<Entry> Entries { get; } = [];

    public override long TimestampFrequency => 1000;

    /// <summary>The rules take thousands of frames, so only their own tests run them.</summary>
    public Selection Selection { get; set; } = new([], [RuleBook.Rules, RuleBook.Random]);

    public int MaxReboots { get; set; }

    public byte[] Key { get; set; }

    public BenchOptions Options =>
        new() { Clock = this, Note = Notes.Add, Record = Entries.Add, Selection = Selection, MaxReboots = MaxReboots, Key = Key };

    /// <summary>Twenty mobiles around three bases, none of them far from a second base.</summary>
    public static Network Cells(int mobiles = 20)
    {
        var random = new SeededRandom(4, 0);
        return new Network(
            [.. Enumerable.Range(1, mobiles).Select(n => new Mobile($"m{n}"))],
            [.. Enumerable.Range(1, 3).Select(n => new BaseStation($"b{n}") { NoiseDbm = -100 })],
            (_, _) => -75 - (20 * random.Uniform()));
    }

    public override long GetTimestamp() => NowMs;

    public BenchResult Run(params Port[] ports) => Run(Cells(), new RunOptions(), ports);

    public BenchResult Run(Network network, RunOptions run, params Port[] ports) => HilSession.Run(ports, network, run, Options);

    /// <summary>What was recorded, as the text of a file.</summary>
    public string Recorded() => $"nanompa-recording 1\n{string.Concat(Entries.Select(entry => $"{entry}\n"))}";
}

internal static class BenchAssertions
{
    public static Check Named(this BenchResult result, string name, int slot = 0) =>
        result.Slots[slot].Checks.Single(check => check.Name == name);

    public static string[] Failures(this BenchResult result) =>
        [.. result.Checks.Where(check => check.Outcome == Outcome.Failed).Select(check => check.Name)];

    public static string Told(this BenchResult result) =>
        string.Join('\n', result.Checks.Where(check => check.Outcome != Outcome.Passed && check.Detail != Selection.LeftOut));

    public static BenchResult PassesAll(this BenchResult result)
    {
        Assert.AreEqual("", result.Told());
        Assert.IsTrue(result.HasPassed);
        return result;
    }
}

/// <summary>A port whose far end is a function of what is written to it.</summary>
internal class ScriptedPort(Rig rig, Func<byte[], byte[]> answer = null) : Port("/dev/bench")
{
    protected Rig Rig => rig;

    protected Queue<byte> ToHost { get; } = new();

    protected override int Receive(byte[] buffer, int waitMs)
    {
        Pause(ToHost.Count > 0 ? 1 : waitMs);
        return Take(buffer, buffer.Length);
    }

    protected override void Send(byte[] bytes, int count) => Array.ForEach(answer?.Invoke(bytes[..count]) ?? [], ToHost.Enqueue);

    protected override void Pause(int ms) => rig.NowMs += ms;

    protected int Take(byte[] buffer, int most)
    {
        int count = 0;
        while (count < most && ToHost.TryDequeue(out buffer[count]))
        {
            count++;
        }

        return count;
    }
}

/// <summary>A bad cable: it drops bytes, flips bits, and splits what is left anywhere.</summary>
internal sealed class Noise(int seed, double chance = 0.001)
{
    private readonly SeededRandom _random = new(seed, 0);

    public int Damaged { get; private set; }

    public IEnumerable<byte[]> Carry(IEnumerable<byte> bytes)
    {
        List<byte> piece = [];
        foreach (byte value in bytes)
        {
            (bool isDropped, bool isFlipped) = (_random.Chance(chance), _random.Chance(chance));
            Damaged += isDropped || isFlipped ? 1 : 0;
            if (!isDropped)
            {
                piece.Add((byte)(isFlipped ? value ^ (1 << _random.Below(8)) : value));
            }

            if (_random.Chance(0.1))
            {
                yield return [.. piece];
                piece.Clear();
            }
        }

        yield return [.. piece];
    }
}
