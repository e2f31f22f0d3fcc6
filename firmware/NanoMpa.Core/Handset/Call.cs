namespace NanoMpa.Core
{
    /// <summary>The state of a handset's call, and what every profile can do with it.</summary>
    internal sealed class Call
    {
        /// <summary>The state is kept in the report itself, so that nothing is copied each round.</summary>
        public readonly Report Report = new();
        public readonly PowerLaw Law = new();
        public readonly PowerRange Range = new(0, 0, 1);
        public readonly int[] Counters;
        public readonly Behaviours Does = new();
        public readonly PathEstimate Path = new();
        public readonly OuterLoop OuterLoop = new();
        public bool WaitsForGrant;

        /// <summary>No host drives it, so its rounds come from beacons.</summary>
        public bool IsOnBeacons;

        private bool _isGranted;

        public Call(int[] counters) => Counters = counters;

        /// <summary>Turns the transmitter off and leaves the base.</summary>
        public void TurnOff(CallEvent cause)
        {
            Report.State = CallMachine.Next(Report.State, cause);
            Report.BaseId = 0;
            Report.RequestedBaseId = 0;
            Report.PowerMdbm = Level.Off;
            Report.WantedMdbm = Level.Off;
            Report.PowerHeadroomMdb = 0;
            Report.IsAtFloor = false;
            Report.FollowsForecast = false;
            _isGranted = false;
        }

        /// <summary>Hands off to the preferred base, or asks it for a grant first if the settings say so.</summary>
        /// <returns>The base to use in this round.</returns>
        public Pilot MoveToward(Pilot preferred, Pilots pilots)
        {
            Report report = Report;
            int preferredId = preferred.BaseId;
            if (preferredId == report.BaseId && report.RequestedBaseId == 0)
            {
                return preferred;
            }

            int present = WaitsForGrant ? pilots.IndexOf(report.BaseId) : -1;
            if (present >= 0 && !(_isGranted && preferredId == report.RequestedBaseId))
            {
                // A request stands until it is answered, or else a choice that keeps changing would never end in a handoff.
                if (_isGranted || report.RequestedBaseId == 0 || pilots.IndexOf(report.RequestedBaseId) < 0)
                {
                    report.RequestedBaseId = preferred == pilots.List[present] ? 0 : preferredId;
                    _isGranted = false;
                }

                return pilots.List[present];
            }

            if (preferredId != report.BaseId)
            {
                Counters[(int)(report.BaseId == 0 ? Counter.Attaches : Counter.Handoffs)]++;
                report.BaseId = preferredId;
            }

            report.RequestedBaseId = 0;
            return preferred;
        }

        public void OnGrant(int baseId, Grant grant)
        {
            if (baseId == Report.RequestedBaseId)
            {
                _isGranted = grant == Grant.Accepted;
                Report.RequestedBaseId = grant == Grant.Refused ? 0 : baseId;
            }
        }

        /// <summary>Transmits at a power, rounded up to a level, and reports the power that the target needs.</summary>
        public void Serve(int needMdbm, int powerMdbm, bool isRamping = false)
        {
            Report report = Report;
            report.WantedMdbm = needMdbm;
            report.PowerMdbm = Range.Fit(powerMdbm);
            report.State = CallMachine.Next(
                report.State,
                isRamping ? CallEvent.Ramping : needMdbm > Range.Top ? CallEvent.AboveCeiling : CallEvent.WithinCeiling);
            if (report.HasTarget)
            {
                // A forecast hides R, without which a call that moves cannot measure its outage.
                report.FollowsForecast = Does.FollowsForecasts && !Path.IsMoving;
                report.IsAtFloor = needMdbm < Range.Bottom;
            }
        }
    }
}
