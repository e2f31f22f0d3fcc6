using System.Text.Json;
using System.Text.RegularExpressions;

namespace NanoMpa.Sim.Tables;

/// <summary>
/// The events of a LoRaWAN network server or the lines of `collect`, one JSON object on each line. It gives a row for each
/// gateway that heard an uplink. docs/reference/readings.md lists the fields.
/// </summary>
internal sealed partial class GatewayRows(TextFile file) : RowSource(WithColumns(file))
{
    private static readonly JsonDocumentOptions Nesting = new() { MaxDepth = Limits.JsonNesting };

    private int _otherLines, _blankLines;

    public override string?[] LeftOut =>
        [Count.IfAny(_otherLines, "line", "with no uplink"), _blankLines > 0 ? Count.Of(_blankLines, "blank line") : null];

    /// <summary>A table may have one line of JSON above its header, so one object alone does not make a log.</summary>
    public static bool Recognises(TextFile file)
    {
        string[] lines = [.. file.Lines().Select(line => line.Text.Trim()).Where(text => text.Length > 0).Take(20)];
        return lines is ["{" or "[" or ['[', '{', ..], ..] || (lines.Length > 0 && lines.All(text => text[0] == '{'))
            || lines.Any(text => EventStart().IsMatch(text) && KnownField().IsMatch(text));
    }

    public override IEnumerable<Row> Rows()
    {
        (int others, int blanks, bool hasUplink) = (0, 0, false);
        yield return new Row(0, ["time", "device", "gateway", "rssi", "power_dbm"]);
        foreach ((int line, string text) in file.Lines())
        {
            bool isBlank = string.IsNullOrWhiteSpace(text);
            Row[] rows = isBlank ? [] : Receptions(line, text);
            blanks += isBlank ? 1 : 0;
            others += !isBlank && rows.Length == 0 && !Context.BadLines.ContainsKey(line) ? 1 : 0;
            hasUplink |= rows.Length > 0;
            foreach (Row row in rows)
            {
                yield return row;
            }
        }

        (_otherLines, _blankLines) = hasUplink ? (others, blanks) : throw Unknown();
    }

    private static ReadContext WithColumns(TextFile file)
    {
        TableOptions given = file.Context.Options switch
        {
            not { Separator: null, HeaderLine: null, Transpose: false, Linear: false, PathLoss: false } =>
                throw file.Context.At().Error(
                    "--separator, --header-line, --transpose, --linear and --path-loss do not apply to a gateway log."),
            { TxFlag: null } options when file.Lines().Take(20).Any(line => line.Text.Contains("\"power_dbm\"")) =>
                options with { TxColumn = "power_dbm" },
            var options => options,
        };
        return file.Context with
        {
            Options = file.Context.IsTrace
                ? given with { LogColumns = given.LogColumns ?? "time,gateway,rssi", LogSender = given.LogSender ?? "device" }
                : given with { LongColumns = given.LongColumns ?? "device,gateway,rssi" },
        };
    }

    private InputException Unknown() => Context.At().Error(
        "no line of this JSON is an uplink of ChirpStack v3 or v4, The Things Stack v3 or 'nanompa collect', "
        + "and no other JSON is read. Save it as CSV, with a row for each reading.");

    private Row[] Receptions(int line, string text)
    {
        if (text.Trim() is "{" or "[" or ['[', '{', ..] or ['[', .., '{'])
        {
            throw !file.Lines().Any(each => KnownField().IsMatch(each.Text)) ? Unknown() : Context.At(line).Error(
                "a gateway log needs one event on each line. This command writes it so: jq -c '[.] | flatten[]' FILE");
        }

        if (EventStart().Match(text) is not { Success: true } start)
        {
            // The end of an event whose start is lost must not pass for a remark.
            return text.Contains('}') ? Skip(line, "this is not a whole event.") : [];
        }

        try
        {
            using var json = JsonDocument.Parse(text.AsMemory(start.Length - 1), Nesting);
            string stamp = text[..(start.Length - 1)].Trim() is [>= '0' and <= '9', ..] before ? before : "";
            return Receptions(line, stamp, Find(json.RootElement, "result", "data.end_device_ids") is null
                ? json.RootElement
                : Find(json.RootElement, "result", "data")!.Value);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            return Skip(line, $"this is not valid JSON, or it nests more than {Limits.JsonNesting} deep.");
        }
    }

    private Row[] Skip(int line, string cause)
    {
        Context.Skip(line, $"{Context.At(line).Text}: {cause}");
        return [];
    }

    private static Row[] Receptions(int line, string stamp, JsonElement uplink)
    {
        string device = Id(Text(
            uplink, "deviceInfo.devEui", "devEUI", "end_device_ids.device_id", "end_device_ids.dev_eui", "sensor"));
        if (device.Length == 0 || Find(uplink, "simulated")?.ValueKind == JsonValueKind.True
            || Find(uplink, "rxInfo", "uplink_message.rx_metadata", "bases") is not { ValueKind: JsonValueKind.Array } gateways)
        {
            return [];
        }

        // In ChirpStack v3 the time may come only from the gateways, and only from those with GPS.
        string time = gateways.EnumerateArray().Select(gateway => Text(gateway, "nsTime", "time", "gwTime"))
            .Prepend(Text(uplink, "time", "received_at", "publishedAt", "uplink_message.received_at"))
            .FirstOrDefault(text => text.Length > 0, stamp);
        return [.. gateways.EnumerateArray().Select(gateway => new Row(line,
        [
            time,
            device,
            Id(Text(gateway, "gatewayId", "gatewayID", "packet_broker.forwarder_gateway_id", "gateway_ids.gateway_id", "base")),
            Text(gateway, "rssi", "channel_rssi", "rssi_dbm") is [_, ..] level ? $"{level} dBm" : "",
            Text(uplink, "power_dbm"),
        ]))];
    }

    // One of the two JSON forms of ChirpStack v3 writes the 8 bytes of an id in base64. Its console shows them in hex.
    private static string Id(string text)
    {
        Span<byte> bytes = stackalloc byte[8];
        return text is [.., not '=', '='] && text.Length == 12 && Convert.TryFromBase64String(text, bytes, out _)
            ? Convert.ToHexStringLower(bytes)
            : text;
    }

    private static string Text(JsonElement parent, params ReadOnlySpan<string> paths) =>
        Cell.Trim(Find(parent, paths)?.ToString() ?? "");

    /// <summary>The first of these fields that is there and not null. "a.b" is the field b within a.</summary>
    private static JsonElement? Find(JsonElement parent, params ReadOnlySpan<string> paths)
    {
        foreach (string path in paths)
        {
            JsonElement at = parent;
            foreach (Range name in path.AsSpan().Split('.'))
            {
                at = at.ValueKind == JsonValueKind.Object && at.TryGetProperty(path.AsSpan(name), out at) ? at : default;
            }

            if (at.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null))
            {
                return at;
            }
        }

        return null;
    }

    // An MQTT topic or a time may stand before the object, as mosquitto_sub prints them. A time may have a decimal comma.
    [GeneratedRegex("^([^{,;\"]|(?<=:[0-9]{2}),(?=[0-9]+ ))*{")]
    private static partial Regex EventStart();

    [GeneratedRegex("\"(devEUI|deviceInfo|rxInfo|end_device_ids|offset_ms)\" *:")]
    private static partial Regex KnownField();
}
