using System;
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>Two bases and some sensors in slots, on a crude air with fades and losses but no collisions.</summary>
    /// <remarks>The clock and the frames' numbers both wrap within the first minute.</remarks>
    internal class SlotRig
    {
        public const int FrameMs = 2000;
        public const int Bases = 2;
        public const int CeilingMdbm = 14000;

        /// <summary>The bases and then the sensors, whose addresses are their places here. Null is switched off.</summary>
        public readonly SlotController?[] Nodes;

        /// <summary>For each sensor, the count of its latest reading that came out of a base.</summary>
        public readonly int[] LatestCounts;
        public int Deliveries;
        public int LossPercent;
        public int NowMs = int.MaxValue - 30000;

        /// <summary>Of every byte and power on air, and every byte for a host.</summary>
        public int Digest;

        private const int TickMs = 10;
        private const int NoiseMdbm = -111000;

        private readonly byte[]? _key;
        private readonly Dice _dice = new(7);
        private readonly byte[] _packet = new byte[Frame.MaxLength];
        private readonly byte[] _data = new byte[16];
        private int _boots;

        public SlotRig(int sensors, bool isKeyed)
        {
            _key = isKeyed ? new byte[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 } : null;
            Nodes = new SlotController[Bases + sensors];
            LatestCounts = new int[Nodes.Length];
            for (int n = 0; n < Nodes.Length; n++)
            {
                Boot(n);
            }
        }

        public void Boot(int n)
        {
            var settings = new SlotSettings
            {
                Range = new PowerRange(-9000, CeilingMdbm, 1000),
                Address = n < Bases ? n + 1 : n,
                NetworkId = 1,
                Key = _key,
                BootCount = ++_boots,
                Random = (-0x123456789ABL * _boots << 16) | 0xFFF0,
            };
            settings.Radio.HasSlots = true;
            settings.Radio.FrameMs = FrameMs;
            Nodes[n] = n < Bases ? new SlotBase(settings) : new SlotSensor(settings);
        }

        /// <summary>Gives each sensor a reading, and runs for a frame's time.</summary>
        public void RunFrame()
        {
            for (int n = Bases; n < Nodes.Length; n++)
            {
                _data[n % _data.Length] = (byte)_dice.Below(256);
                if (Nodes[n] is SlotSensor sensor)
                {
                    sensor.Outbox.Add(_data, 1 + (n * 5 % _data.Length));
                }
            }

            for (int tick = 0; tick < FrameMs / TickMs; tick++)
            {
                NowMs += TickMs;
                OnTick();
                for (int n = 0; n < Nodes.Length; n++)
                {
                    Step(n);
                }
            }
        }

        public void RunFrames(int frames)
        {
            while (frames-- > 0)
            {
                RunFrame();
            }
        }

        /// <summary>Gives a node a packet that began just now.</summary>
        public void Hear(int n, byte[] packet, int length, int levelMdbm)
        {
            if (Nodes[n] is SlotController node && node.IsListening)
            {
                int snrMdb = Level.Clamp(levelMdbm - NoiseMdbm, -20000, 12000);
                node.Receive(packet, length, levelMdbm, snrMdb, NowMs + node.Plan.Radio.PacketMs(length));
                node.DueAtMs = NowMs;
                if (node is SlotBase station && station.ForHostLength > 0)
                {
                    Deliveries++;
                    int sensor = Frame.Read16(station.ForHost, Frame.PayloadAt + 2);
                    LatestCounts[sensor % Nodes.Length] = Frame.Read16(station.ForHost, Frame.RoundAt);
                    Note(station.ForHost, station.ForHostLength);
                    station.ForHostLength = 0;
                }
            }
        }

        protected virtual void OnTick()
        {
        }

        protected virtual void Carry(int from, byte[] packet, int length, int powerMdbm)
        {
            for (int to = 0; to < Nodes.Length; to++)
            {
                int sensor = from < Bases ? to : from, gainMdb = -104000 - (3000 * ((sensor + (3 * (from + to - sensor))) % 6));
                int levelMdbm = powerMdbm + gainMdb + _dice.Below(5000) - 2500;
                if (from < Bases != to < Bases && levelMdbm > NoiseMdbm - 7500 && _dice.Below(100) >= LossPercent)
                {
                    Hear(to, packet, length, levelMdbm);
                }
            }
        }

        private void Step(int n)
        {
            if (Nodes[n] is not SlotController node || !node.IsDue(NowMs))
            {
                return;
            }

            if (node is SlotBase station && station.IsSampleDue(NowMs))
            {
                station.Sample(NoiseMdbm + _dice.Below(2000) - 1000 + (_dice.Below(10) == 0 ? _dice.Below(15000) : 0), NowMs);
            }

            int length = node.Poll(_packet, true, NowMs);
            if (length == 0)
            {
                return;
            }

            if (node.PowerMdbm > CeilingMdbm)
            {
                throw new InvalidOperationException("A packet is over the ceiling.");
            }

            if (node is SlotBase sender)
            {
                sender.ForHostLength = 0;
                sender.OnSent(length, NowMs + node.Plan.Radio.PacketMs(length));
            }

            Digest += node.PowerMdbm;
            Note(_packet, length);
            Carry(n, _packet, length, node.PowerMdbm);
        }

        private void Note(byte[] bytes, int length)
        {
            for (int i = 0; i < length; i++)
            {
                Digest = (Digest * 31) + bytes[i];
            }
        }
    }
}
