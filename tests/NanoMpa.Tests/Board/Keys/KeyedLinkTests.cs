using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Tests.Board;

/// <summary>A handset's keyed link on a wire, with a timeout of 3 s. The test makes the other side's seals by hand.</summary>
[TestClass]
public sealed class KeyedLinkTests
{
    private const long First = long.MaxValue;
    private const int FromBase = 0x20;

    private readonly FakePort _port = new();
    private readonly KeyedLink _link;
    private int _nowMs = int.MaxValue - 1000;

    public KeyedLinkTests()
    {
        _link = new KeyedLink(new TransparentLink(_port), BoardPair.NewKey(), Role.Handset, First, timeoutMs: 3000, hailMs: 100);
        _link.Send([], 0, _nowMs);
    }

    [TestMethod]
    public void The_worked_seals_of_the_protocol_are_what_a_link_sends_and_takes()
    {
        string[] page = File.ReadAllLines(Repository.PathOf("docs/reference/protocol/key.md"));
        byte[] Worked(char mark) =>
            Convert.FromHexString(page.Single(line => line.StartsWith($"{mark} 5A"))[1..].Replace(" ", ""));

        CollectionAssert.AreEqual(Worked('<'), _port.Written.Single());
        Assert.AreEqual("A50EF10101000000FFFF000081BD", Convert.ToHexString(Give(Worked('>'))));
    }

    [TestMethod]
    public void A_seal_with_any_bit_changed_is_dropped()
    {
        byte[] seal = Sealed(stamp: 5, First);
        for (int bit = 0; bit < 8 * seal.Length; bit++)
        {
            Assert.IsEmpty(Give([.. seal.Select((value, i) => (byte)(i == bit / 8 ? value ^ (1 << (bit % 8)) : value))]));
        }

        Assert.HasCount(1, Give([.. new byte[Frame.MaxLength], .. seal]));
    }

    [TestMethod]
    public void A_sender_is_obeyed_only_after_it_has_echoed_a_recent_stamp_and_only_in_order()
    {
        Assert.IsEmpty(Give(Sealed(stamp: 1, First - 1)));
        Assert.IsEmpty(Give(Sealed(stamp: 2, unchecked(First + 1))));
        Assert.IsEmpty(Give(Sealed(stamp: 3, First, kind: 0x11)), "Its own role.");
        Assert.HasCount(1, Give(Sealed(stamp: 4, First)));
        Assert.HasCount(1, Give(Sealed(stamp: 9, echo: 0)));
        Assert.IsEmpty(Give(Sealed(stamp: 9, First)));
        Assert.IsEmpty(Give(Sealed(stamp: 8, First)));
        Assert.IsEmpty(Give(Sealed(stamp: 1L << 40, echo: 0)), "Another sender.");
    }

    [TestMethod]
    [DataRow(10)]
    [DataRow(1499)]
    [DataRow(1600)]
    [DataRow(3000)]
    public void A_seal_never_proves_its_sender_twice_however_the_link_is_polled(int everyMs)
    {
        byte[] proof = Sealed(stamp: 4, First);
        Assert.HasCount(1, Give(proof));
        for (int ms = 0; ms < 10_000; ms += everyMs)
        {
            _nowMs += everyMs;
            Assert.IsEmpty(Give(proof));
        }

        Assert.IsEmpty(Give(Sealed(stamp: 5, echo: 0)), "After a silence it must prove itself again.");
    }

    [TestMethod]
    public void A_crowd_of_recorded_senders_cannot_push_out_a_proven_one()
    {
        byte[] proof = Sealed(stamp: 4, First);
        Give(proof);
        for (long sender = 1; sender < 100; sender++)
        {
            Give(Sealed(sender << 40, echo: 0));
        }

        Assert.IsEmpty(Give(proof));
        Assert.HasCount(1, Give(Sealed(stamp: 5, echo: 0)));
    }

    [TestMethod]
    public void It_hails_by_its_own_timer_whatever_it_hears()
    {
        // It has hailed once, so the next is due in 100 to 200 ms.
        for (int ms = 0; ms < 100; ms++, _nowMs++)
        {
            Give(Sealed(stamp: ms, echo: 0));
            Assert.IsFalse(_link.IsHailDue(_nowMs));
        }

        Assert.IsTrue(_link.IsHailDue(_nowMs + 102));
        _link.Send([], 0, _nowMs);
        Assert.AreEqual((2, 99), (_port.Written.Count, BitConverter.ToInt64(_port.Written[1], Seal.EchoesAt)));
    }

    [TestMethod]
    public void A_sender_that_never_hears_us_does_not_take_all_the_echoes()
    {
        Give(Sealed(stamp: 4, First));
        for (int n = 0; n < 10; n++)
        {
            Give(Sealed((1L << 40) + n, echo: 0));
            _link.Send([], 0, _nowMs);
        }

        Assert.Contains(seal => BitConverter.ToInt64(seal, Seal.EchoesAt) == 4, _port.Written.TakeLast(2));
    }

    [TestMethod]
    public void A_long_frame_travels_in_two_seals_and_is_lost_whole()
    {
        Assert.IsEmpty(Give(Sealed(stamp: 1, First, FromBase | Seal.GoesOnFlag | 1, length: 92)));
        Assert.HasCount(120, Give(Sealed(stamp: 2, First, length: 28)));
        Assert.IsEmpty(Give(Sealed(stamp: 3, First, FromBase | Seal.GoesOnFlag | 1, length: 92)));
        Assert.HasCount(28, Give(Sealed(stamp: 5, First, length: 28)));

        _link.Send(new byte[120], 120, _nowMs);
        CollectionAssert.AreEqual(new[] { 120, 56 }, _port.Written[1..].ConvertAll(seal => seal.Length));
    }

    private static byte[] Sealed(long stamp, long echo, int kind = FromBase | 1, int length = 1)
    {
        var seal = new byte[Frame.MaxLength];
        Seal.WriteWord(seal, Seal.EchoesAt, echo);
        return seal[..Seal.Write(seal, new SipHash(BoardPair.NewKey()), kind, stamp, new byte[length], length)];
    }

    private byte[] Give(byte[] bytes)
    {
        var buffer = new byte[Frame.MaxLength];
        _port.Give(bytes);
        return buffer[.._link.Read(buffer, _nowMs)];
    }
}
