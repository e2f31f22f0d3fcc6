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

            if (_station.Controller!.Counters[(int)Counter.Rounds] != _nextRound)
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

    /// <summary>A keyed base that gets 16 bytes in every slot: the driver, the controller and a share of the beacon.</summary>
    internal sealed class KeyedSlot : Workload
    {
        private const int Slots = 32;
        private const int FrameMs = 1950;

        private readonly BareRadio _radio = new() { Other = new BareRadio() };
        private readonly SipHash _key = new(BoardPair.NewKey());
        private readonly Reading _reading = new() { Bytes = new byte[16], DataLength = 16 };
        private readonly byte[][] _packets = new byte[Cycle][];
        private readonly SlotLoop _loop;
        private readonly SlotTable _table;
        private readonly SlotPlan _plan;
        private long _stamp;
        private int _startMs;
        private int _length;

        public KeyedSlot()
        {
            _loop = (SlotLoop)BoardPair.NewStation(BoardPair.Kinds - 1, Role.Base, _radio, FrameMs).Loop;
            _table = ((SlotBase)_loop.Controller).Scheduler.Table;
            _plan = _loop.Controller.Plan;
            for (; _radio.SentLength == 0; _startMs++)
            {
                _loop.Step(_startMs + 1);
            }

            var frame = new FrameParser();
            var beacon = new SlotBeacon();
            frame.Add(_radio.Sent, 0, _radio.SentLength);
            _stamp = frame.Next() && beacon.Read(frame) && beacon.SlotCount == Slots
                ? beacon.Stamp
                : throw new InvalidOperationException("The frame has " + _plan.Count + " slots.");
            _startMs -= _plan.BeaconAtMs(1, _stamp);
            for (int n = 0; n < Cycle; n++)
            {
                _packets[n] = new byte[Frame.MaxLength];
                _table.Give(n % Slots, 1 + (n % Slots), -90000, 0);
            }
        }

        public override void Prepare()
        {
            for (int n = 0; n < Cycle; n++)
            {
                _reading.Slot = n % Slots;
                _reading.Echo = (_stamp + (n / Slots)) & SlotFrames.StampMask;
                _reading.Count = (int)_reading.Echo & 0xFFFF;
                _length = _reading.Write(_packets[n], _key, 1, 1 + _reading.Slot, Addresses.OfBase(1));
            }
        }

        public override void Run()
        {
            for (int n = 0; n < Cycle; n += Slots)
            {
                _loop.Step(_startMs + _plan.FirstSlotMs - 1);
                for (int slot = 0, endMs = _startMs + _plan.FirstSlotMs - 1; slot < Slots; slot++)
                {
                    _radio.Hear(_packets[n + slot], _length);
                    _loop.Step(endMs += _plan.SlotMs);
                }

                _startMs += FrameMs;
                _loop.Step(_startMs + _plan.BeaconAtMs(1, ++_stamp));
            }

            if (_table.QuietFrames[Slots - 1] + _table.Losses[0] + _loop.Faults != 0)
            {
                throw new InvalidOperationException("The base did not take every reading.");
            }
        }
    }

    /// <summary>A handset and a base with no host. A round here is two seconds, the longest of their periods.</summary>
    internal sealed class BoardTicks : Workload
    {
        private readonly BoardPair _pair;
        private readonly bool _hasSlots;

        public BoardTicks(int kind)
        {
            _pair = new BoardPair(kind);
            _hasSlots = kind >= BoardPair.FirstInSlots;
        }

        public override void Run()
        {
            int tickMs = _hasSlots ? 20 : 250;
            for (int ms = 0; ms < BoardPair.FrameMs * Cycle; ms += tickMs)
            {
                _pair.Tick(tickMs);
            }

            if (!_pair.Handset.Loop.IsOnAir || _pair.Handset.Loop.Faults + _pair.Base.Loop.Faults > 0)
            {
                throw new InvalidOperationException("The boards did not carry a call.");
            }
        }
    }
}
