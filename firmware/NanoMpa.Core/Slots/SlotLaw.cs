namespace NanoMpa.Core
{
    /// <summary>The level that a packet needs at its base. A sensor's power is that less its gain: equation 19.</summary>
    /// <remarks>
    /// LoRa decodes far under noise, but must be 6 dB over other LoRa. So interference and noise each have a target of their own.
    /// </remarks>
    internal class SlotLaw
    {
        // The 6 dB, and as much again since both packets fade.
        private const int InterferenceTargetMdb = 12000;

        // The room for a fade, over the sensitivity.
        private const int FadeMarginMdb = 9500;

        // Interference that is about as weak as the noise comes from afar. Answering it would do more harm than good.
        private const int LeastRiseMdb = 3500;

        /// <summary>The SNR that it aims at on a quiet channel.</summary>
        protected readonly int NoiseTargetMdb;

        // Each step of the spreading factor reaches 2.5 dB further under the noise.
        public SlotLaw(int spreadingFactor) => NoiseTargetMdb = 10000 - (2500 * spreadingFactor) + FadeMarginMdb;

        /// <param name="noiseMdbm">The noise at the base.</param>
        /// <param name="riseMdb">How far noise and interference together lie over that, in the packet's slot.</param>
        public virtual int LevelMdbm(int noiseMdbm, int riseMdb) => noiseMdbm + (riseMdb < LeastRiseMdb
            ? NoiseTargetMdb
            : Level.Add(NoiseTargetMdb, riseMdb - Level.DropWithout(riseMdb) + InterferenceTargetMdb));
    }
}
