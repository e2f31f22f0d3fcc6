using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>The first place in a script at which a device did not do as the reference model.</summary>
/// <param name="Summary">What differed, in a few words.</param>
/// <param name="Device">What the device gave.</param>
/// <param name="Desktop">What the model gave.</param>
internal sealed record Difference(string Summary, string Device, string Desktop)
{
    private const int EndLines = 8;

    /// <summary>The steps up to and including that place, each with the last round before it.</summary>
    public IReadOnlyList<(Step Step, int Round)> Played { get; init; } = [];

    /// <summary>Whether bytes that were lost or damaged on the way would look the same.</summary>
    public bool MayBeTheLine { get; init; }

    /// <summary>Whether the device's counters show that every byte reached it, if they were read.</summary>
    public bool? HasAllArrived { get; init; }

    /// <summary>Whether a late frame may be the cause.</summary>
    public bool IsDoubtful { get; init; }

    /// <summary>The counter under which the model put the last frame, if it did not act on it.</summary>
    public Counter? Dropped { get; init; }

    /// <summary>The two answers, where they are reports.</summary>
    public (Report? Theirs, Report? Ours) Reports { get; private init; }

    public Step[] Steps => [.. Played.Select(each => each.Step)];

    public string Evidence
    {
        get
        {
            string[] lines = [.. Played.Select(each => each.Step.TextAfter(each.Round))];
            int more = lines.Length - (2 * EndLines);
            lines = more <= 0 ? lines : [.. lines[..EndLines], $"... {Count.Of(more, "more step")}", .. lines[^EndLines..]];
            return $"input:   {string.Join("\n         ", lines)}\ndevice:  {Device}\ndesktop: {Desktop}";
        }
    }

    public static Difference OfAnswers(List<WireFrame> heard, List<WireFrame> expected)
    {
        static string Text(List<WireFrame> frames) =>
            frames.Count == 0 ? "no answer" : string.Join("\n         ", frames.Take(3));
        string summary = heard.Count < expected.Count ? "an answer is missing"
            : heard.Count > expected.Count ? "it sent a frame that it should not have"
            : heard.Zip(expected).Where(pair => !pair.First.IsSameAs(pair.Second))
                .Select(pair => $"a wrong answer: {FrameFields.Differences(pair.First, pair.Second)}").First();
        return new Difference(summary, Text(heard), Text(expected))
        {
            Reports = (heard.LastOrDefault()?.AsReport(), expected.LastOrDefault()?.AsReport()),
        };
    }
}
