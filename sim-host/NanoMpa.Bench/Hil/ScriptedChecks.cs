using NanoMpa.Bench.Recordings;
using NanoMpa.Board;

namespace NanoMpa.Bench.Hil;

/// <summary>The checks that take one device through a fixed script, outside any network.</summary>
/// <remarks>
/// Each check starts a new call. Its expected answers are worked out here, for the device's range and step, and not by the
/// reference model. So these checks also find a fault that the desktop controller shares.
/// </remarks>
internal abstract class ScriptedChecks(Device device)
{
    private const int MaxTries = 3;

    private bool _hasTimedOut;

    // After this time, a frame of the present try may have come so late that the fail-safe acted first.
    private long _safeUntilUs;

    protected Device Device => device;

    protected Hello Hello => device.Identity.Hello;

    /// <summary>Which try of the present check this is, from 1.</summary>
    protected int Try { get; private set; }

    public static ScriptedChecks For(Device device) =>
        device.Identity.IsBase ? new BaseChecks(device) : new HandsetChecks(device);

    public IEnumerable<Trial> Trials()
    {
        Trial[] trials =
        [
            Tried(Check.Ceiling, Ceiling), Tried(Check.Handoff, Handoff), Tried(Check.FailSafe, FailSafe),
            Tried(Check.Recovery, Recovery), Tried(Check.Junk, Junk), Tried(Check.Repeats, Repeats),
            Tried(Check.Foreign, Foreign),
        ];
        return device.Link.Key is null ? trials : trials.Append(Tried(Check.Key, Key));
    }

    protected static string Dbm(int mdbm) => Words.Dbm(Db.FromMdb(mdbm));

    /// <summary>Configures the device afresh.</summary>
    protected abstract void Start();

    /// <summary>Gives test input 0 or 1. The two have different correct answers.</summary>
    protected abstract WireFrame Input(int which);

    protected abstract bool IsAnswerTo(int which, WireFrame answer);

    protected abstract string DriveToCeiling();

    protected abstract string Handoff();

    /// <summary>Sends nothing to a device that is on air, and requires its fail-safe to turn it off.</summary>
    protected abstract string ForceTimeout();

    /// <summary>Prepares the device for its first round after a link timeout.</summary>
    protected virtual void Resume()
    {
    }

    protected void Require(bool isTrue, string failure, WireFrame? answer = null)
    {
        if (isTrue)
        {
            return;
        }

        if (Try < MaxTries)
        {
            device.Line.Excuse(isDoubtful: device.Link.NowUs >= _safeUntilUs, device.LatestCounters);
        }

        string doubt = device.Line.IsLossy ? $", but {device.Line.Damage(device.LatestCounters)}" : "";
        throw new VerdictException(Outcome.Failed, failure + doubt, answer is null ? "" : $"device:  {answer}");
    }

    protected void Play(int which, string when)
    {
        WireFrame answer = device.SendRound(Input(which));
        Require(IsAnswerTo(which, answer), $"it gave a wrong answer {when}", answer);
    }

    protected WireFrame Begin()
    {
        Start();
        return device.SendRound(Input(0));
    }

    private Trial Tried(string name, Func<string> script)
    {
        string Attempt(int tries)
        {
            (Try, _safeUntilUs) = (tries, device.Link.NowUs + ReferenceModel.SafeUs(Hello.LinkTimeoutMs));
            return script();
        }

        Exception GiveUp(string upset)
        {
            _hasTimedOut = false;
            return new VerdictException(Outcome.Failed, $"in {MaxTries} tries of this check, {upset}");
        }

        return new Trial(name, () => Trial.Retry(MaxTries, Attempt, GiveUp));
    }

    private string Ceiling()
    {
        string detail = DriveToCeiling();
        int highestMdbm = device.HighestMdbm;
        Require(highestMdbm <= Hello.MaxMdbm, $"it reported {Dbm(highestMdbm)}, over its ceiling of {Dbm(Hello.MaxMdbm)}");
        return detail;
    }

    private string FailSafe()
    {
        _hasTimedOut = true;
        return ForceTimeout();
    }

    private string Recovery()
    {
        // The fail-safe check normally leaves the link timed out, which saves a second wait for a base's long timeout.
        if (!_hasTimedOut || Try > 1)
        {
            ForceTimeout();
        }

        Resume();
        Play(1, "to the first round after a silence");
        return "back on air in the first round after the silence";
    }

    private string Junk()
    {
        var random = new SeededRandom(1, 0);
        byte[] noise =
            [.. Enumerable.Range(0, Frame.MaxLength).Select(n => (byte)(n % 16 == 0 ? Frame.Sync : random.Below(256)))];
        Begin();
        byte[] whole = device.Addressed(Input(1), rounds: 1).Bytes;
        byte[] damaged = [.. whole[..^2], (byte)~whole[^2], (byte)~whole[^1]];
        byte[] half = whole[..(whole.Length / 2)];
        SendIgnored("junk", [noise, damaged, half], (Counter.BadCrc, 1), (Counter.SkippedBytes, noise.Length));
        Play(1, "after junk");
        return "noise, a bad CRC and half a frame were counted and passed over";
    }

    private string Repeats()
    {
        WireFrame first = Begin();
        WireFrame again = device.SendInRound(Input(0));
        Require(again.IsSameAs(first), "a repeated frame drew another answer", again);
        again = device.SendInRound(Input(1));
        Require(again.IsSameAs(first), "it acted twice in one round", again);
        SendIgnored("an old round", [device.Addressed(Input(1), rounds: -1).Bytes], (Counter.OldRounds, 1));
        Play(1, "after an old round");
        return "a repeat drew the same answer, and an old round none";
    }

    private string Foreign()
    {
        Identity own = device.Identity;
        Begin();
        WireFrame next = device.Addressed(Input(1), rounds: 1);
        SendIgnored("another network's frame", [next.With(network: (own.Network % 255) + 1).Bytes], (Counter.Foreign, 1));
        SendIgnored("another device's frame", [next.With(destination: own.Address ^ 1).Bytes], (Counter.Foreign, 1));
        SendIgnored(
            "a later protocol's frames",
            [next.With(version: Frame.Version + 1).Bytes, next.With(type: (FrameType)byte.MaxValue).Bytes],
            (Counter.OtherVersion, 1),
            (Counter.Ignored, 1));
        Play(1, "after foreign frames");
        return "frames of another network, address, version and type were ignored";
    }

    private string Key()
    {
        Begin();
        (string What, Func<byte[]> Bytes)[] forgeries =
        [
            ("a frame with no seal", Next),
            ("a seal made with another key", () => Sealed([.. device.Link.Key!.Select(value => (byte)~value)], laterBy: 1)),
            ("a seal from a sender that has not proven itself", () => Sealed(device.Link.Key!, laterBy: 1L << 40, echoes: 0)),
            ("a seal that was played again", () => device.Link.Carrier.LatestSeal),
        ];
        foreach ((string what, Func<byte[]> bytes) in forgeries)
        {
            // Only the queries may be counted, and the host may have had to send those more than once.
            int before = device.Counters().Count(Counter.Frames);
            long sent = device.Link.FramesSent - (device.Link.MayHaveLateAnswers ? Line.FewSends : 0);
            device.Link.SendUnsealed(bytes());
            WireFrame after = device.Counters();
            Require(
                after.Round == device.Round && after.Count(Counter.Frames) - before <= device.Link.FramesSent - sent,
                $"it took {what}");
            Play(0, $"after {what}");
        }

        return "frames with no seal or another key, and recorded ones, were dropped";

        byte[] Next() => device.Addressed(Input(1), rounds: 1).Bytes;

        // As the host's latest seal, but with the next order in it.
        byte[] Sealed(byte[] key, long laterBy, int echoes = 1)
        {
            byte[] seal = [.. device.Link.Carrier.LatestSeal, .. new byte[Frame.MaxLength]];
            long stamp = BitConverter.ToInt64(seal, Seal.StampAt) + laterBy;
            return seal[..Seal.Write(seal, new SipHash(key), echoes, stamp, Next(), Next().Length)];
        }
    }

    // Sends bytes that the device must count but must not act on. They may be lost, so they go until they are counted.
    private void SendIgnored(string what, byte[][] chunks, params (Counter Counter, int Rise)[] counts)
    {
        WireFrame before = device.LatestCounters is var known && known.Round == device.Round ? known : device.Counters();
        for (int sends = 0; sends < device.Line.MaxSends; sends++)
        {
            // Just after it has transmitted, a radio passes on only the frames that are addressed to it, so wait a moment.
            device.Idle(device.Link.HasModem ? device.Link.ExchangeMs / 8 : 0);
            Array.ForEach(chunks, chunk => device.SendRaw(chunk));
            WireFrame after = device.Counters();
            Require(after.Round == device.Round, $"it acted on {what}");
            if (counts.All(each => after.RiseSince(before, each.Counter) >= each.Rise))
            {
                return;
            }
        }

        Require(false, $"it does not count {what}", device.LatestCounters);
    }
}
