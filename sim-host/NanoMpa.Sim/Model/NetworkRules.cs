namespace NanoMpa.Sim;

/// <summary>What makes a mobile or a base usable, whether it came from a file, a flag or a program.</summary>
internal static class NetworkRules
{
    public const double MaxStepDb = Core.HandsetSettings.MaxStepMdb / 1000.0;
    public const int MaxUpdateEveryRounds = Core.HandsetSettings.MaxUpdateEveryRounds;

    public static void Check(IReadOnlyList<Mobile> mobiles, IReadOnlyList<BaseStation> bases)
    {
        if (mobiles.Count == 0 || bases.Count == 0)
        {
            throw new InputException("A network needs at least one mobile and one base.");
        }

        Limits.CheckSize("The network", mobiles.Count, bases.Count, isSparse: true);
        foreach (Mobile mobile in mobiles)
        {
            if (Fault(mobile, bases.Count) is string fault)
            {
                throw new InputException($"Mobile '{mobile.Name}': {fault}");
            }
        }

        foreach (BaseStation station in bases)
        {
            if (Outside("noise", station.NoiseDbm, -Limits.LevelDb, Limits.LevelDb) is string fault)
            {
                throw new InputException($"Base '{station.Name}': {fault}");
            }
        }
    }

    /// <summary>Why a mobile cannot be used, or null.</summary>
    public static string? Fault(Mobile mobile, int baseCount) =>
        Outside("target", mobile.TargetDb, Limits.MinTargetDb, Limits.MaxTargetDb)
        ?? Outside("minimum power", mobile.MinDbm, -Limits.LevelDb, Limits.LevelDb)
        ?? Outside("maximum power", mobile.MaxDbm, -Limits.LevelDb, Limits.LevelDb)
        ?? Outside("starting power", mobile.StartDbm, double.NegativeInfinity, Limits.LevelDb)
        ?? Outside("power step", mobile.StepDb, 0, MaxStepDb)
        ?? Outside("update interval", mobile.UpdateEveryRounds, 0, MaxUpdateEveryRounds)
        ?? (mobile.MinDbm > mobile.MaxDbm
            ? $"the minimum power, {mobile.MinDbm} dBm, is above the maximum, {mobile.MaxDbm} dBm."
            : null)
        ?? (mobile.AllowedBases.Any(k => k < 0 || k >= baseCount) ? "one of its allowed bases does not exist." : null);

    private static string? Outside(string what, double value, double min, double max) =>
        value >= min && value <= max ? null : $"the {what} is {value}, outside {min} to {max}.";
}
