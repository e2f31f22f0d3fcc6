using System.Text;
using System.Text.Json;
using NanoMpa.Bench.Hil;
using NanoMpa.Bench.Recordings;
using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Tests.Hil;

[TestClass]
public sealed class RecordingTests : IDisposable
{
    private static readonly string SamplePath = Repository.Sample("recording-1.txt");

    private readonly Scratch _scratch = new();
    private readonly Rig _rig = new() { MaxReboots = 1 };

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void The_recording_of_the_first_release_decodes_and_replays()
    {
        JsonElement[] frames = [.. Tool.Json("decode", SamplePath).GetProperty("frames").EnumerateArray()];
        JsonElement replay = Tool.Json("replay", SamplePath);

        CollectionAssert.AreEqual(
            new[] { "probe", "hello", "counters_query", "counters", "configure", "report", "pilots", "report" },
            frames.Take(8).Select(frame => frame.GetProperty("type").GetString()).ToArray());
        Assert.AreEqual("received", frames[7].GetProperty("direction").GetString());

        // A target of -4 dB over noise of -96 dBm and another mobile at -98.5 dBm, through a gain of -98.5 dB.
        double byHandDbm = -4 + (10 * Math.Log10(Math.Pow(10, -9.6) + Math.Pow(10, -9.85))) + 98.5;
        Assert.AreEqual(byHandDbm, frames[7].GetProperty("fields").GetProperty("power_dbm").GetDouble(), 0.015);
        Assert.IsTrue(replay.GetProperty("passed").GetBoolean());
        Assert.IsGreaterThan(25, replay.GetProperty("devices")[0].GetProperty("shadow").GetProperty("compared").GetInt32());
    }

    [TestMethod]
    public void A_replay_finds_what_the_run_found_through_loss_and_reboots_and_names_the_line()
    {
        var good = new BenchBoard(_rig, Role.Base) { Noise = new Noise(1) };
        var wrong = new BenchBoard(_rig) { Noise = new Noise(2) };
        good.BeforeFrame = frames => good.Says = frames == 50 ? Reboot(good) : good.Says;
        wrong.Says = frame => frame.Round == 1030 ? BenchBoard.Edit(frame, report => report.PowerMdbm -= 10) : frame;
        BenchResult result = _rig.Run(good, wrong);
        string path = _scratch.Write("bench.txt", _rig.Recorded());

        Tool replay = Tool.Run("replay", path);

        Assert.AreEqual(1, replay.Status);
        Assert.Contains(result.Named(Check.Reference).Detail, replay.Output);
        Assert.Contains(result.Named(Check.Reference, slot: 1).Detail, replay.Output);
        Assert.Contains("first in round 1030", replay.Output);
        Replay second = Replay.Of(Open(_rig.Recorded()))[1];
        Entry named = Entry.Parse(File.ReadLines(path).ElementAt((int)second.Line - 1));
        Assert.AreEqual(second.ReferenceModel.First.TimeUs, named.TimeUs);

        static Func<WireFrame, WireFrame> Reboot(BenchBoard board)
        {
            board.Reboot();
            return frame => frame.Type == FrameType.Hello && board.Controller.Counters[(int)Counter.Frames] == 0 ? null : frame;
        }
    }

    [TestMethod]
    public void Every_byte_is_kept_with_its_direction_even_those_of_no_frame()
    {
        List<byte> written = [];
        _rig.Run(new ScriptedPort(_rig, bytes =>
        {
            written.AddRange(bytes);
            return [0, 10, 13, 255];
        }));

        Entry[] entries = [.. Open(_rig.Recorded()).Entries().Select(each => each.Entry)];

        CollectionAssert.AreEqual(
            written, entries.Where(each => each.Kind == EntryKind.Sent).SelectMany(each => each.Bytes).ToList());
        Assert.AreEqual("0.001000 1 < 000A0DFF", entries.First(each => each.Kind == EntryKind.Received).ToString());
    }

    [TestMethod]
    public void A_recording_cut_at_any_byte_is_read_up_to_the_cut()
    {
        byte[] whole = File.ReadAllBytes(SamplePath);
        for (int length = "nanompa-recording 1".Length; length < 900; length++)
        {
            // A power cut leaves zeros where a crash leaves nothing.
            Recording cut = Recording.Open((byte[])[.. whole[..length], .. new byte[length % 2 * 100]], "cut");

            Assert.IsGreaterThanOrEqualTo(whole.AsSpan(0, length).Count((byte)'\n') - 1, cut.Entries().Count());
            Assert.IsTrue(Replay.Of(cut).All(port => port.ReferenceModel.First is null));
        }
    }

    [TestMethod]
    [DataRow("nanompa-recording 2\n", "line 1: this recording has version 2")]
    [DataRow("nanompa-recording\n", "line 1: a recording starts with")]
    [DataRow("nanompa-recording 1\n0.1 1 > A5F\n0.2 1 < A5\n", "line 2: the bytes must be pairs")]
    [DataRow("nanompa-recording 1\n0.1 1 A50E\n", "line 2: the direction")]
    [DataRow("nanompa-recording 1\n\n0,1 1 > A5\n", "line 3: a line needs a time")]
    [DataRow("nanompa-recording 1\n2 1 > A5\n1 1 < A5\n", "line 3: the time runs backwards")]
    [DataRow("nanompa-recording 1\n0.1 1 > A5\n", "nothing to compare")]
    [DataRow("A5 0E F1\n", "not a recording")]
    [DataRow("", "not a recording")]
    public void A_file_that_cannot_be_replayed_is_refused_with_the_place(string text, string message) =>
        Assert.Contains(message, Tool.Refusal("replay", _scratch.Write("bad.txt", text)));

    [TestMethod]
    [DataRow("utf-8")]
    [DataRow("utf-16")]
    public void An_editor_may_add_comments_and_a_later_release_new_kinds_of_line(string encoding)
    {
        string edited = "# Bench 3\r\n" + File.ReadAllText(SamplePath).ReplaceLineEndings("\r\n") + "99 1 temperature 41\r\n";
        File.WriteAllText(_scratch.PathOf("edited.txt"), edited, Encoding.GetEncoding(encoding));

        Assert.AreEqual(Tool.Run("replay", SamplePath), Tool.Run("replay", _scratch.PathOf("edited.txt")));
    }

    [TestMethod]
    public void A_new_recording_sets_the_last_aside_is_readable_while_open_and_replaces_no_other_file()
    {
        new Recorder(_scratch.Folder).Dispose();
        using (var recorder = new Recorder(_scratch.Folder))
        {
            HilSession.Run([new BenchBoard(_rig)], Rig.Cells(2), new RunOptions(), _rig.Options with { Record = recorder.Write });
            Assert.IsTrue(Tool.Json("replay", _scratch.PathOf(Recorder.FileName)).GetProperty("passed").GetBoolean());
        }

        Assert.AreEqual("nanompa-recording 1\n", File.ReadAllText(_scratch.PathOf(Recorder.FormerFileName)));
        _scratch.Write(Recorder.FormerFileName, "my notes");
        Assert.Contains("is in the way", Assert.Throws<InputException>(() => new Recorder(_scratch.Folder)).Message);
    }

    [TestMethod]
    public void A_recording_that_still_runs_is_not_set_aside()
    {
        using var running = new Recorder(_scratch.Folder);

        Assert.Contains("used by another process", Assert.Throws<InputException>(() => new Recorder(_scratch.Folder)).Message);
        Assert.AreEqual(_scratch.PathOf(Recorder.FileName), Directory.GetFiles(_scratch.Folder).Single());
    }

    internal static Recording Open(string text) => Recording.Open(Encoding.UTF8.GetBytes(text), "bench");
}
