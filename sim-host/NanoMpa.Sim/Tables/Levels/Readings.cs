namespace NanoMpa.Sim.Tables;

/// <summary>One level that a base received from a mobile. Outside a log, the time is 0.</summary>
internal readonly record struct Reading(int Mobile, int Base, long Us, double GainDb) : IComparable<Reading>
{
    public bool IsOnLinkOf(Reading other) => Mobile == other.Mobile && Base == other.Base;

    public int CompareTo(Reading other) =>
        Mobile != other.Mobile ? Mobile.CompareTo(other.Mobile)
        : Base != other.Base ? Base.CompareTo(other.Base)
        : Us != other.Us ? Us.CompareTo(other.Us)
        : GainDb.CompareTo(other.GainDb);
}

/// <summary>Readings, sorted by mobile, base and time. A link that was never heard takes no memory.</summary>
internal sealed class Readings
{
    private readonly Reading[] _all;

    // Where each mobile's readings start, and at the end where the last one's stop.
    private readonly int[] _starts;

    /// <summary>Gives each mobile and base its new number from the lists, and drops the bases whose new number is -1.</summary>
    public Readings(BlockList<Reading> read, int[] mobiles, int[] bases, long earliestUs = 0)
    {
        // A counting sort by mobile leaves only each mobile's few readings to be compared.
        _starts = new int[mobiles.Length + 1];
        for (int index = 0; index < read.Count; index++)
        {
            _starts[mobiles[read[index].Mobile]] += bases[read[index].Base] >= 0 ? 1 : 0;
        }

        for (int mobile = 0; mobile < _starts.Length; mobile++)
        {
            _starts[mobile] = Count += _starts[mobile];
        }

        _all = new Reading[Count];
        for (int index = 0; index < read.Count; index++)
        {
            (int mobile, int station, long us, double gainDb) = read[index];
            if (bases[station] >= 0)
            {
                _all[--_starts[mobiles[mobile]]] = new Reading(mobiles[mobile], bases[station], us - earliestUs, gainDb);
            }
        }

        for (int mobile = 0; mobile < mobiles.Length; mobile++)
        {
            _all.AsSpan(_starts[mobile].._starts[mobile + 1]).Sort();
        }
    }

    public int Count { get; private set; }

    public ReadOnlySpan<Reading> Of(int mobile) => _all.AsSpan(_starts[mobile].._starts[mobile + 1]);

    /// <summary>A mobile's linear gains, once each link has one reading.</summary>
    public Links Gains(int mobile)
    {
        Reading[] own = [.. Of(mobile)];
        return new Links(Array.ConvertAll(own, each => Db.ToGain(each.GainDb)), Array.ConvertAll(own, each => each.Base));
    }

    /// <summary>
    /// Makes one reading of all that a link has in one round, with the time of the last. They are averaged as powers, because
    /// it is powers that add up to interference.
    /// </summary>
    public void Average(long roundUs = 1)
    {
        Count = 0;
        for (int mobile = 0; mobile < _starts.Length - 1; mobile++)
        {
            ReadOnlySpan<Reading> own = Of(mobile);
            _starts[mobile] = Count;
            for (int first = 0, next = 0; first < own.Length; first = next)
            {
                (double sum, long round) = (0, own[first].Us / roundUs);
                while (next < own.Length && own[next].IsOnLinkOf(own[first]) && own[next].Us / roundUs == round)
                {
                    sum += Db.ToLinear(own[next++].GainDb);
                }

                int count = next - first;
                _all[Count++] = count == 1 ? own[first] : own[next - 1] with { GainDb = Db.FromLinear(sum / count) };
            }
        }

        _starts[^1] = Count;
    }

    /// <summary>The gain of a link's latest reading between two times; negative infinity if it has none.</summary>
    public double GainDb(int mobile, int station, long fromUs = 0, long untilUs = 0)
    {
        ReadOnlySpan<Reading> own = Of(mobile);
        int latest = ~own.BinarySearch(new Reading(mobile, station, untilUs, double.PositiveInfinity)) - 1;
        return latest >= 0 && own[latest].Base == station && own[latest].Us >= fromUs
            ? own[latest].GainDb
            : double.NegativeInfinity;
    }
}
