using System;
using System.Globalization;
using System.IO;
using System.Linq;
using Microsoft.Build.Framework;

/// <summary>A task of the build, not of nanoCLR. It sets the counts of valgrind against each case's recorded figure.</summary>
public sealed class JudgeCounts : Microsoft.Build.Utilities.Task
{
    private const double Allowance = 0.03;

    /// <summary>What the program printed.</summary>
    [Required]
    public string Printed { get; set; }

    /// <summary>The path of callgrind's files, to which it adds the number of each mark.</summary>
    [Required]
    public string Counts { get; set; }

    public override bool Execute()
    {
        string[] lines = File.ReadAllLines(Printed);
        string[][] cases = lines.Select(line => line.Split(';')).Where(parts => parts[0] == "Ran").ToArray();
        if (!lines.Contains("Ran all."))
        {
            Log.LogError("The benchmark did not finish:\n{0}", string.Join("\n", lines));
            return false;
        }

        if (!File.Exists(FileOf(2 * cases.Length)) || File.Exists(FileOf((2 * cases.Length) + 1)))
        {
            Log.LogError("Each case must leave two marks. nanoCLR needs its symbols, and no round may read the clock.");
            return false;
        }

        Log.LogMessage(MessageImportance.High, "8 bases             instructions   times  recorded  change  goal");
        for (int i = 0; i < cases.Length; i++)
        {
            (string name, double recorded, double goal) = (cases[i][1], Number(cases[i][3]), Number(cases[i][4]));
            double times = PerRound(i) / PerRound(0), change = (times / recorded) - 1;
            string distance = goal == 0 ? "" : Invariant($"{goal,6}, {(times / goal) - 1:0% over;0% under;at it}");
            Log.LogMessage(
                MessageImportance.High,
                Invariant($"{name,-20}{PerRound(i),12:F0}{times,8:F2}{recorded,10:F2}{change,8:+0.0%;-0.0%;0.0%}{distance}"));
            if (!(change <= Allowance))
            {
                Log.LogError(Invariant($"{name} costs {change:0.0%} more than is recorded in Case.cs."));
            }
        }

        return !Log.HasLoggedErrors;

        double PerRound(int i) =>
            Number(File.ReadLines(FileOf(2 * (i + 1))).First(line => line.StartsWith("totals:")).Split(' ')[1])
            / Number(cases[i][2]);
    }

    private string FileOf(int mark) => $"{Counts}.{mark}-01";

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Invariant(FormattableString text) => FormattableString.Invariant(text);
}
