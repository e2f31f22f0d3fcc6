using System.Text.Json.Nodes;
using NanoMpa.Bench.Monitoring;
using NanoMpa.Bench.Recordings;
using NanoMpa.Core;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Tests.Hil;

[TestClass]
public sealed class CollectorTests
{
    /// <summary>Each delivery is a base's letter and a count, with the same data. A bar prints the lines.</summary>
    [TestMethod]
    [DataRow("a1 b1 a2 | b2 c2 | b3", "1ab 2a 3b")]
    [DataRow("a1 | a1 b1 | a2", "1a 2a")]
    [DataRow("a1 a2 a3 | b1 b2 b3 b4", "1a 2a 3a 4b")]
    [DataRow("a1 a2 | a1 b1 a2", "1a 2a 1ab 2a")]
    public void A_reading_is_printed_once_and_a_reflashed_sensors_counts_are_new(string deliveries, string printed)
    {
        var collector = new Collector(address => $"{(char)('a' - 1 + Addresses.BaseId(address))}");
        List<JsonNode> lines = [];

        foreach (string word in $"{deliveries} |".Split(' '))
        {
            if (word is [char letter, char count] && Of(letter - 'a' + 1, count - '0', key: null) is var frame)
            {
                collector.Add(frame, frame.AsDelivery(), DateTimeOffset.UnixEpoch);
            }
            else
            {
                lines.AddRange(collector.Take(DateTimeOffset.MaxValue).Select(line => JsonNode.Parse(line)));
            }
        }

        Assert.AreEqual(printed, string.Join(' ', lines.Select(line =>
            $"{line["count"]}{string.Concat(line["bases"].AsArray().Select(each => each["base"]))}")));
    }

    [TestMethod]
    public void A_base_that_loses_its_key_is_named_though_it_was_right_before()
    {
        var feed = new BaseFeed(BoardPair.NewKey());

        Assert.IsNotNull(feed.Take(Of(1, 1, new SipHash(BoardPair.NewKey()))));
        Assert.AreEqual((null, null), (feed.Take(Of(1, 2, key: null)), feed.Refusal));
        feed.Take(Of(1, 3, key: null));
        feed.Take(Of(1, 4, key: null));
        Assert.Contains("has no key", feed.Refusal);
    }

    private static WireFrame Of(int baseId, int count, SipHash key) => WireFrame.Of(bytes =>
        new Delivery { Sensor = 7, Reading = { Count = count, Bytes = [0], DataLength = 1 } }
            .Write(bytes, key, 1, Addresses.OfBase(baseId)));
}
