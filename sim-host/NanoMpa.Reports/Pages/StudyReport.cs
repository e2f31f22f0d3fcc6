using NanoMpa.Sim.Comparing;

namespace NanoMpa.Reports;

/// <summary>The report of `compare`, and of `merge` for its shards: the table, and with --out the page and its files.</summary>
internal sealed class StudyReport(Study study)
{
    private const string SeedsName = "seeds.csv";

    private readonly string[] _keys = [.. study.Varied.Select(each => each.Key)];
    private readonly bool _isTuned = study.Points[0][0].Tuning is not null;

    public string Title => $"{study.Scenario}: means over {Count.Of(study.Seeds, "seed")}, with 95% confidence intervals";

    public IEnumerable<(string Label, string Text)> Meanings => study.Figures.Select(figure => (figure.Title, figure.Meaning));

    /// <summary>With nothing varied, it ends with the differences. The JSON always has them.</summary>
    public ReportTable Table => new(
        "Means",
        [.. _keys, "Profile", .. _isTuned ? ["Best tuning"] : (string[])[], .. study.Figures.Select(figure => figure.Title)],
        [.. study.Values.Zip(study.Points).SelectMany(point => point.Second
            .Concat(_keys is [] ? Study.FieldLess(point.Second) : []).Select(score => Row(point.First, score)))],
        TextColumns: _keys.Length + (_isTuned ? 2 : 1))
    {
        Note = _isTuned ? "adr and full-power send at random times. All have the same radios, on one channel."
            : _keys is [] ? "The differences are taken world by world. One whose interval spans 0 is a tie."
            : "",
    };

    public static OutputFolder? OpenFolder(string? path, CancellationToken stop) =>
        path is null ? null : OutputFolder.ForResult(path, [ReportPage.FileName, SeedsName], stop);

    /// <summary>Writes the data, the plots and the page, in place of the folder's earlier result.</summary>
    public void Save(OutputFolder folder, string command, string version)
    {
        folder.WriteResult(StudyJson.Of(study));
        folder.WriteCsv(
            SeedsName,
            [.. _keys, "profile", "seed", .. study.Figures.Select(figure => figure.Key)],
            from point in study.Values.Zip(study.Points)
            from score in point.Second
            from seed in score.BySeed.Index()
            select (object?[])
            [
                .. point.First.Select(value => (object?)StudyJson.Number(value) ?? value), score.Profile, seed.Index + 1,
                .. study.Figures.Zip(seed.Item, StudyJson.Rounded),
            ]);
        var page = new ReportPage(
            study.Scenario, "", new ResultSummary(true, Title, [.. Meanings]),
            new Provenance(command, $"{study.Seeds:N0} in a row, from the scenario's own or the flags'", version));
        new StudyPlots(study).All().ToList().ForEach(page.Add);
        page.Add(Table);
        page.WriteTo(folder);
        folder.Commit();
    }

    private static string Cell(Figure figure, Estimate estimate)
    {
        string Text(double value) => figure.IsLinearPower ? $"{value:G3}" : $"{Math.Round(figure.Scale * value, 2) + 0.0:0.00}";
        string End(double value) => figure.IsLinearPower ? $"{value:G2}" : $"{figure.Scale * value:0.#}";
        bool isCut = estimate.Mean - estimate.Margin < estimate.Min || estimate.Mean + estimate.Margin > estimate.Max;
        return !double.IsFinite(estimate.Mean) ? "-"
            : !double.IsFinite(estimate.Margin) ? Text(estimate.Mean)
            : isCut ? $"{Text(estimate.Mean)} ({End(estimate.Low)} to {End(estimate.High)})"
            : $"{Text(estimate.Mean)} ± {Text(estimate.Margin)}";
    }

    private string[] Row(string[] values, Score score) =>
    [
        .. values, score.IsDifference ? $"field less {score.Profile}" : score.Profile, .. new[] { score.Tuning }.OfType<string>(),
        .. study.Figures.Select((figure, f) => Cell(figure, study.Of(score, f))),
    ];
}
