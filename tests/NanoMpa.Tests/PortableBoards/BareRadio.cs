using System;
using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>
    /// The least of an RYLR998 and an SX1262 that their drivers need. Each packet reaches the other radio at once, at a level
    /// that varies. It runs on nanoCLR and allocates nothing, unlike the bench's virtual radios, and it checks nothing.
    /// </summary>
    internal sealed class BareRadio : IBytePort, ISx1262Bus
    {
        public BareRadio Other = null!;

        /// <summary>What it was last given to send: a command in hex, or a packet and its power.</summary>
        public readonly byte[] Sent = new byte[300];
        public int SentLength;

        private readonly byte[][] _answers =
        {
            ModemLine.Ascii("+NETWORKID=18\r\n"), ModemLine.Ascii("+BAND=915000000\r\n"), ModemLine.Ascii("+CRFOP=0\r\n"),
            ModemLine.Ascii("+PARAMETER=7,9,1,12\r\n"), ModemLine.Ascii("+OK\r\n"),
        };
        private readonly byte[] _receivedStart = ModemLine.Ascii("+RCV=");
        private readonly byte[] _receivedEnd = ModemLine.Ascii(",-90,9\r\n");
        private readonly byte[] _waiting = new byte[1000];
        private readonly byte[] _packet = new byte[Frame.MaxLength + 1];
        private int _waitingLength;
        private int _packetLength;
        private int _events;
        private int _packets;
        private bool _isAsleep;

        public bool IsBusy => false;

        public bool HasInterrupt => _events != 0;

        public int Read(byte[] buffer)
        {
            int count = _waitingLength < buffer.Length ? _waitingLength : buffer.Length;
            Array.Copy(_waiting, buffer, count);
            Array.Copy(_waiting, count, _waiting, 0, _waitingLength -= count);
            return count;
        }

        public void Write(byte[] bytes, int count)
        {
            // The letter after "AT+" tells the commands apart.
            const int SendDataAt = 8;
            int letter = bytes[3];
            byte[] answer = _answers[letter == 'N' ? 0 : letter == 'B' ? 1 : letter == 'C' ? 2 : letter == 'P' ? 3 : 4];
            Print(answer, 0, answer.Length);
            if (letter == 'S')
            {
                Array.Copy(bytes, Sent, SentLength = count);
                _receivedEnd[3] = (byte)('0' + (++_packets * 7 % 3));
                Other.Print(_receivedStart, 0, _receivedStart.Length);
                Other.Print(bytes, SendDataAt, count - SendDataAt - 2);
                Other.Print(_receivedEnd, 0, _receivedEnd.Length);
            }
        }

        /// <summary>Gives an SX1262 a packet.</summary>
        public void Hear(byte[] packet, int length)
        {
            Array.Copy(packet, _packet, _packetLength = length);
            _events |= _isAsleep ? 0 : Sx1262Setup.RxDone;
        }

        public void HoldInReset(bool isHeld)
        {
        }

        public void Transfer(byte[] sent, byte[] received, int count)
        {
            Array.Clear(received, 0, count);
            received[1] = 0x50;
            switch ((Sx1262Op)sent[0])
            {
                case Sx1262Op.WriteBuffer:
                    Array.Copy(sent, 2, Sent, 0, SentLength = count - 2);
                    Other.Hear(Sent, SentLength);
                    break;
                case Sx1262Op.SetTxParams:
                    Sent[SentLength++] = sent[1];
                    break;
                case Sx1262Op.SetTx:
                    _events = Sx1262Setup.TxDone;
                    break;
                case Sx1262Op.SetSleep or Sx1262Op.GetStatus:
                    _isAsleep = sent[0] == (int)Sx1262Op.SetSleep;
                    break;
                case Sx1262Op.GetIrqStatus:
                    received[3] = (byte)_events;
                    _events = 0;
                    break;
                case Sx1262Op.GetPacketStatus:
                    received[4] = (byte)(180 + (++_packets * 7 % 5));
                    break;
                case Sx1262Op.GetRssiInst:
                    received[2] = 196;
                    break;
                case Sx1262Op.GetRxBufferStatus:
                    received[2] = (byte)_packetLength;
                    break;
                case Sx1262Op.ReadBuffer:
                    Array.Copy(_packet, 0, received, 3, count - 3);
                    break;
            }
        }

        private void Print(byte[] text, int at, int count)
        {
            Array.Copy(text, at, _waiting, _waitingLength, count);
            _waitingLength += count;
        }
    }
}
