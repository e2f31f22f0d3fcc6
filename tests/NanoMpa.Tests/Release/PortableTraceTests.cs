using System.Security.Cryptography;
using System.Text;
using NanoMpa.Bench.Recordings;
using NanoMpa.Core;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Tests;

/// <summary>For the same seeded traffic, every byte, power and deadline must be that of release c352b39.</summary>
/// <remarks>
/// A whole trace is about a megabyte. So a sample shows every hundredth step, with a digest of the steps since the line before.
/// For a base on a radio, the release was given one correction: rule B15, by which a stranger gives up its place.
/// </remarks>
[TestClass]
public sealed class PortableTraceTests
{
    private const int StepsPerLine = 100, ReleasedHelloLength = 27;
    private const Aids ReleasedAids = (Aids)63;

    private static readonly string[] Kinds = ["paper", "field", "a3", "base"];

    /// <summary>Traffic comes on a wire alone, also by radio, or in both ways and with aids.</summary>
    public static IEnumerable<(string, string)> Traces =>
        Kinds.SelectMany(_ => new[] { "wire", "radio", "aids" }, (kind, traffic) => (kind, traffic));

    [TestMethod]
    [DynamicData(nameof(Traces))]
    public void A_controller_gives_the_released_bytes(string kind, string traffic)
    {
        string[] released = File.ReadAllLines(Repository.Sample($"release-c352b39/traces/{kind}-{traffic}.txt"));

        string[] today = [.. Trace(kind, traffic)];

        Assert.HasCount(released.Length, today);
        (string First, string Second)[] changes = [.. released.Zip(today).Where(line => line.First != line.Second)];

        // The first change tells where to look, and those that are not in the digest alone tell what for.
        IEnumerable<string> shown = changes.Where((line, n) => n == 0 || line.First.Split(';')[0] != line.Second.Split(';')[0])
            .Take(5).Select(line => $"\nreleased: {line.First}\ntoday:    {line.Second}");
        Assert.IsEmpty(changes, string.Concat(shown));
    }

    private static IEnumerable<string> Trace(string kind, string way)
    {
        Traffic traffic =
            new(Array.IndexOf(Kinds, kind), SeededRoundsTests.Seed, hasAids: way == "aids", hasRadio: way != "wire");
        Hello hello = traffic.Device.Hello;
        (hello.Major, hello.Minor, hello.Patch, hello.Aids) = (0, 1, 0, hello.Aids & ReleasedAids);
        StringBuilder steps = new();
        for (int step = 1; step <= SeededRoundsTests.Rounds; step++)
        {
            traffic.Step();
            string text = $"{step}: {Describe(traffic)}";
            steps.Append(text).Append('\n');
            if (step % StepsPerLine == 0)
            {
                yield return $"{text}; digest {Convert.ToHexString(SHA256.HashData(Encoding.ASCII.GetBytes($"{steps}")), 0, 8)}";
                steps.Clear();
            }
        }
    }

    private static string Describe(Traffic traffic)
    {
        WireFrame[] frames = [.. new FrameStream().Add(traffic.Sent[..traffic.SentLength])];
        Assert.AreEqual(traffic.SentLength, frames.Sum(frame => frame.Bytes.Length));
        Controller device = traffic.Device;
        string state = device is HandsetController handset
            ? $"{handset.State}, base {handset.BaseId}"
            : $"{((BaseController)device).AttachedCount} attached";
        return $"{state}, {(device.PowerMdbm == Level.Off ? "off" : $"{device.PowerMdbm} mdBm")}, "
            + $"deadline {device.MsUntilDeadline(traffic.NowMs)} ms"
            + string.Concat(frames.Select(frame => $", {frame.Type} {Convert.ToHexString(Released(frame).Bytes)}"));
    }

    // A hello may grow at its end, which a released host skips.
    private static WireFrame Released(WireFrame frame) =>
        frame.Type == FrameType.Hello ? frame.WithPayload(frame.Payload[..ReleasedHelloLength]) : frame;
}
