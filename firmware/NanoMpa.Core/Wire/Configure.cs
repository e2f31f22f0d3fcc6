namespace NanoMpa.Core
{
    /// <summary>
    /// The frame that carries a call's settings. They last until the next one or a reboot, and are never stored.
    /// </summary>
    internal static class Configure
    {
        private const int Length = 32;

        public static int Write(byte[] frame, HandsetSettings settings, int round)
        {
            const int At = Frame.PayloadAt;
            Frame.Write32(frame, At, settings.TargetMdb);
            Frame.Write32(frame, At + 4, settings.MinMdbm);
            Frame.Write32(frame, At + 8, settings.MaxMdbm);
            Frame.Write32(frame, At + 12, settings.StartMdbm);
            Frame.Write32(frame, At + 16, settings.SilenceMs);
            Frame.Write16(frame, At + 20, settings.StepMdb);
            Frame.Write16(frame, At + 22, settings.HysteresisMdb);
            Frame.Write16(frame, At + 24, settings.DwellRounds);
            Frame.Write16(frame, At + 26, settings.RetryRounds);
            frame[At + 28] = (byte)settings.Profile;
            frame[At + 29] = (byte)settings.UpdateEveryRounds;
            frame[At + 30] = (byte)(settings.WaitsForGrant ? 1 : 0);
            int count = 0;
            foreach (int id in settings.AllowedBases)
            {
                if (id != 0)
                {
                    Frame.Write16(frame, At + Length + (2 * count++), id);
                }
            }

            frame[At + 31] = (byte)count;
            return Frame.Seal(
                frame, FrameType.Configure, Length + (2 * count), settings.NetworkId, Addresses.Host, settings.Address, round);
        }

        /// <summary>Fills settings whose list of allowed bases is as long as a list can be. Unused places become 0.</summary>
        public static bool Read(FrameParser frame, HandsetSettings settings)
        {
            byte[] bytes = frame.Bytes;
            int at = frame.PayloadAt;
            int count = frame.PayloadLength < Length ? 0 : bytes[at + 31];
            if (count > HandsetSettings.MaxAllowedBases || frame.PayloadLength < Length + (2 * count))
            {
                return false;
            }

            settings.TargetMdb = Frame.Read32(bytes, at);
            settings.MinMdbm = Frame.Read32(bytes, at + 4);
            settings.MaxMdbm = Frame.Read32(bytes, at + 8);
            settings.StartMdbm = Frame.Read32(bytes, at + 12);
            settings.SilenceMs = Frame.Read32(bytes, at + 16);
            settings.StepMdb = Frame.Read16(bytes, at + 20);
            settings.HysteresisMdb = Frame.Read16(bytes, at + 22);
            settings.DwellRounds = Frame.Read16(bytes, at + 24);
            settings.RetryRounds = Frame.Read16(bytes, at + 26);
            settings.Profile = (Profile)bytes[at + 28];
            settings.UpdateEveryRounds = bytes[at + 29];
            settings.WaitsForGrant = (bytes[at + 30] & 1) != 0;
            for (int i = 0; i < HandsetSettings.MaxAllowedBases; i++)
            {
                settings.AllowedBases[i] = i < count ? Frame.Read16(bytes, at + Length + (2 * i)) : 0;
            }

            return settings.Fault() == null;
        }
    }
}
