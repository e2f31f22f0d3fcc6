using System;
using NanoMpa.Core;

namespace NanoMpa.Benchmarks
{
    /// <summary>Rounds of one handset among 8 bases. Each round has new levels and lists the bases in a new order.</summary>
    internal abstract class Workload
    {
        /// <summary>The levels repeat after this many rounds.</summary>
        public const int Cycle = 256;

        protected const int Bases = 8;
        protected const int TargetMdb = -13000;

        private int _seed = 1;

        /// <summary>Runs one cycle.</summary>
        public abstract void Run();

        /// <summary>Work between cycles that is not counted. It allocates nothing.</summary>
        public virtual void Prepare()
        {
        }

        protected int[] ShuffledIds()
        {
            var ids = new int[Bases];
            for (int i = 0; i < Bases; i++)
            {
                int j = Below(i + 1);
                ids[i] = ids[j];
                ids[j] = i + 1;
            }

            return ids;
        }

        protected int ReceivedMdbm() => -92000 + Below(1000);

        protected int GainMdb(int id) => -80000 - (2000 * id) + Below(1000);

        private int Below(int limit)
        {
            _seed = (_seed * 1103515245) + 12345;
            return ((_seed >> 16) & 0x7FFF) % limit;
        }
    }

    /// <summary>The yardstick: equation 19 in double, in one method, with no frame.</summary>
    internal sealed class BareLoop : Workload
    {
        public int Chosen;

        private readonly double[][] _received = new double[Cycle][];
        private readonly double[][] _gains = new double[Cycle][];
        private readonly double _target = Linear(TargetMdb);
        private double _power;

        public BareLoop()
        {
            for (int round = 0; round < Cycle; round++)
            {
                int[] ids = ShuffledIds();
                _received[round] = new double[Bases];
                _gains[round] = new double[Bases];
                for (int i = 0; i < Bases; i++)
                {
                    _received[round][i] = Linear(ReceivedMdbm());
                    _gains[round][i] = Linear(GainMdb(ids[i]));
                }
            }
        }

        public override void Run()
        {
            for (int round = 0; round < Cycle; round++)
            {
                Equation19(_received[round], _gains[round], _target, _power);
            }
        }

        private void Equation19(double[] received, double[] gains, double target, double power)
        {
            double least = double.MaxValue;
            int chosen = -1;
            for (int k = 0; k < received.Length; k++)
            {
                double need = target * ((received[k] / gains[k]) - power);
                if (need < least)
                {
                    least = need;
                    chosen = k;
                }
            }

            _power = least;
            Chosen = chosen;
        }

        // The core library has no Math. Whole tenths of a dB are near enough for a load.
        private static double Linear(int mdb)
        {
            double ratio = 1;
            for (; mdb <= -10000; mdb += 10000)
            {
                ratio /= 10;
            }

            for (int tenths = -mdb / 100; tenths > 0; tenths--)
            {
                ratio *= 0.9772372209558107;
            }

            return ratio;
        }
    }

    /// <summary>A whole round: bytes in, CRC, update, CRC, bytes out.</summary>
    internal sealed class WholeRound : Workload
    {
        private readonly HandsetController _handset;

        // Under field a twin takes each frame first, so that the feedback in the next can suit the handset's power.
        private readonly HandsetController? _twin;
        private readonly Pilots[] _pilots = new Pilots[Cycle];
        private readonly byte[][] _frames = new byte[Cycle][];
        private readonly byte[] _reply = new byte[Frame.MaxLength];
        private int _length;
        private int _nextRound;

        public WholeRound(Profile profile, int ages, bool fades = false)
        {
            var settings = new HandsetSettings { Profile = profile, TargetMdb = TargetMdb };
            var stage = new PowerRange(-60000, 20000, 500);
            _handset = new HandsetController(settings, stage);
            _twin = profile == Profile.Field ? new HandsetController(settings, stage) : null;
            for (int round = 0; round < Cycle; round++)
            {
                _frames[round] = new byte[Frame.MaxLength];
                _pilots[round] = new Pilots();
                foreach (int id in ShuffledIds())
                {
                    // A smooth fade of 16 dB in every 16 rounds, which puts the predictor and the limit on fades to work.
                    int phase = ((round + (5 * id)) % 16) - 8;
                    int fadeMdb = fades ? 250 * phase * phase : 0;
                    _pilots[round].Add(id, ReceivedMdbm(), GainMdb(id) - fadeMdb, (id + round) % ages);
                }
            }
        }

        public override void Prepare()
        {
            for (int round = 0; round < Cycle; round++)
            {
                Pilots pilots = _pilots[round];
                if (_twin != null)
                {
                    pilots.FeedbackBaseId = _twin.BaseId == 0 ? 1 : _twin.BaseId;
                    pilots.FeedbackMdbm = _twin.PowerMdbm + pilots.List[pilots.IndexOf(pilots.FeedbackBaseId)].GainMdb;
                }

                _length = pilots.Write(_frames[round], 1, 1, _nextRound++);
                if (_twin != null)
                {
                    _twin.Receive(_frames[round], 0, _length);
                    _twin.Poll(0);
                    _twin.Transmit(_reply);
                }
            }
        }

        public override void Run()
        {
            HandsetController handset = _handset;
            int replyBytes = 0;
            for (int round = 0; round < Cycle; round++)
            {
                handset.Receive(_frames[round], 0, _length);
                handset.Poll(0);
                replyBytes += handset.Transmit(_reply);
            }

            // A frame that is thrown away is cheap, and must not pass for a round.
            if (replyBytes < Cycle * (Frame.MinLength + Report.Length) || handset.Counters[(int)Counter.Rounds] != _nextRound
                || handset.State != HandsetState.Served)
            {
                throw new InvalidOperationException("The handset did not serve every round.");
            }
        }
    }
}
