namespace NanoMpa.Core
{
    /// <summary>The state of a handset's call, and the moves that every profile makes with it.</summary>
    internal sealed class Call
    {
        /// <summary>The state is kept as the report that tells of it, so nothing is copied each round.</summary>
        public readonly Report Report = new();
        public readonly PowerLaw Law = new();
        public readonly PowerRange Range = new(0, 0, 1);
        public readonly int[] Counters;
        public bool WaitsForGrant;

        private bool _isGranted;

        public Call(int[] counters) => Counters = counters;

        /// <summary>Turns the transmitter off and leaves the base.</summary>
        public void Silence(HandsetState why)
        {
            Report.State = why;
            Report.BaseId = 0;
            Report.RequestedBaseId = 0;
            Report.PowerMdbm = Level.Off;
            Report.WantedMdbm = Level.Off;
            Report.SpareMdb = 0;
            _isGranted = false;
        }

        /// <summary>Moves toward the preferred base, and returns the one to control the power on in this round.</summary>
        public int Steer(Pilots pilots, int preferred)
        {
            Report report = Report;
            int preferredId = (int)pilots.Entries[preferred] & Frame.TagMask;
            if (preferredId == report.BaseId && report.RequestedBaseId == 0)
            {
                return preferred;
            }

            int present = WaitsForGrant ? pilots.IndexOf(report.BaseId) : -1;
            if (present >= 0 && !(_isGranted && preferredId == report.RequestedBaseId))
            {
                // A request stands until it is answered, or a wavering choice would never complete a handoff.
                if (_isGranted || report.RequestedBaseId == 0 || pilots.IndexOf(report.RequestedBaseId) < 0)
                {
                    report.RequestedBaseId = preferred == present ? 0 : preferredId;
                    _isGranted = false;
                }

                return present;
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

        /// <summary>
        /// Transmits at the level next above <paramref name="powerMdbm"/>, when it needs <paramref name="wantedMdbm"/>.
        /// </summary>
        public void Serve(int wantedMdbm, int powerMdbm)
        {
            Report report = Report;
            PowerRange range = Range;
            report.WantedMdbm = wantedMdbm;
            report.PowerMdbm = range.Fit(powerMdbm);
            report.State = wantedMdbm > range.Top ? HandsetState.Limited : HandsetState.Served;
        }
    }
}
