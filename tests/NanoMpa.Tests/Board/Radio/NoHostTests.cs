using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Tests.Board;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Tests.Radio;

/// <summary>The control loop of whole boards with no host, in its hardest cases. A base's noise is -100 dBm.</summary>
[TestClass]
public sealed class NoHostTests(TestContext context)
{
    public static IEnumerable<object[]> Radios => [[Modems.Rylr998], [Modems.Sx1262]];

    public static IEnumerable<object[]> RadiosAndKeys =>
        Radios.SelectMany(radio => new[] { false, true }.Select(isKeyed => new[] { radio[0], isKeyed }));

    [TestMethod]
    [DynamicData(nameof(Radios))]
    public void At_a_high_target_the_power_comes_down_when_the_path_improves(object modem)
    {
        // The tenths of a dB decide how the readings and the steps round.
        double worstDb = 0;
        for (int tenths = 0; tenths < 10; tenths++)
        {
            using var network = new SmallNetwork(modem, targetDb: 9, [[-82 - (tenths / 10.0)]], seed: tenths);
            network.Run(120);
            Assert.AreEqual(HandsetState.Served, network.Handset().State);

            network.GainsDb[0][0] += 14;
            network.Run(30);

            // Alone, it needs the noise plus the target, less the gain.
            worstDb = Math.Max(worstDb, Math.Abs(-100 + 9 - network.GainsDb[0][0] - network.PowerDbm()));
        }

        context.WriteLine($"After 30 s: at most {worstDb:0.0} dB from the optimum.");
        Assert.IsLessThanOrEqualTo(2.5, worstDb);
    }

    [TestMethod]
    [DynamicData(nameof(Radios))]
    public void At_a_high_target_a_handset_does_not_go_back_and_forth_between_two_bases(object modem)
    {
        for (int n = 0; n < 20; n++)
        {
            using var network = new SmallNetwork(modem, targetDb: 9, [[-75 - (n / 20.0), -75.3 - (n % 4)]], seed: n);
            network.Run(240);

            Assert.IsLessThanOrEqualTo(1, network.Handset().Counters[(int)Counter.Handoffs], $"Layout {n}");
            Assert.AreEqual(-100 + 9 - network.GainsDb[0].Max(), network.PowerDbm(), 2.5, $"Layout {n}");
        }
    }

    [TestMethod]
    [DynamicData(nameof(RadiosAndKeys))]
    public void A_base_that_reboots_lifts_no_handset_by_more_than_3_dB(object modem, bool isKeyed)
    {
        double worstDb = 0;
        for (int seed = 1; seed <= FuzzLength.Or(4); seed++)
        {
            using var network = new SmallNetwork(
                modem, targetDb: -6, [[-85, -104], [-88, -104], [-84, -102], [-104, -86]], seed,
                isKeyed ? BoardPair.NewKey() : null);
            network.Run(150);
            double[] beforeDbm = [.. network.Handsets.Select((_, i) => network.PowerDbm(i))];
            network.Air.Carried += burst => worstDb = Math.Max(
                worstDb, burst.Sender.Index < 4 ? network.PowerDbm(burst.Sender.Index) - beforeDbm[burst.Sender.Index] : 0);

            network.Reboot(network.Bases[0], seconds: 3);
            network.Run(60);

            Assert.AreEqual((3, 1), (network.Base(0).AttachedCount, network.Base(1).AttachedCount));
        }

        context.WriteLine($"The most that a packet rose: {worstDb:0.0} dB.");
        Assert.IsLessThanOrEqualTo(3, worstDb);
    }

    [TestMethod]
    [DynamicData(nameof(RadiosAndKeys))]
    public void A_handset_that_reboots_is_not_taken_for_an_old_one(object modem, bool isKeyed)
    {
        using var network = new SmallNetwork(modem, targetDb: -6, [[-70]], key: isKeyed ? BoardPair.NewKey() : null);
        network.Run(120);

        network.Reboot(network.Handsets[0], seconds: 1);
        network.Run(30);

        Assert.AreEqual((HandsetState.Served, 0), (network.Handset().State, network.Base().Counters[(int)Counter.OldRounds]));
    }

    [TestMethod]
    [DynamicData(nameof(Radios))]
    public void Back_on_beacons_a_handset_has_its_own_settings(object modem)
    {
        using var network = new SmallNetwork(modem, targetDb: -6, [[-85]]);
        network.Run(60);
        double ownDbm = network.PowerDbm();
        byte[] configure = HostFrames.ConfigurePaper(round: 0);

        network.Handset().Receive(configure, 0, configure.Length);
        network.Run(90);

        Assert.AreEqual(1, network.Handset().Counters[(int)Counter.FailSafes]);
        Assert.AreEqual(ownDbm, network.PowerDbm());
    }

    [TestMethod]
    [DynamicData(nameof(Radios))]
    public void Two_boards_on_a_desk_are_served_at_the_lowest_power(object modem)
    {
        foreach ((double targetDb, double noiseDb) in new[] { (-13.0, 0.0), (-6, 1), (9, 0), (9, 1) })
        {
            // The same 26 dB for both radios.
            bool isChip = modem == Modems.Sx1262;
            using var network = new SmallNetwork(modem, targetDb, [[isChip ? -2.7 : -26]], rssiNoiseDb: noiseDb);
            network.Run(30);
            for (int second = 0; second < 120; second++)
            {
                network.Run(1);
                Assert.AreEqual(HandsetState.Served, network.Handset().State, $"{targetDb} dB, second {second}");
                Assert.AreEqual(isChip ? -9 : -32.8, network.Uses[0].Latest.PowerDbm, 0.001);
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Radios))]
    public void One_outlying_beacon_causes_no_handoff_and_no_step_in_the_power(object modem)
    {
        using var network = new SmallNetwork(modem, targetDb: -6, [[-85, -88, -95, -95, -95]]);
        network.Run(120);
        (int handoffs, double powerDbm) = (network.Handset().Counters[(int)Counter.Handoffs], network.PowerDbm());
        foreach ((int sender, double byDb) in new[] { (2, 12.0), (2, 24), (1, -12), (1, -24), (2, 40) })
        {
            long packets = network.Uses[sender].Packets;
            network.ExtraDb = (from, to) => from == sender && to == 0 && network.Uses[sender].Packets == packets ? byDb : 0;
            for (int second = 0; second < 30; second++)
            {
                network.Run(1);
                Assert.AreEqual((1, powerDbm), (network.Handset().BaseId, network.PowerDbm()), $"{byDb} dB from base {sender}");
            }
        }

        Assert.AreEqual(handoffs, network.Handset().Counters[(int)Counter.Handoffs]);
    }

    [TestMethod]
    [DynamicData(nameof(Radios))]
    public void A_handset_runs_one_round_a_period_however_many_bases_it_hears(object modem)
    {
        using var network = new SmallNetwork(modem, targetDb: -6, [[-85, -88, -95, -95, -95]]);

        network.Run(200 * network.Bases[0].Settings.PeriodMs / 1000.0);

        Assert.IsInRange(140, 200, network.Handset().Counters[(int)Counter.Rounds]);
    }

    [TestMethod]
    [DynamicData(nameof(Radios))]
    public void A_call_that_does_not_fit_is_kept_out_and_comes_in_when_the_other_has_gone(object modem)
    {
        using var network = new SmallNetwork(modem, targetDb: 3, [[-80], [-84]]);
        network.Handsets[1].SwitchOff();
        network.Run(60);
        network.Handsets[1].SwitchOn();
        int served = 0;
        for (int second = 0; second < 400; second++)
        {
            network.Run(1);
            served += network.Handset(0).State == HandsetState.Served ? 1 : 0;
        }

        Assert.AreEqual((400, HandsetState.Blocked), (served, network.Handset(1).State));
        network.Handsets[0].SwitchOff();
        network.Run(400);
        Assert.AreEqual(-100 + 3 + 84, network.PowerDbm(1), 1.5);
    }

    /// <summary>
    /// Each ten minutes begin with four in which boards reboot and paths fade, and must end with every call served.
    /// NANOMPA_RADIO_HOURS=168 makes it a week. Its first hour must meet that goal, and the rest what is recorded here.
    /// </summary>
    [TestMethod]
    [DynamicData(nameof(RadiosAndKeys))]
    public void Through_reboots_and_fades_no_limit_is_broken_and_no_call_stays_blocked(object modem, bool isKeyed)
    {
        int hours = int.Parse(Environment.GetEnvironmentVariable("NANOMPA_RADIO_HOURS") ?? "1", provider: null);
        using var network = new SmallNetwork(
            modem, targetDb: -6, [[-85, -104], [-88, -100], [-84, -90], [-104, -86]], key: isKeyed ? BoardPair.NewKey() : null,
            rssiNoiseDb: 1, change: settings => settings.MaxMdbm -= 3000);
        var random = new SeededRandom(1, 0);
        var fadesDb = new double[4];
        network.ExtraDb = (from, to) => Math.Min(from, to) < 4 ? -fadesDb[Math.Min(from, to)] : 0;
        (int reboots, int unserved) = (0, 0);
        for (int stretch = 0; stretch < 6 * hours; stretch++)
        {
            for (long untilMs = network.Air.NowMs + 240_000; network.Air.NowMs < untilMs; network.Run(random.Exponential(15)))
            {
                fadesDb[random.Below(4)] = random.Chance(0.5) ? 40 * random.Uniform() : 0;
                if (random.Chance(0.2))
                {
                    RadioBoard board = network.Boards[random.Below(6)];
                    network.Reboot(board, random.Chance(0.5) ? 0 : 40 * random.Uniform());
                    reboots++;

                    // Its clock wraps at some time in the next minutes, and so do its rounds and its counters.
                    board.Station.Controller.Round = 0xFFFF - random.Below(200);
                    Array.Fill(board.Station.Controller.Counters, int.MaxValue - random.Below(200));
                }
            }

            Array.Clear(fadesDb);
            network.Run(360);
            unserved += Enumerable.Range(0, 4).Count(i => network.Handset(i).State != HandsetState.Served);
            Assert.IsTrue(unserved == 0 || stretch >= 6, $"{unserved} calls were not served in the first hour.");
            Assert.AreEqual(0, network.Boards.Sum(board => board.Station.Loop.Faults));
        }

        int recordedUnserved = modem == Modems.Rylr998 && isKeyed ? 1 : 0;
        double overDb = network.Uses.Max(use => use.PeakDbm) - Db.FromMdb(network.Boards[0].Settings.MaxMdbm);
        context.WriteLine(
            $"{network.Air.NowMs / 3.6e6:0} h, {reboots} reboots, {network.Uses.Sum(use => use.Packets)} packets: "
            + $"{overDb:0.00} dB over the ceiling, peak duty {network.Uses.Max(use => use.PeakDuty):P2}, "
            + $"{unserved} of {4 * 6 * hours} calls not served. Goal: 0. Recorded for a week: {recordedUnserved}.");
        Assert.IsLessThanOrEqualTo(1e-9, overDb);
        Assert.IsLessThanOrEqualTo(0.1, network.Uses.Max(use => use.PeakDuty));
        Assert.IsLessThanOrEqualTo(recordedUnserved, unserved);
    }
}
