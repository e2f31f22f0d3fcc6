using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Tests.Board;

/// <summary>A byte port whose far end is the test.</summary>
internal sealed class FakePort : IBytePort
{
    public Queue<byte> Incoming { get; } = new();

    public List<byte[]> Written { get; } = [];

    /// <summary>Runs before every read and write, and may throw.</summary>
    public Action OnUse { get; set; } = () => { };

    public Action<byte[]> OnWrite { get; set; } = _ => { };

    public void Give(IEnumerable<byte> bytes) => bytes.ToList().ForEach(Incoming.Enqueue);

    public int Read(byte[] buffer)
    {
        OnUse();
        int count = 0;
        while (count < buffer.Length && Incoming.TryDequeue(out byte next))
        {
            buffer[count++] = next;
        }

        return count;
    }

    public void Write(byte[] bytes, int count)
    {
        OnUse();
        Written.Add(bytes[..count]);
        OnWrite(Written[^1]);
    }
}

/// <summary>A power stage that keeps what it was asked for.</summary>
internal sealed class FakeStage : IPowerStage
{
    public PowerRange Range { get; } = new(-60000, 10000, 1);

    public List<int> Asked { get; } = [];

    public Func<int, int> Deliver { get; set; } = mdbm => mdbm;

    public int Apply(int powerMdbm)
    {
        Asked.Add(powerMdbm);
        return powerMdbm == Level.Off ? Level.Off : Deliver(powerMdbm);
    }
}
