using System.Text.RegularExpressions;
using NanoMpa.Bench.Recordings;
using NanoMpa.Core;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Tests;

/// <summary>docs/reference/protocol/slots.md, whose worked frames were made from its own tables and not by our encoder.</summary>
[TestClass]
public sealed class SlotPageTests
{
    internal static readonly string Worked = Regex.Match(
        File.ReadAllText(Repository.PathOf("docs/reference/protocol/slots.md")), "(?s)```text slots.hex(.*?)```").Groups[1].Value;

    [TestMethod]
    public void The_worked_frames_are_read_as_the_page_says_and_written_again_the_same()
    {
        WireFrame[] frames = [.. new FrameStream().Add(Convert.FromHexString(Regex.Replace(Worked, @"\s", "")))];

        Assert.HasCount(5, frames);
        Assert.EndsWith("slot=3 standing=asking boot=5 power_dbm=3.000 data=00010203 keyed=false", frames[0].ToString());
        Assert.Contains("handset=7 level_dbm=-108.500 snr_db=4.250 offset_ms=12 clock_ms=60000", frames[1].ToString());
        Assert.Contains("slots=10 heard_slot=[9] orders=[handset=7 slot=9 power_dbm=2.000]", frames[2].ToString());
        Assert.AreEqual((0x0A0B0C0D0101, 0x112233445566), (frames[3].AsReading().Echo, frames[3].AsReading().Second));
        Assert.AreEqual((0x0A0B0C0D0102, 0x112233445566), (frames[4].AsSlotBeacon().Stamp, frames[4].AsSlotBeacon().Echoes[0]));
        foreach (WireFrame frame in frames)
        {
            SipHash key = frame.HasTag ? new SipHash(BoardPair.NewKey()) : null;
            WireFrame again = WireFrame.Of(bytes => frame.AsSlotBeacon()?.Write(bytes, key, 1, frame.Source)
                ?? frame.AsDelivery()?.Write(bytes, key, 1, frame.Source)
                ?? frame.AsReading().Write(bytes, key, 1, frame.Source, frame.Destination));
            Assert.AreEqual(Convert.ToHexString(frame.Bytes), Convert.ToHexString(again.Bytes));
        }
    }

    [TestMethod]
    public void The_times_are_those_of_the_pages_listing()
    {
        // A reading of 33 bytes takes 18 ms, and a beacon of 43 bytes 22 ms. With 30 ms of slack, 52 slots would fill the period.
        var plan = new SlotPlan(new RadioSettings { HasSlots = true, FrameMs = 2500 }, isKeyed: false);

        Assert.AreEqual((4, 104, 49, 48), (plan.OrdersPerBeacon, plan.FirstSlotMs, plan.Count, plan.SlotMs));
        Assert.AreEqual((104 + (3 * 48), (2500 + (7 * 48) + (98 * 52) + 18) % 251), (plan.PacketAtMs(3), plan.Check));
        for (uint period = 0xFF00; period < 0x10100; period++)
        {
            uint x = (4094 << 16) | (period & 0xFFFF);
            x = (x ^ (x >> 16)) * 0x45D9F3B;
            x = (x ^ (x >> 16)) * 0x45D9F3B;
            Assert.AreEqual(52 * (int)((x ^ (x >> 16)) & 1), plan.BeaconAtMs(4094, period));
        }
    }
}
