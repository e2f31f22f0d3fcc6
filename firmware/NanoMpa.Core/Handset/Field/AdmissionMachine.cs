namespace NanoMpa.Core
{
    internal enum AdmissionState
    {
        /// <summary>Off the air. It starts as soon as the bases and its own ceiling leave enough margin.</summary>
        Ready,

        /// <summary>Its power rises in small steps toward the target, and falls while a margin is used up.</summary>
        Ramping,

        /// <summary>It has reached the target, and waits to see whether the network settles.</summary>
        OnTrial,

        /// <summary>An established call, which its base protects.</summary>
        Admitted,

        /// <summary>Off the air after a failure, until it may try again.</summary>
        BackingOff,
    }

    internal enum AdmissionEvent
    {
        Reset,
        MarginFound,
        TargetReached,
        MarginLost,
        TrialPassed,
        BasesLost,

        /// <summary>The call found no margin, gave up joining, stayed at its ceiling, or was shed by its base.</summary>
        Failed,
        WaitOver,
    }

    /// <summary>Every step of a call's admission. docs/concepts/state-machines.md draws it.</summary>
    internal static class AdmissionMachine
    {
        public static AdmissionState Next(AdmissionState state, AdmissionEvent happened) => happened switch
        {
            AdmissionEvent.Reset => AdmissionState.Ready,
            AdmissionEvent.MarginFound when state == AdmissionState.Ready => AdmissionState.Ramping,
            AdmissionEvent.TargetReached when state == AdmissionState.Ramping => AdmissionState.OnTrial,
            AdmissionEvent.MarginLost when state == AdmissionState.OnTrial => AdmissionState.Ramping,
            AdmissionEvent.TrialPassed when state == AdmissionState.OnTrial => AdmissionState.Admitted,
            AdmissionEvent.BasesLost when state != AdmissionState.BackingOff => AdmissionState.Ready,
            AdmissionEvent.Failed => AdmissionState.BackingOff,
            AdmissionEvent.WaitOver when state == AdmissionState.BackingOff => AdmissionState.Ready,
            _ => state,
        };
    }
}
