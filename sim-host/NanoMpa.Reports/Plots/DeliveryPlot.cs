namespace NanoMpa.Reports;

internal static class DeliveryPlot
{
    /// <param name="shares">For each frame, the share of its readings that arrived.</param>
    public static Chart Of(double[] shares)
    {
        var chart = new Chart("delivery", "Readings that arrived", new Scale("Frame") { IsWhole = true, Min = 1, MinSpan = 1 })
        {
            Caption = "Of the readings that the sensors were given in each frame, the share that came out of a base.",
        };
        chart.Add(new Scale("Arrived (%)") { Min = 0, Max = 102 })
            .Line(null, shares.Select((share, n) => (n + 1.0, 100 * share)), Palette.Blue);
        return chart;
    }
}
