using NanoMpa.Sim.Comparing;

namespace NanoMpa.Cli;

/// <summary>The final screen of `compare`, and of `merge` for its shards.</summary>
internal static class CompareScreen
{
    public static void Finish(Invocation call, Study study, OutputFolder? folder, bool asJson)
    {
        double[] All(Score[] scores) => [.. scores.SelectMany(score => score.BySeed).SelectMany(values => values)];
        if (study.Points.Length > 1 && study.Points.All(point => All(point).SequenceEqual(All(study.Points[0]))))
        {
            call.Terminal.Warning("--vary changed no figure. A flag may override it, or these profiles may not use it.");
        }

        var report = new StudyReport(study);
        CommandOutput.Print(call, folder, report.Save, asJson ? StudyJson.Of(study) : null, () =>
        {
            call.Terminal.Line(report.Title);
            call.Terminal.Line();
            call.Terminal.Table(report.Table);
            call.Terminal.Line();
            report.Meanings.ToList().ForEach(each => call.Terminal.Line($"{each.Label}: {each.Text}."));
        });
    }
}
