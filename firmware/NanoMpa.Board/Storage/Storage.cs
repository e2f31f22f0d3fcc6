using System;
using System.IO;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>The board's two files. Neither call throws: a board must boot whatever has become of its flash.</summary>
    internal static class Storage
    {
        /// <summary>The ESP32's internal drive.</summary>
        public const string Drive = "I:\\";

        private const string BootsName = "nanompa.cnt";

        /// <param name="folder">With its closing separator.</param>
        /// <param name="role">The program that runs.</param>
        /// <param name="target">The name of the runtime's build, or null off an ESP32.</param>
        /// <param name="problem">Why the result is <see cref="BoardSettings.Safe"/>, or null if it is the file's.</param>
        public static BoardSettings LoadSettings(string folder, Role role, string? target, out string? problem)
        {
            try
            {
                if (File.Exists(folder + SettingsFile.Name))
                {
                    return SettingsFile.Read(File.ReadAllBytes(folder + SettingsFile.Name), role, target, out problem);
                }

                problem = "it is missing";
            }
            catch (Exception)
            {
                problem = "it cannot be read";
            }

            return BoardSettings.Safe(null);
        }

        /// <returns>Which boot this is, from 1 to 65535 and round again; 0 if the count cannot be kept.</returns>
        public static int CountBoot(string folder)
        {
            try
            {
                byte[] bytes = File.Exists(folder + BootsName) ? File.ReadAllBytes(folder + BootsName) : new byte[0];
                int count = ((bytes.Length == 2 ? Frame.Read16(bytes, 0) : 0) % 0xFFFF) + 1;
                bytes = new byte[2];
                Frame.Write16(bytes, 0, count);
                File.WriteAllBytes(folder + BootsName, bytes);
                return count;
            }
            catch (Exception)
            {
                return 0;
            }
        }
    }
}
