namespace NanoMpa.Bench.Hil;

/// <summary>One port of the bench, with its device and the results of its checks.</summary>
internal sealed class TestSlot(HostLink link, Selection selection)
{
    private readonly Dictionary<string, Check> _checks = [];

    public HostLink Link => link;

    public string Port => link.Port.Name;

    /// <summary>Null until the handshake has succeeded.</summary>
    public Device? Device { get; set; }

    public DeviceEndpoint? Endpoint { get; set; }

    /// <summary>The name of the mobile or base that it plays.</summary>
    public string? Plays { get; set; }

    public bool IsLost { get; private set; }

    /// <summary>Every check, in order, once <see cref="Close"/> has been called.</summary>
    public IEnumerable<Check> Checks => Names.Select(name => _checks[name]);

    public string Title => Plays is null ? Port : $"{Port}, as {(Device!.Identity.IsBase ? "base" : "mobile")} {Plays}";

    /// <summary>What went wrong on the link, each with its key in JSON and its name on the screen.</summary>
    public (string Key, string Noun, long Count)[] Faults =>
    [
        ("resends", "resend", link.Retries),
        ("bad_crc", "bad CRC", link.Incoming.BadCrc),
        ("skipped_bytes", "stray byte", link.Incoming.SkippedBytes),
        ("reboots", "reboot", Device?.Reboots ?? 0),
        ("returns", "return", Device?.Reconnects ?? 0),
        ("restarted_calls", "restarted call", Endpoint?.Restarts ?? 0),
    ];

    private IEnumerable<string> Names => Check.Names
        .Concat(link.Key is null ? [] : [Check.Key])
        .Concat(Device is null ? [] : RuleBook.For(Device.Identity.Hello.Role).Select(rule => rule.Name));

    public void Add(Check check)
    {
        if (selection.Includes(check.Name))
        {
            _checks[check.Name] = check;
        }
    }

    /// <summary>Runs those that are selected, for as long as the device stays.</summary>
    public void Run(Func<IEnumerable<Trial>> trials)
    {
        try
        {
            foreach (Trial trial in IsLost ? [] : trials().Where(each => selection.Includes(each.Name)))
            {
                Add(trial.Run(link));
            }
        }
        catch (DeviceLostException error)
        {
            MarkLost(error.Message);
        }
    }

    public void MarkLost(string cause)
    {
        // On the air, two boards that answer together look like one that is faulty.
        cause += link.HasModem && Device is not null ? $" Check too that only one board is {Device.Identity.Name}." : "";
        IsLost = true;
        Add(new Check(Device is null ? Check.Handshake : Check.Link, Outcome.Failed, cause));
    }

    /// <summary>Turns the transmitter off, and adds the checks that span the whole test.</summary>
    /// <param name="whyUnfinished">The reason given for each check that did not run.</param>
    public void Close(string whyUnfinished)
    {
        if (Device is Device device)
        {
            bool isOff = device.TurnOff(isQuick: IsLost || link.Stop.IsCancellationRequested);
            _checks.TryAdd(Check.Link, isOff
                ? new Check(Check.Link, Outcome.Passed, LinkInWords())
                : new Check(Check.Link, Outcome.Failed, "the device did not confirm that its transmitter is off."
                    + (link.Line.IsLossy ? $" Besides, {link.Line.Damage(device.LatestCounters)}" : "")));
            if (link.ReferenceModel.Compared > 0)
            {
                Add(ReferenceCheck());
            }
        }

        foreach (string name in Names)
        {
            string why = !selection.Includes(name) ? Selection.LeftOut
                : !IsLost ? whyUnfinished
                : Device is null ? "no device" : "the link failed first";
            _checks.TryAdd(name, new Check(name, Outcome.Skipped, why));
        }
    }

    private Check ReferenceCheck() => link.ReferenceModel is { First: Mismatch first } reference
        ? new Check(Check.Reference, Outcome.Failed, reference.Summary, first.Evidence)
        : new Check(Check.Reference, Outcome.Passed, link.ReferenceModel.Summary);

    private string LinkInWords()
    {
        Latency latency = link.Latency;
        return $"latency {latency.WithinMs(0.5):0.##} ms (99% within {latency.WithinMs(0.99):0.##}, "
            + $"worst {latency.WithinMs(1):0.##}); "
            + $"{link.FramesSent:N0} frames sent, {link.Incoming.Frames:N0} received"
            + string.Concat(Faults.Where(each => each.Count > 0).Select(each => $", {Count.Of(each.Count, each.Noun)}"))
            + (link.Line.IsLossy ? ". The line loses frames, so the device's counts of them were not compared" : "");
    }
}
