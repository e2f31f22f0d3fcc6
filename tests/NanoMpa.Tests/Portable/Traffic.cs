using System;
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>
    /// Drives one controller with seeded frames: mostly a plausible call, and among it extreme values, damage, junk, odd rounds,
    /// silences and faults. A step allocates nothing, so whatever is allocated during one is the controller's.
    /// </summary>
    internal sealed class Traffic
    {
        /// <summary>The kind of traffic that goes to a base. The others are the numbers of the profiles.</summary>
        public const int ToBase = 3;
        public const int CeilingMdbm = 14000;

        public readonly Controller Device;

        /// <summary>All that the device sent in the latest step.</summary>
        public readonly byte[] Sent = new byte[32 * Frame.MaxLength];
        public int SentLength;
        public int HighestMdbm = Level.Off;

        /// <summary>The clock wraps early in the run, and so do the rounds.</summary>
        public int NowMs = int.MaxValue - 20000;

        private readonly Dice _dice;
        private readonly Script _script;
        private readonly int _damageOneIn;
        private readonly byte[] _frame = new byte[Frame.MaxLength];
        private readonly byte[] _reply = new byte[Frame.MaxLength];

        public Traffic(int kind, int seed, int damageOneIn = 12, bool hasAids = true, bool hasRadio = true)
        {
            var stage = new PowerRange(-70000, 20000, 250);
            var handset = new HandsetSettings { MaxMdbm = CeilingMdbm, Profile = (Profile)kind };
            handset.Aids &= hasAids ? Aids.All : Aids.None;
            Device = kind == ToBase
                ? new BaseController(new BaseSettings { PilotMdbm = CeilingMdbm, Capacity = 6, BeaconPeriodMs = 200 }, stage)
                : new HandsetController(handset, stage);

            // Damage can add any bytes to a frame, so a device that is to have no aids must not offer them.
            Device.Hello.Aids &= hasAids ? Aids.All : Aids.None;
            _dice = new Dice(seed);
            _script = new Script(_dice, Device, (Profile)kind, hasAids, hasRadio);
            _damageOneIn = damageOneIn;
        }

        public void Step()
        {
            SentLength = 0;
            NowMs += _dice.OneIn(400) ? _dice.Below(9000) - 1000 : _dice.Below(100);
            if (_dice.OneIn(900))
            {
                Device.Fault();
            }
            else if (_dice.OneIn(100) && Device is HandsetController handset)
            {
                handset.ConfirmPower(handset.PowerMdbm + _dice.Below(3000) - 2500);
            }

            int length = _script.Write(_frame);
            length = _dice.OneIn(_damageOneIn) ? Damage(length) : length;
            if (_script.IsOnRadio)
            {
                Device.ReceivePacket(_frame, length, _dice.Near(-70000, 8000));
                Serve();
                return;
            }

            for (int at = 0; at < length; Serve())
            {
                at += Device.Receive(_frame, at, _dice.OneIn(4) ? 1 + _dice.Below(length - at) : length - at);
            }
        }

        private int Damage(int length)
        {
            switch (_dice.Below(8))
            {
                case 0:
                    _dice.Fill(_frame, 0, Frame.MaxLength);
                    return 1 + _dice.Below(Frame.MaxLength);
                case 1:
                    return 1 + _dice.Below(length);
                case 2:
                    _frame[_dice.Below(length)] ^= (byte)(1 << _dice.Below(8));
                    return length;
                case 3:
                    return Mend(Frame.MinLength + _dice.Below(Frame.MaxLength - Frame.MinLength + 1));
                case 4:
                    _frame[Frame.TypeAt] = (byte)_dice.Below(14);
                    return Mend(length);
                case 5:
                    _dice.Fill(_frame, Frame.PayloadAt + 1, Frame.MaxLength - Frame.PayloadAt - 1);
                    return Mend(length);
                default:
                    _dice.Fill(_frame, _dice.Below(length - 1), 1 + _dice.Below(2));
                    return Mend(length);
            }
        }

        // With a good CRC the damage gets past the parser.
        private int Mend(int length)
        {
            _frame[Frame.LengthAt] = (byte)length;
            _frame[Frame.LengthCheckAt] = (byte)~length;
            Frame.Write16(_frame, length - 2, Crc16.Compute(_frame, 0, length - 2));
            return length;
        }

        private void Serve()
        {
            while (Device.Poll(NowMs))
            {
                HighestMdbm = Device.PowerMdbm > HighestMdbm ? Device.PowerMdbm : HighestMdbm;
                for (int length; (length = Device.Transmit(_reply)) > 0; SentLength += length)
                {
                    Array.Copy(_reply, 0, Sent, SentLength, length);
                }
            }
        }
    }
}
