namespace NanoMpa.Core
{
    /// <summary>What a base knows of its channel: the noise, and how far each slot rises over it.</summary>
    internal sealed class SlotMeter
    {
        public int NoiseMdbm = Level.Off;

        /// <summary>For each slot, how far noise and interference together rise over the noise.</summary>
        public readonly int[] RisesMdb;

        /// <summary>For each slot, how much a newcomer should shun it.</summary>
        public readonly int[] RisksMdb;

        // The chip's SNR stops rising near here.
        private const int TopSnrMdb = 11000;
        private const int StepDownMdb = 3000;

        // The noise is the level that one reading in eight lies under, since packets fill much of the time. That level and the
        // greatest of a few readings each lie about this far from the mean.
        private const int NoiseStepMdb = 20;
        private const int ReadingsPerLow = 8;
        private const int ScatterMdb = 1000;

        // A receiver may stay with a faint packet that began first, so any that it can decode is a risk.
        private const int IntruderRiskMdb = 600;
        private const int RiskWeight = 8;

        // A neighbour's packet overlaps a slot in only some frames, and the level must suit those.
        private const int UpWeight = 2;
        private const int DownWeight = 24;

        // The greatest rise that each slot has had in this frame.
        private readonly int[] _peaksMdb;

        public SlotMeter(int slots)
        {
            RisesMdb = new int[slots];
            RisksMdb = new int[slots];
            _peaksMdb = new int[slots];
        }

        /// <summary>Takes an instant reading of the channel, in a free slot or, for -1, outside any.</summary>
        public void Sample(int slot, int levelMdbm)
        {
            int riseMdb = levelMdbm - NoiseMdbm;
            NoiseMdbm = NoiseMdbm == Level.Off || riseMdb < -4 * ScatterMdb ? levelMdbm
                : NoiseMdbm + (riseMdb < -ScatterMdb ? NoiseStepMdb * (1 - ReadingsPerLow) : NoiseStepMdb);
            if (slot >= 0)
            {
                Peak(slot, levelMdbm - NoiseMdbm - ScatterMdb);
            }
        }

        /// <summary>Notes a packet in a slot that is not its own.</summary>
        public void Intrude(int slot, int levelMdbm)
        {
            Peak(slot, levelMdbm - NoiseMdbm);
            RisksMdb[slot] += IntruderRiskMdb;
        }

        /// <summary>Takes the packet of a slot's owner. Its level less its SNR is all the rest that was on air.</summary>
        public void Measure(int slot, int levelMdbm, int snrMdb)
        {
            int riseMdb = levelMdbm - snrMdb - NoiseMdbm;

            // An SNR at the top gives only a bound. Without a step down from it, a power that had once risen would stay.
            if (snrMdb >= TopSnrMdb && riseMdb > RisesMdb[slot] - StepDownMdb)
            {
                riseMdb = RisesMdb[slot] - StepDownMdb;
            }

            Smooth(slot, riseMdb);
            Peak(slot, riseMdb);
        }

        /// <summary>Ends a slot for this frame.</summary>
        public void Close(int slot, bool isFree)
        {
            int peakMdb = _peaksMdb[slot];
            _peaksMdb[slot] = 0;
            RisksMdb[slot] += (peakMdb - RisksMdb[slot]) / RiskWeight;
            if (isFree)
            {
                Smooth(slot, peakMdb);
            }
        }

        private void Peak(int slot, int riseMdb) => _peaksMdb[slot] = riseMdb > _peaksMdb[slot] ? riseMdb : _peaksMdb[slot];

        private void Smooth(int slot, int riseMdb)
        {
            int changeMdb = riseMdb - RisesMdb[slot];
            int meanMdb = RisesMdb[slot] + (changeMdb / (changeMdb > 0 ? UpWeight : DownWeight));
            RisesMdb[slot] = meanMdb > 0 ? meanMdb : 0;
        }
    }
}
