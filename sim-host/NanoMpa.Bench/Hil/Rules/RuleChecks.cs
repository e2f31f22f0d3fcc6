using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>Takes one device through the rule book. It makes sure of each failure, and shortens its input.</summary>
internal sealed class RuleChecks(Device device, BenchOptions options, int seed)
{
    private const int MaxTries = 5;
    private const int ShortTimeoutMs = 400;

    // Roughly, on average.
    private const int StepsPerRule = 70;

    // A check that takes more runs only if --only names it.
    private const int MaxSilenceMs = 30_000;
    private const int MaxSteps = 2000;

    // For each kind of random traffic, and for the shortening of all failures together.
    private const int RandomBudgetMs = 6000;
    private const int ShrinkBudgetMs = 12_000;

    private long _shrinkLeftUs = 1000L * ShrinkBudgetMs;

    private HostLink Link => device.Link;

    public IEnumerable<Trial> Trials()
    {
        Rule[] rules = [.. RuleBook.For(device.Identity.Hello.Role)
            .Where(rule => rule.Name != BootCheck.Name && options.Selection.Includes(rule.Name))];
        if (rules.Length * StepsPerRule * Link.Latency.WithinMs(0.5) > 60_000 && !Link.HasModem)
        {
            options.Note($"{Link.Port.Name}: on this link the rules take some minutes. --skip rules,random leaves them out.");
        }

        return rules.Select(rule => new Trial(rule.Name, () => Play(rule)));
    }

    private string Play(Rule rule)
    {
        // If it cannot be checked, the other rules would fare no better.
        Exception GiveUp(string upset) =>
            new DeviceLostException($"{rule.Name} could not be checked in {MaxTries} tries: {upset.TrimEnd('.')}.");

        RequireSupport(rule);
        int steps = 0;
        long untilUs = Link.After(options.Selection.Names(rule.Name) ? int.MaxValue : RandomBudgetMs);
        for (int n = 0; n < rule.Scripts && Link.NowUs < untilUs; n++)
        {
            steps += Trial.Retry(MaxTries, tries => Judge(rule, Write(rule, n, tries), tries), GiveUp);
        }

        return $"{rule.Title}: {Count.Of(steps, "step")}";
    }

    // Returns how many steps it has, if it passes.
    private int Judge(Rule rule, Script script, int tries) =>
        Play(script.Steps) is Difference first ? throw Failure(rule, Confirm(first, tries)) : script.Steps.Count;

    private Difference? Play(IEnumerable<Step> steps) => new Player(device).Play(steps);

    private void RequireSupport(Rule rule)
    {
        Hello hello = device.Identity.Hello;
        string? lack = Link.HasModem ? "this needs a wire"
            : hello.Role == Role.Handset && !hello.Has(rule.Profile) ? $"its hello names no {Json.Name(rule.Profile)} profile"
            : !hello.Has(rule.Features) ? $"its hello names no {FrameFields.Name(rule.Features & ~hello.Features)} feature"
            : (rule.Aids & ~hello.Aids) != 0 ? $"its hello names no {FrameFields.Names(rule.Aids & ~hello.Aids).First()} aid"
            : device.Identity.HasShortHello && RuleBook.OpenAtFirst.Contains(rule.Name) && !options.Selection.Names(rule.Name)
                ? "its hello is of release 0.1.0, whose pages left this open, so name it with --only"
            : null;
        if (lack is not null)
        {
            throw new VerdictException(Outcome.Skipped, lack);
        }
    }

    private Script Write(Rule rule, int number, int tries)
    {
        // If the host was too busy to keep to a short timeout, the next try has a longer one.
        int timeoutMs = tries * tries * Math.Max(ShortTimeoutMs, (int)(60 * double.MaxNumber(Link.Latency.RecentMs, 0)));
        var script = new Script(device.Identity, rule, new SeededRandom(seed, number), timeoutMs);
        rule.Write(script);
        return (script.SilenceMs <= MaxSilenceMs && script.Steps.Count <= MaxSteps) || options.Selection.Names(rule.Name)
            ? script
            : throw new VerdictException(
                Outcome.Skipped, "with its link timeout and capacity this takes long, so name it with --only");
    }

    // A busy host or a lossy line can cause a difference, but not the same one twice.
    private Difference Confirm(Difference first, int tries)
    {
        device.Line.SuspectDamage();
        if (!first.IsDoubtful)
        {
            Difference? again = Play(first.Steps);
            if (again is { IsDoubtful: false } && again.Played.Count == first.Played.Count)
            {
                return Shortest(again);
            }

            // A line that loses whole frames leaves no other trace.
            // Calling it lossy weakens the checks, so one try is not enough.
            if (first.MayBeTheLine && first.HasAllArrived != true && again?.IsDoubtful != true && tries > 2)
            {
                device.Line.NoteLostFrames();
            }
            else if (again is not null)
            {
                device.Line.SuspectDamage();
            }
        }

        // If all its bytes arrived, the last try is the device's own fault, as when its clock is coarse.
        bool isCleared = first.HasAllArrived == true && tries == MaxTries;
        device.Line.Excuse(first.IsDoubtful || (first.MayBeTheLine && !isCleared), device.LatestCounters);
        return first with { Summary = $"{first.Summary} (not every time)" };
    }

    private Difference Shortest(Difference difference)
    {
        // One failure may use half of what is left, so that the next have some too.
        long startUs = Link.NowUs, untilUs = startUs + (_shrinkLeftUs / 2);
        difference = new Shrinker(difference, Play, () => Link.NowUs < untilUs).Shortest();
        _shrinkLeftUs -= Link.NowUs - startUs;
        return difference;
    }

    private VerdictException Failure(Rule rule, Difference difference)
    {
        string title = RuleBook.GroupOf(rule.Name) == RuleBook.Random
            ? $"{rule.Title} with --seed {seed} broke rule {RuleBook.Governing(difference, rule)}"
            : rule.Title;
        return new VerdictException(Outcome.Failed, $"{title}: {difference.Summary}", difference.Evidence);
    }
}
