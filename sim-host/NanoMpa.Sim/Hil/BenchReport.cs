using NanoMpa.Sim.Output;
using NanoMpa.Sim.Reports;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Sim.Hil;

/// <summary>What `hil --out` writes beside the recording: the report of `run`, opening with the verdict and the checks.</summary>
internal static class BenchReport
{
    public static void Save(OutputFolder folder, Scenario scenario, BenchResult result, string command, string version)
    {
        List<(string, string)> facts =
            [.. result.Seats.Select((seat, n) => ($"Device {n + 1}", seat.Title)), ("Recording", Recordings.Recorder.FileName)];
        ReportTable[] tables = [.. result.Seats.Select(TableOf)];
        if (result.Run is null)
        {
            folder.WriteText(OutputFolder.ResultName, Json.Text(result.ToJson()));
            var ending = new Verdict(result.HasPassed, result.Headline, facts);
            var page = new ReportPage(scenario.Name, scenario.Description, ending, new Provenance(command, "none", version));
            Array.ForEach(tables, page.Add);
            page.WriteTo(folder);
            folder.Commit();
            return;
        }

        NetworkReport report = NetworkReport.Of(scenario, result.Run);
        var verdict =
            new Verdict(result.HasPassed, result.Headline, [.. facts, ("Run", report.Verdict.Headline), .. report.Verdict.Facts]);
        (report with { Verdict = verdict, Tables = tables, Json = result.ToJson() }).Save(folder, command, version);
    }

    private static ReportTable TableOf(Seat seat)
    {
        (string[] Cells, bool IsBad)[] rows = [.. seat.Checks.SelectMany(check => check.EvidenceLines
            .Select(line => new[] { "", "", line })
            .Prepend([check.Name, Json.Name(check.Outcome), check.Detail])
            .Select(cells => (cells, check.Outcome == Outcome.Failed)))];
        return new ReportTable(
            seat.Title, ["Check", "Outcome", "What was seen"], [.. rows.Select(row => row.Cells)], TextColumns: 3)
        {
            IsBad = n => rows[n].IsBad,
        };
    }
}
