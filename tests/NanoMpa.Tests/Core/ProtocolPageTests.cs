using System.Text.RegularExpressions;
using NanoMpa.Core;

namespace NanoMpa.Tests;

/// <summary>
/// The worked frames of docs/reference/protocol/README.md, whose bytes were made from the page's own tables
/// and not by our encoder.
/// </summary>
[TestClass]
public sealed class ProtocolPageTests
{
    private static readonly string Page =
        File.ReadAllText(Repository.PathOf("docs/reference/protocol/README.md")).ReplaceLineEndings("\n");

    [TestMethod]
    [DataRow("handset")]
    [DataRow("base")]
    public void A_device_answers_as_the_page_says(string role)
    {
        PowerRange stage = new(-60000, 20000, 500);
        Controller device = role == "base"
            ? new BaseController(new BaseSettings { Id = 7 }, stage)
            : new HandsetController(new HandsetSettings(), stage);
        byte[] reply = new byte[Frame.MaxLength];
        device.Hello.Minor = 1;

        foreach (byte[][] exchange in Conversation(role).Chunk(2))
        {
            device.Receive(exchange[0], 0, exchange[0].Length);
            Assert.IsTrue(device.Poll(0));
            Assert.AreEqual(Convert.ToHexString(exchange[1]), Convert.ToHexString(reply, 0, device.Transmit(reply)));
            Assert.AreEqual(0, device.Transmit(reply));
        }
    }

    [TestMethod]
    public void Every_type_is_worked_and_a_host_writes_the_same_bytes()
    {
        HashSet<FrameType> types = [];
        foreach (byte[] worked in Conversation("handset").Concat(Conversation("base")))
        {
            FrameParser frame = new();
            frame.Add(worked, 0, worked.Length);
            Assert.IsTrue(frame.Next());
            types.Add(frame.Type);
            if (frame.Source == Addresses.Host)
            {
                byte[] ours = new byte[Frame.MaxLength];
                Assert.AreEqual(Convert.ToHexString(worked), Convert.ToHexString(ours, 0, WriteAgain(frame, ours)));
            }
        }

        CollectionAssert.AreEquivalent(
            Enum.GetValues<FrameType>().Where(type => type < FrameType.SlotBeacon).ToArray(), types.ToArray());
    }

    [TestMethod]
    public void The_table_and_the_rounding_on_the_page_are_those_of_the_core()
    {
        int[] rise =
            [.. Enumerable.Range(0, 321).Select(i => (int)Math.Round(160000 * Math.Log10(1 + Math.Pow(10, -0.0128 * i))))];
        int Fine(int x) => (rise[x >> 7] * (128 - (x & 127))) + (rise[(x >> 7) + 1] * (x & 127));
        int Doublings(int gap) => gap < 40960 ? Fine(gap) + Doublings(2 * gap) : 0;

        string handsetPage = File.ReadAllText(Repository.PathOf("docs/reference/protocol/handset.md"));
        Assert.Contains($"start {rise[0]}, {rise[1]}, {rise[2]} and sum to {rise.Sum()}", handsetPage);
        for (int gap = 2; gap < 42000; gap++)
        {
            Assert.AreEqual((1024 + Doublings(gap)) >> 11, Level.DropWithout(gap));
            Assert.AreEqual(gap < 40960 ? (Fine(gap) + 1024) >> 11 : 0, Level.Add(0, -gap));
        }
    }

    private static byte[][] Conversation(string role)
    {
        string block = Regex.Match(Page, $"```{role}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        byte[][] frames =
        [
            .. Regex.Matches(block, "^[<>](.*(?:\n .*)*)", RegexOptions.Multiline)
                .Select(frame => Convert.FromHexString(Regex.Replace(frame.Groups[1].Value, @"\s", ""))),
        ];
        Assert.IsNotEmpty(frames);
        return frames;
    }

    private static int WriteAgain(FrameParser frame, byte[] bytes)
    {
        Pilots pilots = new();
        HandsetSettings settings = new() { AllowedBases = new int[HandsetSettings.MaxAllowedBases] };
        return frame.Type switch
        {
            FrameType.Pilots when pilots.Read(frame) => pilots.Write(bytes, frame.Network, frame.Destination, frame.Round),
            FrameType.Configure when Configure.Read(frame, settings) => Configure.Write(bytes, settings, frame.Round),
            FrameType.Measure or FrameType.ConfigureBase => ShortFrames.WriteLevel(
                bytes, frame.Type, ShortFrames.ReadLevelMdbm(frame), frame.Network, frame.Destination, frame.Round),
            _ => ShortFrames.WriteEmpty(bytes, frame.Type, frame.Network, frame.Destination, frame.Round),
        };
    }
}
