namespace NanoMpa.Core
{
    internal enum CallEvent
    {
        /// <summary>A Stop, a Configure, a link timeout or a fault.</summary>
        Reset,
        NoBaseHeard,

        /// <summary>The power that the target needs is within the ceiling, or above it.</summary>
        WithinCeiling,
        AboveCeiling,

        /// <summary>These two come from admission, so only the field profile has them.</summary>
        Ramping,
        Refused,
    }

    /// <summary>Every change in the state of a handset's call. docs/concepts/state-machines.md draws it.</summary>
    internal static class CallMachine
    {
        public static HandsetState Next(HandsetState state, CallEvent happened) => happened switch
        {
            CallEvent.Reset => HandsetState.Off,
            CallEvent.NoBaseHeard => HandsetState.Unreachable,
            CallEvent.WithinCeiling when state != HandsetState.Blocked => HandsetState.Served,
            CallEvent.AboveCeiling when state is not (HandsetState.Blocked or HandsetState.Joining) => HandsetState.Limited,
            CallEvent.Ramping when state is not (HandsetState.Served or HandsetState.Limited) => HandsetState.Joining,
            CallEvent.Refused => HandsetState.Blocked,
            _ => state,
        };
    }
}
