using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Cli;

/// <summary>One number of a board's settings, as a flag. Its range and its default are the firmware's own.</summary>
internal sealed class BoardFlag
{
    private readonly Field _field;
    private readonly int _perUnit;

    /// <param name="name">The flag.</param>
    /// <param name="valueName">What its help calls the value.</param>
    /// <param name="help">The default is added, unless this tells it.</param>
    /// <param name="field">Where the settings keep it.</param>
    /// <param name="min">The least that they take, in their own units.</param>
    /// <param name="max">The most.</param>
    /// <param name="perUnit">How many of those make one of the flag's.</param>
    public BoardFlag(string name, string valueName, string help, Field field, int min, int max, int perUnit = 1)
    {
        (_field, _perUnit, InForce) = (field, perUnit, settings => field(settings));
        help += help.Contains("Default", StringComparison.Ordinal) ? "" : $" Default {Show(new BoardSettings())}.";
        Option = perUnit == 1
            ? Flag.Whole(name, valueName, help, min, max)
            : Flag.Number(name, valueName, help, (double)min / perUnit, (double)max / perUnit);
    }

    public delegate ref int Field(BoardSettings settings);

    public Option Option { get; }

    /// <summary>The value that is really used, where a stored 0 stands for a default.</summary>
    public Func<BoardSettings, int> InForce { get; init; }

    /// <summary>Whether it means anything with this hardware.</summary>
    public Func<Modem, bool> Fits { get; init; } = _ => true;

    /// <summary>The one program that uses it, or null for both.</summary>
    public Role? OnlyFor { get; init; }

    public static InputException Unfit(Option flag, Modem modem, Func<Modem, bool> fits) =>
        new($"{flag.Name} does not go with --modem {modem}. Add --modem {string.Join(" or ", Modems.All.Where(fits))}.");

    public string Show(BoardSettings settings) => $"{(double)InForce(settings) / _perUnit}";

    /// <summary>In the settings' units. It is rounded down, so that a ceiling or a duty cycle is never passed.</summary>
    public int? Given(Invocation call) => Option is Option<int?> whole ? call.Get(whole)
        : call.Get((Option<double?>)Option) is double value ? (int)Math.Floor((decimal)value * _perUnit)
        : null;

    public void Apply(Invocation call, BoardSettings settings)
    {
        if (Given(call) is int value)
        {
            _field(settings) = Fits(settings.Modem) ? value : throw Unfit(Option, settings.Modem, Fits);
        }
    }
}
