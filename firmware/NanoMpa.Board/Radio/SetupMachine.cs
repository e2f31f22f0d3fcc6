namespace NanoMpa.Board
{
    internal enum SetupState
    {
        /// <summary>It asks the modem for its settings, one at a time.</summary>
        Reading,

        /// <summary>It writes the setting that differed.</summary>
        Writing,

        /// <summary>Every setting has been read back with the wanted value. Only now may a packet be sent.</summary>
        Ready,
    }

    internal enum SetupEvent
    {
        ValueDiffers,
        WriteAccepted,
        AllValuesMatch,

        /// <summary>The modem may have reset, or the periodic check is due.</summary>
        Recheck,
    }

    /// <summary>Every step of the modem's set-up. docs/concepts/state-machines.md draws it.</summary>
    internal static class SetupMachine
    {
        public static SetupState Next(SetupState state, SetupEvent happened) => happened switch
        {
            SetupEvent.ValueDiffers when state == SetupState.Reading => SetupState.Writing,
            SetupEvent.WriteAccepted when state == SetupState.Writing => SetupState.Reading,
            SetupEvent.AllValuesMatch when state == SetupState.Reading => SetupState.Ready,
            SetupEvent.Recheck => SetupState.Reading,
            _ => state,
        };
    }
}
