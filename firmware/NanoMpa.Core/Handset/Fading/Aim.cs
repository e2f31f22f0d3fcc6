namespace NanoMpa.Core
{
    /// <summary>The power to aim at: what the next round's gain will need, plus the margin, within the fade limit.</summary>
    internal static class Aim
    {
        // Filling a fade harms the other cells, whose paths have not faded. So a call makes up no more than 6 dB of it, and no
        // more than keeps it 6 dB under all that any other base receives.
        private const int MaxFillMdb = 6000;
        private const int UnderOthersMdb = 6000;

        // With loose pilots a call cannot tell whom it harms, and calls can chase each other up until a base sheds one. So it
        // gives up half of each dB by which its base's load margin is under this.
        private const int YieldUnderMdb = 10000;

        /// <param name="call">The call, with this round's estimate and margin.</param>
        /// <param name="needMdbm">What it needs at the present gain.</param>
        /// <param name="heard">The bases that it must spare, or null.</param>
        /// <param name="own">The place of its own base among them.</param>
        public static int PowerMdbm(Call call, int needMdbm, Pilots? heard, int own)
        {
            PathEstimate path = call.Path;
            if (path.Uplink.IsPilotLoose && path.Pilot.LoadMarginMdb < YieldUnderMdb)
            {
                needMdbm -= (YieldUnderMdb - path.Pilot.LoadMarginMdb) >> 1;
            }

            int marginMdb = call.OuterLoop.MarginMdb;
            int powerMdbm = needMdbm + path.OverNextMdb + marginMdb;
            int meanNeedMdbm = needMdbm + path.OverMeanMdb;
            if (powerMdbm <= meanNeedMdbm || !path.IsChanging || !call.Does.LimitsFades)
            {
                return powerMdbm;
            }

            int mostMdbm = meanNeedMdbm + MaxFillMdb + marginMdb;
            if (path.IsFading)
            {
                int harmlessMdbm = (heard == null ? Level.Max : heard.LeastCostMdbm(except: own)) - UnderOthersMdb;
                mostMdbm = harmlessMdbm < mostMdbm ? harmlessMdbm : mostMdbm;
            }

            return powerMdbm < mostMdbm ? powerMdbm : mostMdbm > meanNeedMdbm ? mostMdbm : meanNeedMdbm;
        }
    }
}
