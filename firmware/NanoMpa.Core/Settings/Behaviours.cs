namespace NanoMpa.Core
{
    /// <summary>What each aid switches. A round reads these and never the bits. docs/concepts/aids.md has the ideas.</summary>
    internal sealed class Behaviours
    {
        // A handset's.
        public bool KeepsMargin, Predicts, LimitsFades, SkipsRamp, RidesFades, AdaptsHandoffs, FollowsForecasts, ReportsTarget;
        public bool TakesFeedback;

        // A base's.
        public bool WeighsCell, Brakes, DelaysShedding, Forecasts, GivesFeedback;

        public void Configure(Aids aids)
        {
            KeepsMargin = (aids & Aids.OuterLoop) != 0;
            Predicts = (aids & Aids.Predictor) != 0;
            LimitsFades = (aids & Aids.FadeLimit) != 0;
            SkipsRamp = RidesFades = WeighsCell = Brakes = DelaysShedding = (aids & Aids.FastAdmission) != 0;
            AdaptsHandoffs = (aids & Aids.AdaptiveHandoff) != 0;
            FollowsForecasts = Forecasts = (aids & Aids.LookAhead) != 0;
            ReportsTarget = SkipsRamp || FollowsForecasts;
            TakesFeedback = GivesFeedback = (aids & Aids.Feedback) != 0;
        }
    }
}
