using NanoMpa.Board;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Bench.Boards;

internal static class BoardAids
{
    /// <summary>Stores the aids that are asked of a board, unless they are the usual ones, which need no newer file.</summary>
    public static void ChooseAids(this BoardSettings settings, RunOptions asked)
    {
        Aids aids = (asked with { Profile = Profile.Field }).ChooseAids(settings.Aids);
        settings.AidBits = aids != settings.Aids || asked.OutageTarget > 0 ? (int)aids : settings.AidBits;
        settings.OutageTargetPpm =
            asked.OutageTarget > 0 ? (int)Math.Ceiling((decimal)asked.OutageTarget * 1_000_000) : settings.OutageTargetPpm;
    }
}
