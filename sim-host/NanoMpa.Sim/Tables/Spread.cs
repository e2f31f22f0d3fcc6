namespace NanoMpa.Sim.Tables;

/// <summary>How the numbers of one column range and move from row to row.</summary>
internal sealed class Spread
{
    private double _last;
    private bool _isRepeating;

    public int Count { get; private set; }

    public int FirstLine { get; private set; }

    public double Weakest { get; private set; } = double.PositiveInfinity;

    public double Strongest { get; private set; } = double.NegativeInfinity;

    /// <summary>How many are near 0 dB without being 0, which may stand for not heard.</summary>
    public int NearZero { get; private set; }

    public bool RisesFromZero { get; private set; }

    public bool RisesByOne { get; private set; }

    public bool NeverFalls { get; private set; } = true;

    /// <summary>Whether all are whole and written without a minus.</summary>
    public bool AreWhole { get; private set; } = true;

    /// <summary>The stretches of one value, however short.</summary>
    public int Runs { get; private set; }

    /// <summary>The stretches of two rows or more.</summary>
    public int LongRuns { get; private set; }

    public void Add(double value, double strength, int line)
    {
        bool repeats = Count > 0 && value == _last;
        RisesFromZero = Count == 0 ? value is >= 0 and <= 1 : RisesFromZero && value > _last;
        RisesByOne = Count == 0 ? value >= 0 : RisesByOne && value == _last + 1;
        NeverFalls &= Count == 0 || value >= _last;
        AreWhole = AreWhole && value >= 0 && double.IsInteger(value);
        NearZero += strength is >= ColumnDoubts.NearZeroDb and not 0 ? 1 : 0;
        Runs += repeats ? 0 : 1;
        LongRuns += repeats && !_isRepeating ? 1 : 0;
        FirstLine = Count++ == 0 ? line : FirstLine;
        (_last, _isRepeating) = (value, repeats);
        (Weakest, Strongest) = (Math.Min(Weakest, strength), Math.Max(Strongest, strength));
    }
}
