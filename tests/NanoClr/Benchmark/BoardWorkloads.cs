using System;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Benchmarks
{
    /// <summary>A field round through a board's run loop, on a wire with or without a key.</summary>
    internal sealed class LoopRound : Workload, IBytePort
    {
        private const long FirstStamp = 1000;

        private readonly Station _station;
        private readonly SipHash? _key;
        private readonly Pilots[] _pilots = new Pilots[Cycle];
        private readonly byte[][] _sent = new byte[Cycle][];
        private readonly byte[] _frame = new byte[Frame.MaxLength];
        private byte[]? _waiting;
        private int _length;
        private int _nextRound;

        public LoopRound(bool isKeyed)
        {
            var settings =
                new BoardSettings { Pins = new PinMap(Chip.Other), Key = isKeyed ? BoardPair.NewKey() : null, FullMdbm = 20000 };
            settings.MaxMdbm = settings.FullMdbm;
            _key = settings.Key == null ? null : new SipHash(settings.Key);
            _station = new Station(Role.Handset, settings, true, null!, this, 1, random: FirstStamp);
            _station.Step(0);
            for (int round = 0; round < Cycle; round++)
            {
                _sent[round] = new byte[Frame.MaxLength];
                _pilots[round] = new Pilots();
                foreach (int id in ShuffledIds())
                {
                    _pilots[round].Add(id, ReceivedMdbm(), GainMdb(id), 0);
                }
            }
        }

        public override void Prepare()
        {
            for (int round = 0; round < Cycle; round++)
            {
                _length = _pilots[round].Write(_key == null ? _sent[round] : _frame, 1, 1, _nextRound++);
                if (_key != null)
                {
                    Seal.WriteWord(_sent[round], Seal.EchoesAt, FirstStamp);
                    _length = Seal.Write(_sent[round], _key, kind: 1, _nextRound, _frame, _length);
                }
            }
        }

        public override void Run()
        {
            for (int round = 0; round < Cycle; round++)
            {
                _waiting = _sent[round];
                _station.Loop.Step(0);
            }

            if (_station.Controller.Counters[(int)Counter.Rounds] != _nextRound)
            {
                throw new InvalidOperationException("The board did not run every round.");
            }
        }

        public int Read(byte[] buffer)
        {
            int length = _waiting == null ? 0 : _length;
            Array.Copy(_waiting ?? _frame, buffer, length);
            _waiting = null;
            return length;
        }

        public void Write(byte[] bytes, int count)
        {
        }
    }

    /// <summary>A handset and a base with no host. A round here is two seconds, the longest of their periods.</summary>
    internal sealed class BoardTicks : Workload
    {
        private readonly BoardPair _pair;

        public BoardTicks(int kind) => _pair = new BoardPair(kind);

        public override void Run()
        {
            for (int tick = 0; tick < 8 * Cycle; tick++)
            {
                _pair.Tick(250);
            }

            if (_pair.Handset.Controller.PowerMdbm == Level.Off || _pair.Handset.Loop.Faults + _pair.Base.Loop.Faults > 0)
            {
                throw new InvalidOperationException("The boards did not carry a call.");
            }
        }
    }
}
