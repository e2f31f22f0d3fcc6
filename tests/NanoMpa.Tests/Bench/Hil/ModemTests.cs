using NanoMpa.Bench.Hil;
using NanoMpa.Bench.Radio;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Sim.Emulation;
using NanoMpa.Tests.Radio;

namespace NanoMpa.Tests.Hil;

/// <summary>A whole board as it is flashed, reached through two virtual RYLR998s.</summary>
[TestClass]
public sealed class ModemTests
{
    private readonly Rig _rig = new();
    private readonly Air _air = new((_, _) => -50);

    private BenchOptions Options => _rig.Options with { Radio = new RadioSettings() };

    [TestMethod]
    [DataRow(Role.Handset)]
    [DataRow(Role.Base)]
    public void A_board_passes_over_the_air_within_the_duty_cycle_and_its_recording_replays(object role)
    {
        using var board = new RadioBoard(_air, (Role)role, new BoardSettings { Address = 5 }, new SeededRandom(1, 0));
        var port = new ModemPort(_rig, _air, board);
        double hostAirMs = 0;
        _air.Carried += burst => hostAirMs += burst.Sender == port.Modem ? burst.EndMs - burst.StartMs : 0;

        BenchResult result = HilSession.Run([port], Rig.Cells(4), new RunOptions { Rounds = 30 }, Options).PassesAll();

        Assert.IsFalse(board.Station.Loop.IsOnAir);
        Assert.IsInRange(0.01, 0.1, hostAirMs / _rig.NowMs);
        Assert.Contains($"modem> {Convert.ToHexString("AT+SEND="u8)}", _rig.Recorded());
        ReferenceModel replayed = Replay.Of(RecordingTests.Open(_rig.Recorded())).Single().ReferenceModel;
        Assert.AreEqual((result.Slots[0].Link.ReferenceModel.Compared, 0), (replayed.Compared, replayed.Mismatches));
    }

    [TestMethod]
    [DataRow(Role.Handset)]
    [DataRow(Role.Base)]
    public void A_network_too_large_to_settle_over_the_air_is_still_done_within_a_minute(object role)
    {
        using var board = new RadioBoard(_air, (Role)role, new BoardSettings(), new SeededRandom(3, 0));

        BenchResult result =
            HilSession.Run([new ModemPort(_rig, _air, board)], Rig.Cells(40), new RunOptions { Mode = Mode.Ampa }, Options);

        Assert.IsTrue(result.HasPassed, result.Told());
        Assert.Contains("cut short", _rig.Notes.Single());
        Assert.IsLessThan(60_000, _rig.NowMs);
    }

    [TestMethod]
    public void A_keyed_board_passes_over_the_air_although_its_longest_frames_need_two_packets()
    {
        _rig.Key = Portable.BoardPair.NewKey();
        using var board = new RadioBoard(_air, Role.Handset, new BoardSettings { Key = _rig.Key }, new SeededRandom(1, 0));
        var network =
            new Network([new("a")], [.. Enumerable.Range(1, 12).Select(k => new BaseStation($"{k}"))], (_, k) => -70 - k);

        HilSession.Run([new ModemPort(_rig, _air, board)], network, new RunOptions { Rounds = 10 }, Options).PassesAll();
    }

    [TestMethod]
    public void The_hosts_modem_may_reset_in_the_middle()
    {
        using var board = new RadioBoard(_air, Role.Handset, new BoardSettings(), new SeededRandom(2, 0));
        var port = new ModemPort(_rig, _air, board) { ResetsAtMs = 6000 };

        HilSession.Run([port], Rig.Cells(4), new RunOptions(), Options).PassesAll();

        Assert.AreEqual(0, port.Modem.PowerDbm);
    }

    [TestMethod]
    public void A_missing_modem_is_told_from_a_board_on_another_frequency()
    {
        using var board = new RadioBoard(
            _air, Role.Handset, new BoardSettings { Radio = { FrequencyHz = 868_000_000 } }, new SeededRandom(1, 0));

        BenchResult result =
            HilSession.Run([new ModemPort(_rig, _air, board), new ScriptedPort(_rig)], Rig.Cells(), new RunOptions(), Options);

        Assert.Contains("the modem works, but no device answered", result.Named(Check.Handshake).Detail);
        Assert.Contains("The modem does not answer", result.Named(Check.Handshake, slot: 1).Detail);
        Assert.IsLessThan(30_000, _rig.NowMs);
    }

    [TestMethod]
    [DataRow(0, "two boards answer as handset 5 of network 1")]
    [DataRow(4, "only one board is handset 5 of network 1")]
    [DataRow(10, "only one board is handset 5 of network 1")]
    public void Two_boards_with_one_address_are_named_whether_their_answers_come_in_turn_or_collide(int seed, string told)
    {
        var random = new SeededRandom(seed, 0);
        using RadioBoard one = NewBoard(), other = NewBoard();
        RadioBoard NewBoard() => new(_air, Role.Handset, new BoardSettings { Address = 5 }, random);

        Assert.Contains(told, HilSession.Run([new ModemPort(_rig, _air, one, other)], Rig.Cells(4), new(), Options).Told());
    }

    private sealed class ModemPort(Rig rig, Air air, params RadioBoard[] boards) : ScriptedPort(rig)
    {
        public VirtualModem Modem { get; } = air.AddModem();

        public long ResetsAtMs { get; init; } = -1;

        protected override void Send(byte[] bytes, int count) => Modem.Write(bytes, count);

        protected override int Receive(byte[] buffer, int waitMs)
        {
            int count;
            for (int ms = 0; (count = Modem.Read(buffer)) == 0 && ms < waitMs; ms++)
            {
                Rig.NowMs++;
                RadioBoard.Run(air, boards, 1);
                if (air.NowMs == ResetsAtMs)
                {
                    Modem.Reset();
                }
            }

            return count;
        }
    }
}
