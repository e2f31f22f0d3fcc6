namespace NanoMpa.Bench.Sites;

/// <summary>One device under LoRaWAN's ADR, as ChirpStack's default algorithm and a class A device keep it.</summary>
/// <remarks>The radios have one spreading factor, so only the power and the repeats change. Orders are never lost.</remarks>
/// <param name="marginDb">ChirpStack's installation margin.</param>
/// <param name="leastSnrDb">What the spreading factor needs.</param>
/// <param name="mostRepeats">3 as ChirpStack comes, or 1 with its repeats turned off.</param>
internal sealed class AdrDevice(double marginDb, double leastSnrDb, int mostRepeats)
{
    public const int StepDb = 2;

    private const int History = 20;
    private const int DbPerStep = 3;

    // US915's table. EU868's stops at 7, and the radio's own floor comes before this one.
    private const int MostSteps = 14;

    // ADR_ACK_LIMIT and ADR_ACK_DELAY together: a device that has had no answer for so long goes back to full power.
    private const int UnansweredLimit = 96;

    private readonly Queue<(int Count, double SnrDb, int Steps)> _history = new();

    /// <summary>How many steps it is under its ceiling.</summary>
    public int Steps { get; private set; }

    /// <summary>How often it sends each reading: LoRaWAN's NbTrans.</summary>
    public int Repeats { get; private set; } = 1;

    public void OnSending(int count) =>
        Steps = _history.Count > 0 && count - _history.Last().Count > UnansweredLimit ? 0 : Steps;

    /// <summary>Takes the first copy of a reading that arrives, with the best SNR of the gateways that heard it.</summary>
    public void OnHeard(int count, double snrDb)
    {
        _history.Enqueue((count, snrDb, Steps));
        if (_history.Count > History)
        {
            _history.Dequeue();
        }

        double lostPercent = _history.Count < History ? 0 : 100.0 * (count - _history.Peek().Count + 1 - History) / History;
        int more = lostPercent switch { < 5 => -1, < 10 => 0, < 30 => 1, _ => 2 };
        Repeats = Math.Clamp(Repeats + more, 1, mostRepeats);

        // It falls at once, but rises only when the whole history is from its present power.
        int steps = (int)((_history.Max(each => each.SnrDb) - leastSnrDb - marginDb) / DbPerStep);
        if (steps != 0 && (steps > 0 || _history.Count(each => each.Steps == Steps) == History))
        {
            // A new power starts a new history, or the old one would lower it again.
            int before = Steps;
            Steps = Math.Clamp(Steps + steps, 0, MostSteps);
            if (Steps != before)
            {
                _history.Clear();
                _history.Enqueue((count, double.NegativeInfinity, before));
            }
        }
    }
}
