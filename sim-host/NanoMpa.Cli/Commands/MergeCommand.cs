using NanoMpa.Sim.Comparing;
using NanoMpa.Sim.Sweeps;

namespace NanoMpa.Cli;

internal sealed class MergeCommand : ToolCommand
{
    private readonly Argument<string[]> _paths = new("DIR")
    {
        Description = "The folders that the shards were written to, or the shard files.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> _out = Flag.Out();
    private readonly Option<bool> _json = Flag.Json();

    public MergeCommand()
        : base(
            "merge",
            "Join the shards of a sweep or a comparison into what one run would give.",
            "nanompa merge shards --out figure3")
    {
        Arguments.Add(_paths);
        Options.Add(_out);
        Options.Add(_json);
    }

    public override ExitStatus Run(Invocation call)
    {
        if (call.Get(_paths)!.SelectMany(ComparisonShard.FilesAt).ToArray() is [_, ..] files)
        {
            if (call.Get(_paths)!.SelectMany(path => ShardMerge.FilesAt(path, Shard.FilePattern)).Except(files).Any())
            {
                throw new InputException("These are shards of both a comparison and a sweep. Name the files of one of them.");
            }

            Study study = ComparisonShard.Merge(files);
            using OutputFolder? results = StudyReport.OpenFolder(call.Get(_out), call.Stop);
            CompareScreen.Finish(call, study, results, call.Get(_json));
            return ExitStatus.Done;
        }

        SweepResult result = ShardMerge.Merge(call.Get(_paths)!, call.Stop);
        using OutputFolder? folder =
            call.Get(_out) is string path ? SweepReport.OpenFolder(path, result.Plan.Capacity, call.Stop) : null;
        SweepScreen.Finish(call, result, folder, call.Get(_json));
        return ExitStatus.Done;
    }
}
