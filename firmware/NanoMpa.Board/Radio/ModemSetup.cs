using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>Brings an RYLR998 to the wanted settings, one command at a time.</summary>
    /// <remarks>
    /// Each setting is asked for, written only if it differs, and then asked for again. A write may go to the modem's flash,
    /// which wears out, so the number of writes is limited for a modem that does not keep a value.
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
        private readonly int[][] _values = new int[Count][];
        private readonly string[] _problems = new string[Count];
        private int _at;
        private SetupState _state;
        private bool _mustRewriteParameters;
        private int _writesLeft = WritesPerSuccess;

        public ModemSetup(RadioSettings radio)
        {
            // 18 is the factory's network. Ours are told apart inside the frames.
            Describe(0, "NETWORKID", 18);
            Describe(1, "BAND", radio.FrequencyHz);
            Describe(Power, "CRFOP", radio.ModemDbm);
            Describe(Parameters, "PARAMETER", radio.SpreadingFactor, radio.BandwidthCode, 1, radio.PreambleSymbols);

            // The maker's guide gives this answer as +NETWORK=, and drivers report +NETWORKID=.
            _answers[0] = ModemLine.Ascii("+NETWORK");
        }

        public bool IsDone => _state == SetupState.Ready;

        /// <summary>What to say when the modem answers, but the present setting cannot be made.</summary>
        public string Problem => _problems[_at];

        public void Restart()
        {
            _at = 0;
            On(SetupEvent.Recheck);
        }

        /// <summary>The next command to send, or null when the limit on writes has been reached.</summary>
        public byte[]? NextCommand()
        {
            if (_state == SetupState.Reading)
            {
                return _queries[_at];
            }

            if (_writesLeft == 0)
            {
                return null;
            }

            // Reception is reported to stop after a change of power, until the parameters are written again.
            _writesLeft--;
            _mustRewriteParameters |= _at == Power;
            return _writes[_at];
        }

        /// <returns>Whether the line answers the latest command.</returns>
        public bool Accept(LineKind kind, ModemLine line)
        {
            if (_state == SetupState.Writing && kind == LineKind.Ok)
            {
                _mustRewriteParameters &= _at != Parameters;
                On(SetupEvent.WriteAccepted);
            }
            else if (_state != SetupState.Reading || kind != LineKind.Other || !line.StartsWith(_answers[_at]))
            {
                return false;
            }
            else if (!line.HasValues(_values[_at]) || (_at == Parameters && _mustRewriteParameters))
            {
                On(SetupEvent.ValueDiffers);
            }
            else if (++_at == Count)
            {
                _writesLeft = WritesPerSuccess;
                On(SetupEvent.AllValuesMatch);
            }

            return true;
        }

        private void On(SetupEvent happened) => _state = SetupMachine.Next(_state, happened);

        private void Describe(int i, string name, params int[] values)
        {
            string value = "";
            for (int n = 0; n < values.Length; n++)
            {
                value += (n == 0 ? "=" : ",") + values[n];
            }

            _queries[i] = ModemLine.Ascii("AT+" + name + "?\r\n");
            _writes[i] = ModemLine.Ascii("AT+" + name + value + "\r\n");
            _answers[i] = ModemLine.Ascii("+" + name + "=");
            _values[i] = values;
            _problems[i] = "The modem does not take AT+" + name + value + ". Check that it is an RYLR998.";
        }
    }
}
