using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace NanoMpa.Sim.Scenarios;

/// <summary>A TOML value that remembers its line, so that every complaint about it can name the place.</summary>
/// <param name="File">The file's name in messages.</param>
/// <param name="Line">From 1.</param>
/// <param name="Key">The key that it stands under.</param>
/// <param name="Value">A number, string or bool; a list of nodes; or a dictionary of them.</param>
internal sealed record TomlNode(string File, int Line, string Key, object Value)
{
    public static TomlNode Parse(string text, string file)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, new TomlSerializerOptions { MaxDepth = Limits.Nesting }, file);
        }
        catch (TomlException error)
        {
            // The parser's own words for this name one of its options, which a user cannot set.
            string cause = error.Message.Contains(nameof(TomlSerializerOptions.MaxDepth), StringComparison.Ordinal)
                ? $"lists and tables are nested past the limit, a depth of {Limits.Nesting}."
                : $"this is not valid TOML. {error.Message}";
            throw new InputException(file, error.Line ?? 1, cause);
        }

        if (document.Diagnostics.FirstOrDefault(each => each.Kind == DiagnosticMessageKind.Error) is DiagnosticMessage fault)
        {
            throw new InputException(file, fault.Span.Start.Line + 1, $"this is not valid TOML. {fault.Message}");
        }

        TomlNode root = NewTable(file, 1, "");
        root.AddAll(document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            (TomlNode parent, string key, int line) = root.Descend(table.Name!);
            TomlNode section = NewTable(file, line, key);
            if (table is TableArraySyntax)
            {
                parent.Fields.TryAdd(key, new TomlNode(file, line, key, new List<TomlNode>()));
                ((List<TomlNode>)parent.Fields[key].Value).Add(section);
            }
            else if (!parent.Fields.TryAdd(key, section))
            {
                section = parent.Fields[key];
            }

            section.AddAll(table.Items);
        }

        return root;
    }

    public OrderedDictionary<string, TomlNode> Fields =>
        Value as OrderedDictionary<string, TomlNode> ?? throw Error($"'{Key}' must be a table, as in [{Key}].");

    public IReadOnlyList<TomlNode> Items => Value as List<TomlNode> ?? throw Error($"'{Key}' must be a list.");

    /// <summary>The tables of a [[key]].</summary>
    public IReadOnlyList<TomlNode> Tables =>
        Value is List<TomlNode> items && items.All(item => item.Value is OrderedDictionary<string, TomlNode>)
            ? items
            : throw Error($"write [[{Key}]], with two brackets, once for each {Key}.");

    public string Text => Value as string ?? throw Error($"'{Key}' must be text in quotes.");

    public string TextOrNumber => Value is double number ? FormattableString.Invariant($"{number}") : Text;

    public bool Flag => Value as bool? ?? throw Error($"'{Key}' must be true or false.");

    public TomlNode? this[string key] => Fields.GetValueOrDefault(key);

    /// <summary>What made it, if that was no line of the file.</summary>
    private string? Origin { get; init; }

    public InputException Error(string cause) => Origin is null ? new(File, Line, cause) : new($"{Origin}: {cause}");

    /// <summary>Overrides a key, given as TABLE.KEY=VALUE. One of several [[tables]] is picked by its name or number.</summary>
    public void Set(string assignment)
    {
        TomlNode table = this, made = this with { Origin = assignment };
        string[] sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries), keys = sides[0].Split('.');
        made = made with { Value = sides is [_, [_, ..] text] ? ValueOf(text) : throw made.Error("write TABLE.KEY=VALUE.") };
        foreach (string key in keys[..^1])
        {
            TomlNode? next = table.Value is List<TomlNode> items
                ? items.Find(item => item["name"]?.Text == key) ?? items.Where((_, n) => $"{n + 1}" == key).FirstOrDefault()
                : table.Fields[key] = table[key] ?? NewTable(File, Line, key) with { Origin = assignment };
            table = next ?? throw made.Error($"there is no {table.Key} '{key}'.");
        }

        table = table.Value is List<TomlNode> ? throw made.Error($"say which, as in {table.Key}.1.{keys[^1]}.") : table;
        table.Fields[keys[^1]] = made with { Key = keys[^1] };

        // A shell takes quotes off, so whatever is no TOML value is text.
        object ValueOf(string text)
        {
            try
            {
                return Parse($"value = {text}", assignment).Need("value").Value;
            }
            catch (InputException)
            {
                return text;
            }
        }
    }

    public TomlNode Need(string key) => this[key] ?? throw Error($"'{Key}' needs the key '{key}'.");

    /// <summary>Refuses any key but these, since a mistyped one would silently leave a default in force.</summary>
    public TomlNode Allow(params string[] keys)
    {
        if (Fields.Values.FirstOrDefault(field => !keys.Contains(field.Key)) is not TomlNode unknown)
        {
            return this;
        }

        string hint = Spelling.Suggest(unknown.Key, keys);
        hint = hint.Length > 0 ? hint : $" The keys here are {string.Join(", ", keys)}.";
        throw unknown.Error($"unknown key '{unknown.Key}'{(Key == "" ? "" : $" in '{Key}'")}.{hint}");
    }

    /// <summary>Gives a new record the settings that this table holds, and refuses any key but theirs and the others.</summary>
    public TomlNode ReadInto<T>(T options, params string[] others)
        where T : class
    {
        var settings = Setting.Of<T>().Where(each => each.Key?.Split('.')[0] == Key)
            .ToDictionary(each => each.Key!.Split('.')[1]);
        foreach (TomlNode node in Allow([.. settings.Keys, .. others]).Fields.Values)
        {
            if (settings.TryGetValue(node.Key, out Setting? setting))
            {
                setting.Set(options, node.As(setting));
            }
        }

        return this;
    }

    public double Number(double min, double max) => Value switch
    {
        double number when number >= min && number <= max => number,
        double number => throw Error(FormattableString.Invariant($"'{Key}' is {number}, outside {min} to {max}.")),
        _ => throw Error($"'{Key}' must be a number{(Value is string ? ", without quotes" : "")}."),
    };

    public int Whole(int min, int max) =>
        Number(min, max) is double number && double.IsInteger(number)
            ? (int)number
            : throw Error($"'{Key}' must be a whole number.");

    public T Choice<T>()
        where T : struct, Enum => Words.Choices<T>()[Choice(Words.Choices<T>().Keys)]!.Value;

    public string Choice(IEnumerable<string> names) =>
        names.FirstOrDefault(name => name.Equals(Text, StringComparison.OrdinalIgnoreCase))
            ?? throw Error($"'{Key}' must be {string.Join(" or ", names)}, not '{Text}'.");

    private static TomlNode NewTable(string file, int line, string key) =>
        new(file, line, key, new OrderedDictionary<string, TomlNode>());

    private static string NameOf(BareKeyOrStringValueSyntax? key) =>
        (key as BareKeySyntax)?.Key?.Text ?? (key as StringValueSyntax)?.Value ?? "";

    private object As(Setting setting) =>
        setting.Type.IsEnum ? Choice(setting.Choices.Keys)
        : setting.Type == typeof(bool) ? Flag
        : setting.Type == typeof(int) ? Whole((int)setting.Min, (int)setting.Max)
        : setting.Type == typeof(double) ? Number(setting.Min, setting.Max)
        : Text;

    private void AddAll(IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            (TomlNode parent, string key, int line) = Descend(pair.Key!);
            parent.Fields[key] = Convert(pair.Value, key, line);
        }
    }

    /// <summary>Follows a dotted key to the table that holds its last part.</summary>
    private (TomlNode Parent, string Key, int Line) Descend(KeySyntax dotted)
    {
        (TomlNode table, string key, int line) = (this, NameOf(dotted.Key), dotted.Span.Start.Line + 1);
        foreach (DottedKeyItemSyntax part in dotted.DotKeys)
        {
            table.Fields.TryAdd(key, NewTable(File, line, key));
            table = table.Fields[key].Value is List<TomlNode> and [.., TomlNode last] ? last : table.Fields[key];
            key = NameOf(part.Key);
        }

        return (table, key, line);
    }

    private TomlNode Convert(ValueSyntax? syntax, string key, int line)
    {
        if (syntax is InlineTableSyntax inline)
        {
            TomlNode table = NewTable(File, line, key);
            table.AddAll(inline.Items.Select(item => item.KeyValue!));
            return table;
        }

        return new TomlNode(File, line, key, syntax switch
        {
            IntegerValueSyntax integer => (double)integer.Value,
            FloatValueSyntax number => number.Value,
            StringValueSyntax text => text.Value ?? "",
            BooleanValueSyntax flag => flag.Value,
            ArraySyntax array => array.Items.Select(item => Convert(item.Value, key, item.Span.Start.Line + 1)).ToList(),
            _ => throw new InputException(File, line, $"'{key}' cannot be a date or a time."),
        });
    }
}
