using NanoMpa.Sim.Output;
using NanoMpa.Sim.Reports;

namespace NanoMpa.Sim.Sweeps;

/// <summary>Tries a folder before the work starts, so that a fault in it is found while nothing can be lost.</summary>
internal static class SweepFolder
{
    public static OutputFolder OpenForReport(string path, bool hasCapacity, CancellationToken stop)
    {
        TryWriting(path, OutputFolder.ResultName);
        var folder = new OutputFolder(path, stop);
        folder.CheckFree(OutputFolder.ResultName, ReportPage.FileName, "rows.csv", "figure3.svg");
        folder.CheckFree(hasCapacity ? ["feasible.csv", "capacity.svg"] : []);
        return folder;
    }

    public static void PrepareForShard(string path, string name)
    {
        // Left undisposed, so that the folder stays even if empty: other shards share it.
        _ = new OutputFolder(path);
        TryWriting(path, name);
    }

    // A full disk may still take an empty file. Nothing is committed, so nothing stays.
    private static void TryWriting(string path, string name)
    {
        using var trial = new OutputFolder(path);
        trial.Write(name, file => file.Write(new byte[4096]));
    }
}
