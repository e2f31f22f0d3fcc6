using NanoMpa.Bench.Boards;

namespace NanoMpa.Bench.Sites;

/// <summary>Whether a site's frame is long enough for its packets, its duty cycle and its busiest cell.</summary>
internal static class SiteFit
{
    private const int StepMs = 100;

    /// <param name="layouts">One site, with its sensors in one or more sets of places.</param>
    /// <exception cref="InputException">It does not fit. The message gives the shortest frame that would.</exception>
    public static void Check(params BoardPlan[] layouts)
    {
        (string name, int sensors) = layouts.SelectMany(plan => Cells(plan.Network)).MaxBy(cell => cell.Sensors);
        RadioSettings radio = layouts[0].Radio.Copy();
        int Slots() => new SlotPlan(radio, layouts[0].Handsets[0].Key is not null).Count;
        int slots = Slots();
        if (slots >= sensors)
        {
            return;
        }

        string cause = $"With every_s = {radio.FrameMs / 1000.0}, " + (slots == 0
            ? $"a frame is too short for its packets at a duty cycle of {radio.DutyPermille / 10.0}%."
            : $"a frame has {Count.Of(slots, "slot")}, and base {name} is the nearest for {sensors} sensors.");
        for (radio.FrameMs = StepMs; radio.FrameMs <= RadioSettings.MaxFrameMs; radio.FrameMs += StepMs)
        {
            if (Slots() >= sensors)
            {
                throw new InputException($"{cause} The shortest that fits is every_s = {radio.FrameMs / 1000.0}.");
            }
        }

        throw new InputException(cause + (sensors > SlotPlan.MaxSlots
            ? $" No frame has more than {SlotPlan.MaxSlots} slots, so add a base there."
            : " No every_s is long enough, so use a faster radio setting or fewer bytes."));
    }

    private static IEnumerable<(string Name, int Sensors)> Cells(Network network) =>
        from mobile in Enumerable.Range(0, network.Mobiles.Count)
        group mobile by Enumerable.Range(0, network.Bases.Count).MaxBy(k => network.GainDb(mobile, k) - network.Bases[k].NoiseDbm)
        into cell
        select (network.Bases[cell.Key].Name, cell.Count());
}
