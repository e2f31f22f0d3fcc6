namespace NanoMpa.Board
{
    /// <summary>Brings an RYLR998 to the wanted settings, one command at a time.</summary>
    /// <remarks>
    /// Each setting is asked for, written only if it differs, and then asked for again. A write may go to the modem's flash,
    /// so a modem that will not keep a value gets only a few.
    /// </remarks>
    internal sealed class ModemSetup
    {
        private const int Count = 4;
        private const int Power = 2;
        private const int Parameters = 3;
        private const int WritesPerSuccess = 4 * Count;

        private readonly byte[][] _queries = new byte[Count][];
        private readonly byte[][] _writes = new byte[Count][];
        private readonly byte[][] _answers = new byte[Count][];
        private readonly byte[][] _wantedAnswers = new byte[Count][];
        private readonly string[] _complaints = new string[Count];
        private int _at;
        private bool _mustWrite;
        private bool _owesParameters;
        private int _writesLeft = WritesPerSuccess;

        public ModemSetup(RadioSettings radio)
        {
            // 18 is the factory's network. Ours are told apart inside the frames.
            Describe(0, "NETWORKID", "=18");
            Describe(1, "BAND", "=" + radio.FrequencyHz);
            Describe(Power, "CRFOP", "=" + radio.ModemDbm);
            Describe(
                Parameters,
                "PARAMETER",
                "=" + radio.SpreadingFactor + "," + radio.BandwidthCode + ",1," + RadioSettings.PreambleSymbols);
        }

        public bool IsDone => _at == Count;

        /// <summary>What to say when the modem answers, but the present setting cannot be made.</summary>
        public string Complaint => _complaints[_at];

        public void Restart()
        {
            _at = 0;
            _mustWrite = false;
        }

        /// <summary>The next command to send, or null when the modem has had all the writes that it gets.</summary>
        public byte[]? NextCommand()
        {
            if (!_mustWrite)
            {
                return _queries[_at];
            }

            if (_writesLeft == 0)
            {
                return null;
            }

            // Reception is reported to stop after a change of power, until the parameters are written again.
            _writesLeft--;
            _owesParameters |= _at == Power;
            return _writes[_at];
        }

        /// <returns>Whether the line answers the latest command.</returns>
        public bool Accept(LineKind kind, ModemLine line)
        {
            if (_mustWrite)
            {
                _mustWrite = kind != LineKind.Ok;
                _owesParameters &= _mustWrite || _at != Parameters;
                return !_mustWrite;
            }

            if (kind != LineKind.Other || !line.StartsWith(_answers[_at]))
            {
                return false;
            }

            _mustWrite = !line.StartsWith(_wantedAnswers[_at]) || (_at == Parameters && _owesParameters);
            _at += _mustWrite ? 0 : 1;
            _writesLeft = IsDone ? WritesPerSuccess : _writesLeft;
            return true;
        }

        private void Describe(int i, string name, string value)
        {
            _queries[i] = ModemLine.Ascii("AT+" + name + "?\r\n");
            _writes[i] = ModemLine.Ascii("AT+" + name + value + "\r\n");
            _answers[i] = ModemLine.Ascii("+" + name + "=");
            _wantedAnswers[i] = ModemLine.Ascii("+" + name + value + "\r");
            _complaints[i] = "The modem does not take AT+" + name + value + ". Check that it is an RYLR998.";
        }
    }
}
