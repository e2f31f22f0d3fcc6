namespace NanoMpa.Cli;

/// <summary>The flags that a record's <see cref="Setting"/>s describe.</summary>
internal sealed class SettingFlags<T>
    where T : class
{
    private readonly (Setting Setting, Option Flag)[] _flags =
        [.. Setting.Of<T>().Where(setting => setting.Flag is not null).Select(setting => (setting, FlagOf(setting)))];

    public IEnumerable<Option> All => _flags.Select(each => each.Flag);

    public Option this[string property] => _flags.Single(each => each.Setting.Property.Name == property).Flag;

    /// <summary>Sets those that were given, in a record that is still being made.</summary>
    public T ReadInto(Invocation call, T options)
    {
        foreach ((Setting setting, Option flag) in _flags.Where(each => call.Has(each.Flag)))
        {
            setting.Set(options, call.Parsed.GetResult(flag)!.GetValueOrDefault<object>());
        }

        return options;
    }

    private static Option FlagOf(Setting setting)
    {
        string[] words = setting.Flag!.Split(' ');
        (string name, string value, string help, Type type) = (words[0], words[^1], setting.Help, setting.Type);
        double max = Math.Min(setting.Max, setting.FlagMax);
        return type.IsEnum ? Flag.Choice(name, help, [.. setting.Choices.Keys])
            : type == typeof(bool) ? Flag.OnOrOff(name, help)
            : type == typeof(int) ? Flag.Whole(name, value, help, (int)setting.Min, (int)max)
            : type == typeof(double) ? Flag.Number(name, value, help, setting.Min, max)
            : type == typeof(string) ? Flag.Text(name, value, help)
            : Flag.Texts(name, value, help);
    }
}
