namespace NanoMpa.Core
{
    /// <summary>What starts a device's rounds.</summary>
    internal enum Drive
    {
        /// <summary>The transmitter is off.</summary>
        Nothing,

        /// <summary>A host's orders.</summary>
        Host,

        /// <summary>For a handset with no host: the beacons that it hears.</summary>
        Beacons,

        /// <summary>For a base with no host: its own beacon timer.</summary>
        OwnTimer,
    }

    internal enum DriveEvent
    {
        NewOrder,
        BeaconHeard,
        BeaconDue,
        LinkTimeout,
        Fault,
    }

    /// <summary>Every change of what drives a device. docs/concepts/state-machines.md draws it.</summary>
    internal static class DriveMachine
    {
        public static Drive Next(Drive state, DriveEvent happened) => happened switch
        {
            DriveEvent.NewOrder => Drive.Host,
            DriveEvent.BeaconHeard when state == Drive.Nothing => Drive.Beacons,
            DriveEvent.BeaconDue when state == Drive.Nothing => Drive.OwnTimer,
            DriveEvent.LinkTimeout or DriveEvent.Fault when state is Drive.Host or Drive.Beacons => Drive.Nothing,
            _ => state,
        };
    }
}
