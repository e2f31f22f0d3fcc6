using System.Globalization;
using System.Reflection;

namespace NanoMpa.Sim;

/// <summary>Describes a property of a record of options once: its scenario key, its flag and its range.</summary>
/// <param name="key">Its place in a scenario, as TABLE.KEY, if it has one.</param>
/// <param name="flag">Its flag, if it has one, and the name of the value unless that is a switch or a choice: "--loss P".</param>
/// <param name="help">The flag's help, where {0} and so on stand for the defaults.</param>
/// <param name="defaults">Those that the help names.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class Setting(string? key, string? flag = null, string help = "", params object[] defaults) : Attribute
{
    public string? Key => key;

    public string? Flag => flag;

    public string Help => string.Format(CultureInfo.InvariantCulture, help, defaults);

    public double Min { get; init; }

    public double Max { get; init; }

    /// <summary>A lower limit for the flag than for the key.</summary>
    public double FlagMax { get; init; } = double.PositiveInfinity;

    public PropertyInfo Property { get; private set; } = null!;

    /// <summary>An int, a double, a bool, an enum, a string, or a list of strings.</summary>
    public Type Type => Nullable.GetUnderlyingType(Property.PropertyType) ?? Property.PropertyType;

    public Dictionary<string, Enum> Choices => Enum.GetValues(Type).Cast<Enum>().ToDictionary(Words.Choice);

    /// <summary>A record's settings, in the order of its properties.</summary>
    public static IEnumerable<Setting> Of<T>()
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        foreach (PropertyInfo property in typeof(T).GetProperties(Any).OrderBy(each => each.MetadataToken))
        {
            if (property.GetCustomAttribute<Setting>() is Setting setting)
            {
                setting.Property = property;
                yield return setting;
            }
        }
    }

    /// <summary>Gives a record that is still being made a value of the setting's type, or the name of a choice.</summary>
    public void Set(object options, object value) => Property.SetValue(options, Type.IsEnum ? Choices[(string)value] : value);

    public bool IsOutOfRange(object options) => Property.GetValue(options) switch
    {
        int whole => whole < Min || whole > Max,
        double number => !(number >= Min && number <= Max),
        _ => false,
    };
}
