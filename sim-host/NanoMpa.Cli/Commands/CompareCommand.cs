using NanoMpa.Bench.Sites;
using NanoMpa.Core;
using NanoMpa.Sim.Comparing;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Scenarios;
using NanoMpa.Sim.Sweeps;

namespace NanoMpa.Cli;

internal sealed class CompareCommand : ToolCommand
{
    private const int DefaultSeeds = 8;

    private readonly NetworkFlags _network = new();
    private readonly RunFlags _run = new();
    private readonly PolicyFlags _policy = new();
    private readonly RadioFlags _radio = new();
    private readonly VaryFlag _vary = new();
    private readonly Option<Slice?> _shard = ShardStore.Flag();
    private readonly Option<string?> _out = Flag.Out();
    private readonly Option<bool> _json = Flag.Json();

    private readonly Option<string[]?> _profiles = Flag.Choices(
        "--profiles",
        $"Which to compare. By default all: {string.Join(',', RunOptions.ProfileNames)}; "
        + $"or for a site in slots, {string.Join(',', SiteComparison.Profiles)}.",
        [.. RunOptions.ProfileNames, .. SiteComparison.Profiles]);

    private readonly Option<int?> _seeds = Flag.Whole(
        "--seeds", "N", $"How many worlds to try. By default {DefaultSeeds}.", 1, Comparison.MaxSeeds);

    private readonly Option<double?> _a3HysteresisDb = Flag.Number(
        "--a3-hysteresis-db", "X", "Another margin for a3 alone, to compare at equal handoffs.", 0, RunOptions.MaxHysteresisDb);

    public CompareCommand()
        : base(
            "compare",
            "Run the same worlds under each profile and rival, and compare service, outage, blocking, handoffs and power.",
            "nanompa compare campus --seeds 4",
            "nanompa compare walk --set fading.reciprocal=false --vary p0-dbm=-108,-100 --out study",
            "nanompa compare farm --warm-up-s 1500",
            "nanompa compare drive --seeds 400 --shard 3/16 --out shards",
            "nanompa compare --trace walk.csv --tx-dbm 0")
    {
        _network.AddTo(this, takesTrace: true);
        _profiles.Aliases.Add("--profile");
        Options.Add(_profiles);
        _run.AddTo(this);
        _policy.AddTo(this);
        _radio.AddTo(this, hasRandomAccess: false);
        Array.ForEach<Option>([_a3HysteresisDb, _vary.Option, _seeds, _shard, _out, _json], Options.Add);
    }

    public override ExitStatus Run(Invocation call)
    {
        InputFile.Fingerprints.Value = call.Has(_shard) ? [] : null;
        int seeds = call.Get(_seeds) ?? DefaultSeeds;
        Varied[] varied = _vary.Read(call);
        Job[] jobs = VaryFlag.ReadPoints(call, varied, point => ReadJob(point, seeds));
        if (jobs.DistinctBy(job => job.Figures).Count() > 1)
        {
            throw new InputException("A site in slots has other figures than calls do, so one study cannot hold both.");
        }

        if (call.Get(_shard) is Slice slice)
        {
            CompareScreen.Finish(call, RunShard(call, slice, seeds, varied, jobs).ToStudy(), folder: null, call.Get(_json));
            return ExitStatus.Done;
        }

        using OutputFolder? folder = StudyReport.OpenFolder(call.Get(_out), call.Stop);
        var study = new Study(jobs[0].Scenario.Name, jobs[0].Figures, varied, [.. jobs.Select(job => job.Run())]);
        CompareScreen.Finish(call, study, folder, call.Get(_json));
        return ExitStatus.Done;
    }

    private Job ReadJob(Invocation call, int seeds)
    {
        Scenario scenario = _network.Read(call);

        // The network is built here only to show its warnings and errors, which are the same for every seed.
        NetworkFlags.Build(scenario, call, isEmulated: true);
        if (scenario.Radio?.Access == Access.Slots)
        {
            return ReadSite(call, scenario, seeds);
        }

        _radio.AreWanted(call, site: null, "compare runs those only for a site with access = \"slots\" in its [radio].");
        if (scenario.Radio is not null)
        {
            call.Terminal.Warning("[radio] has no effect here, since random access carries no readings. Set access = \"slots\".");
        }

        RunOptions[] options = [.. _policy
            .Read(call, _run.Read(call, scenario.Run), Profiles(call, RunOptions.ProfileNames))
            .Select(each =>
                each.Profile == Profile.A3 && call.Get(_a3HysteresisDb) is double db ? each with { HysteresisDb = db } : each)];
        FlagEffects.Warn(call, air: null, options);
        return new Job(
            scenario, options, Comparison.Measured, () => Comparison.Run(scenario, options, (0, seeds), call.Stop).Scores());
    }

    private IReadOnlyList<string> Profiles(Invocation call, IReadOnlyList<string> possible) =>
        !call.Has(_profiles) ? possible
        : call.Get(_profiles)!.Except(possible).FirstOrDefault() is string unfit
            ? throw new InputException($"The profile {unfit} does not suit this scenario. Use {string.Join(", ", possible)}.")
        : call.Get(_profiles)!;

    private Job ReadSite(Invocation call, Scenario scenario, int seeds)
    {
        if (call.Has(_shard))
        {
            throw new InputException($"{_shard.Name} does not take a site in slots. Give each machine its own --placement.");
        }

        RunOptions options = _run.Read(call, scenario.Run);
        IReadOnlyList<string> profiles = Profiles(call, SiteComparison.Profiles);
        Trial[] worlds = [.. Enumerable.Range(0, seeds).Select(n => _radio.ReadSlots(
            call, scenario, (scenario with { Seed = unchecked(scenario.Seed + n) }).Build(call.Stop),
            options with { Seed = unchecked(options.Seed + n) }))];

        // The rivals have no slots to run out of.
        if (profiles.Any(profile => profile.StartsWith("slots", StringComparison.Ordinal)))
        {
            SiteFit.Check([.. worlds.Select(world => world.Boards)]);
        }

        FlagEffects.Warn(call, Access.Slots, options);
        Array.ForEach(worlds[0].Boards.Warnings, call.Terminal.Warning);
        return new Job(scenario, [], SiteComparison.Measured, Run);

        Score[] Run() => [.. profiles.Select(profile => SiteComparison.Run(profile, worlds, call.Stop))];
    }

    private ComparisonShard RunShard(Invocation call, Slice slice, int seeds, Varied[] varied, Job[] jobs)
    {
        var store = new ShardStore(call, call.Get(_out), slice, ComparisonShard.FileName(slice), (seeds, "seed"));
        string[] traits = ShardTraits.Of(call, slice, _shard, _out, _json);
        return store.Finish(
            path => ComparisonShard.Read(path) is var stored && stored.Slice == slice
                ? (stored, stored.DifferenceFrom(traits))
                : (stored, $"it holds shard {stored.Slice}"),
            () => ComparisonShard.Of(slice, traits, varied, [.. jobs.Select(Part)]),
            shard => shard.FileText());

        Comparison Part(Job job) => Comparison.Run(job.Scenario, job.Options, slice.Of(seeds), call.Stop);
    }

    /// <summary>One point of the study, ready to run.</summary>
    private sealed record Job(Scenario Scenario, RunOptions[] Options, Figure[] Figures, Func<Score[]> Run);
}
