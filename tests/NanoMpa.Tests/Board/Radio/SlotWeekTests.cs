using NanoMpa.Bench.Boards;
using NanoMpa.Bench.Radio;
using NanoMpa.Bench.Sites;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Sim.Scenarios;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Tests.Radio;

/// <summary>Whole boards in slots through restarts and fades. NANOMPA_RADIO_HOURS=168 makes it a week.</summary>
[TestClass]
public sealed class SlotWeekTests(TestContext context)
{
    private const int FrameMs = 5000;
    private const int UpsetFrames = 40;
    private const int CalmFrames = 80;

    private const string Site = """
        [grid]
        columns = 3
        rows = 1
        spacing_m = 300
        mobiles = 12
        [channel]
        exponent = 3.5
        loss_at_1m_db = 31.5
        [defaults]
        noise_dbm = -111
        max_dbm = 14
        [run]
        round_ms = 60000
        [radio]
        access = "slots"
        every_s = 5
        duty_percent = 1
        fading_db = 2.5
        """;

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void No_limit_is_broken_no_slot_is_kept_for_the_absent_and_nobody_is_left_out(bool isKeyed)
    {
        int hours = int.TryParse(Environment.GetEnvironmentVariable("NANOMPA_RADIO_HOURS"), out int given) ? given : 2;
        using SlotSite site = NewSite(isKeyed, hours * 3_600_000L);
        var random = new SeededRandom(5, 0);
        double[] fadesDb = new double[site.Boards.Length];
        Array.ForEach(site.Boards, board => board.Radio.FeedLossDb = () => fadesDb[board.Radio.Index]);
        void Run(int frames) => site.Run(CancellationToken.None, site.Air.NowMs + (frames * FrameMs));
        int restarts = 0;

        while (site.Air.NowMs + ((UpsetFrames + CalmFrames) * FrameMs) <= site.Trial.LengthMs)
        {
            // The first sensor and the last base never restart, so that their counters wrap.
            for (int frame = 0; frame < UpsetFrames; frame += 4, restarts++)
            {
                site.Switch(1 + random.Below(site.Boards.Length - 2), isOn: random.Chance(0.7));
                fadesDb[random.Below(fadesDb.Length)] = 40 * random.Uniform();
                Run(4);
            }

            Array.Clear(fadesDb);
            int[] dead = [.. Enumerable.Range(site.Sensors, site.Ports.Length).Where(n => !site.Boards[n].IsRunning)];
            Array.ForEach(dead, n => site.Switch(n, isOn: true));
            Run(CalmFrames - 20);
            long[] before = [.. site.Tally.Delivered];
            Run(20);
            AssertSettled(site, before);
        }

        context.WriteLine($"{hours} h, {restarts} boards switched, peak duty {site.Log.Uses.Max(use => use.PeakDuty):P2}.");
        Assert.AreEqual(14, site.Log.Uses.Max(use => use.PeakDbm));
        Assert.IsInRange(0.004, 0.01, site.Log.Uses.Max(use => use.PeakDuty));
        Assert.IsEmpty(site.Boards.SelectMany(board => ((VirtualSx1262)board.Radio).Refusals));
    }

    [TestMethod]
    public void Deaf_sensors_are_calibrated_between_their_slots_and_lose_no_reading()
    {
        using SlotSite site = NewSmallSite();
        Assert.AreEqual(80, Deliveries(site, frames: 20));

        // Deaf again at each frame, so that they are calibrated several times before they would give up their slots.
        long delivered = 0;
        for (int frame = 0; frame < 12; frame++)
        {
            Array.ForEach(site.Boards[..site.Sensors], board => ((VirtualSx1262)board.Radio).IsDeaf = true);
            delivered += Deliveries(site, frames: 1);
        }

        Assert.AreEqual(4 * 42, delivered + Deliveries(site, frames: 30));
    }

    [TestMethod]
    public void A_deaf_base_loses_at_most_four_frames_and_a_sensor_that_went_deaf_with_no_base_finds_one()
    {
        using SlotSite site = NewSmallSite();
        ((VirtualSx1262)site.Boards[^1].Radio).IsDeaf = true;
        Assert.IsInRange(4 * 16, 4 * 18, Deliveries(site, frames: 20));

        site.Switch(site.Sensors, isOn: false);
        Deliveries(site, frames: 30);
        Array.ForEach(site.Boards[..site.Sensors], board => ((VirtualSx1262)board.Radio).IsDeaf = true);
        site.Switch(site.Sensors, isOn: true);
        Deliveries(site, frames: 30);

        Assert.AreEqual(40, Deliveries(site, frames: 10));
        Assert.AreEqual(0, site.Boards.Sum(board => board.Station.Loop.Faults));
    }

    private static long Deliveries(SlotSite site, int frames)
    {
        long before = site.Tally.Delivered.Sum();
        site.Run(CancellationToken.None, site.Air.NowMs + (frames * FrameMs));
        return site.Tally.Delivered.Sum() - before;
    }

    // Four sensors that have settled at one base, with no fading.
    private static SlotSite NewSmallSite()
    {
        string text = Site.Replace("columns = 3", "columns = 1").Replace("mobiles = 12", "mobiles = 4").Replace("= 2.5", "= 0");
        SlotSite site = NewSite(isKeyed: false, 3_600_000, text);
        Deliveries(site, frames: 20);
        return site;
    }

    private static void AssertSettled(SlotSite site, long[] before)
    {
        int[] owners = [.. Enumerable.Range(site.Sensors, site.Ports.Length)
            .SelectMany(n => ((SlotBase)site.ControllerOf(n)).Scheduler.Table.Owners).Select(Math.Abs)];
        foreach ((int n, RadioBoard board) in site.Boards.Index().Take(site.Sensors))
        {
            string where = $"Sensor {n} at {site.Air.NowMs / 1000} s.";
            Assert.AreEqual(board.IsRunning, owners.Contains(board.Settings.Address), where);
            Assert.AreEqual(board.IsRunning, site.Tally.Delivered[n] - before[n] >= 10, where);
        }

        Assert.IsNull(site.Boards.Select(board => board.Station.Loop.LastFault).OfType<Exception>().FirstOrDefault());
    }

    private static SlotSite NewSite(bool isKeyed, long lengthMs, string text = Site)
    {
        Scenario scenario = ScenarioReader.Read(text, "week.toml");
        BoardSettings NewSettings(int _)
        {
            BoardSettings settings = BoardSettings.For(Modems.Sx1262);
            scenario.Radio.ApplyTo(settings.Radio);
            settings.Key = isKeyed ? BoardPair.NewKey() : null;
            return settings;
        }

        return new SlotSite(new Trial(new BoardPlan(scenario.Build(), NewSettings, scenario.Radio), scenario.Run, lengthMs));
    }
}
