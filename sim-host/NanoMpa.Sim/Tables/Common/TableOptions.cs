namespace NanoMpa.Sim.Tables;

/// <summary>What stands between the cells of a text table.</summary>
public enum Separator
{
    /// <summary>A comma.</summary>
    Comma,

    /// <summary>A semicolon.</summary>
    Semicolon,

    /// <summary>A tab.</summary>
    Tab,

    /// <summary>A vertical bar.</summary>
    Bar,

    /// <summary>Any run of spaces and tabs.</summary>
    Space,
}

/// <summary>The unit of a log's times, where they are plain numbers.</summary>
public enum TimeUnit
{
    /// <summary>Seconds.</summary>
    S,

    /// <summary>Milliseconds.</summary>
    Ms,

    /// <summary>Microseconds.</summary>
    Us,

    /// <summary>Nanoseconds.</summary>
    Ns,
}

/// <summary>How to read a table. docs/reference/tables.md tells more of each flag.</summary>
public sealed record TableOptions
{
    internal const int DefaultLogRoundMs = 1000;
    internal const int DefaultLogHoldMs = 3000;
    private const int DayMs = 86_400_000;

    /// <summary>The cells are levels received from a transmitter of this power, not gains.</summary>
    [Setting(
        "trace.tx_dbm", "--tx-dbm X", "The cells are levels received from a transmitter of X dBm.",
        Min = -Limits.LevelDb, Max = Limits.LevelDb)]
    public double? TxDbm { get; init; }

    /// <summary>The column that gives each row's transmit power, in dBm unless its heading says mW or W.</summary>
    [Setting("trace.tx_column", "--tx-column COLUMN", "The column of each row's transmit power: dBm, or mW if so headed.")]
    public string? TxColumn { get; init; }

    /// <summary>The cells are path losses: 80 is a gain of -80 dB.</summary>
    [Setting("trace.path_loss", "--path-loss", "The cells are path losses: 80 is a gain of -80 dB.")]
    public bool PathLoss { get; init; }

    /// <summary>The cells are power ratios and not decibels, with 0 for not heard.</summary>
    [Setting("trace.linear", "--linear", "The cells are power ratios, not dB. 0 is not heard.")]
    public bool Linear { get; init; }

    /// <summary>Each row is a reading, with its mobile, base and level in these columns, as in <c>x+y,3,4</c>.</summary>
    [Setting(null, "--long MOBILE,BASE,LEVEL", "The table has a row for each reading, with these columns, as in x+y,ap,rssi.")]
    public string? LongColumns { get; init; }

    /// <summary>A row is a base, and a column is a mobile or a round.</summary>
    [Setting("trace.transpose", "--transpose", "A row is a base, and a column is a mobile.")]
    public bool Transpose { get; init; }

    /// <summary>The sheet of a workbook; the first visible one when null.</summary>
    [Setting("trace.sheet", "--sheet NAME", "The sheet of a workbook. Default: the first.")]
    public string? Sheet { get; init; }

    /// <summary>The columns that are bases: names, patterns and positions, as in <c>rssi_*</c> or <c>1-7,gate</c>.</summary>
    [Setting(
        "trace.columns", "--columns LIST", "The columns that are bases: names, patterns or positions, as in 'rssi_*' or 1-7.")]
    public string? Columns { get; init; }

    /// <summary>The data rows to take, counted from 1, as in <c>1-40</c> or <c>1,5,100-</c>.</summary>
    [Setting("trace.rows", "--rows LIST", "The data rows to take, counted from 1, as in 1-40.")]
    public string? Rows { get; init; }

    /// <summary>More numbers or words that mean not heard.</summary>
    [Setting(null, "--missing X", "A number or word that means not heard. May repeat.")]
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>The column that names the mobiles, by name or position. Found from the file when null.</summary>
    [Setting(null, "--name-column COLUMN", "The column that names the mobiles, where it is not found.")]
    public string? NameColumn { get; init; }

    /// <summary>The line of the file that holds the header, or 0 for none. Found from the file when null.</summary>
    [Setting(
        "trace.header_line", "--header-line N", "The line that holds the header, or 0 for none, where it is not found.",
        Max = Limits.TableLines)]
    public int? HeaderLine { get; init; }

    /// <summary>Found from the file when null.</summary>
    [Setting("trace.separator", "--separator", "What stands between the cells, where it is not found.")]
    public Separator? Separator { get; init; }

    /// <summary>Damaged lines are counted and passed over, and not refused.</summary>
    [Setting("trace.skip_bad_lines", "--skip-bad-lines", "Count damaged lines, and pass over them.")]
    public bool SkipBadLines { get; init; }

    /// <summary>Each line is a packet, with its time, receiver and level in these columns. One receiver needs none.</summary>
    [Setting(
        "trace.log_columns", "--log-columns TIME,[RECEIVER,]LEVEL",
        "The trace has a line a packet, with these columns, as in 1,2,4.")]
    public string? LogColumns { get; init; }

    /// <summary>The column of a log that names each packet's sender. Each sender is a mobile.</summary>
    [Setting("trace.log_sender", "--log-sender COLUMN", "The column of the log that names the senders. Each is a mobile.")]
    public string? LogSender { get; init; }

    /// <summary>Takes only the packets or readings with a given value in a column, as in <c>beacon=e78f</c>.</summary>
    public string? LogOnly { get; init; }

    /// <summary>More conditions like <see cref="LogOnly"/>, as when that flag is repeated.</summary>
    [Setting(null, "--log-only COLUMN=VALUE", "Take only these rows of a log or a long table. May repeat.")]
    public IReadOnlyList<string> LogOnlyMore { get; init; } = [];

    /// <summary>When null, the unit that their heading names, or else seconds.</summary>
    [Setting("trace.log_time_unit", "--log-time-unit", "The unit of the log's times. Default: as headed, or s.")]
    public TimeUnit? LogTimeUnit { get; init; }

    /// <summary>How much of a log makes one round. When null it is 1000, or the spacing of slow packets.</summary>
    [Setting(
        "trace.log_round_ms", "--log-round-ms MS", "The length of a round. Default: {0}, or more in a slow log.",
        DefaultLogRoundMs, Min = 1, Max = int.MaxValue, FlagMax = DayMs)]
    public int? LogRoundMs { get; init; }

    /// <summary>How long a receiver's level is held after its last packet. When null it is 3000, or more in a slow log.</summary>
    [Setting(
        "trace.log_hold_ms", "--log-hold-ms MS", "How long a level is held. Default: {0}, or more in a slow log.",
        DefaultLogHoldMs, Max = int.MaxValue, FlagMax = DayMs)]
    public int? LogHoldMs { get; init; }

    internal IEnumerable<string> Filters => LogOnly is null ? LogOnlyMore : LogOnlyMore.Prepend(LogOnly);

    /// <summary>The columns that --long or --log-columns gives; null for a wide table.</summary>
    internal string? ReadingColumns => LongColumns ?? LogColumns;

    /// <summary>The flag that gives the power sent, if either does.</summary>
    internal string? TxFlag => TxColumn is not null ? "--tx-column" : TxDbm is not null ? "--tx-dbm" : null;

    private string? LogFlag =>
        LogSender is not null ? "--log-sender"
        : LogTimeUnit is not null ? "--log-time-unit"
        : LogRoundMs is not null ? "--log-round-ms"
        : LogHoldMs is not null ? "--log-hold-ms"
        : null;

    /// <summary>A value out of range, or options that contradict each other.</summary>
    internal string? Fault(bool isTrace) =>
        PathLoss && TxFlag is not null ? $"--path-loss and {TxFlag} contradict each other: a cell is a loss or a level."
        : TxColumn is not null && TxDbm is not null ? "--tx-column and --tx-dbm contradict each other: give the power once."
        : TxColumn is not null && Transpose ? "--tx-column does not apply with --transpose, where a row is a base."
        : !(Math.Abs(TxDbm ?? 0) <= Limits.LevelDb) ? $"--tx-dbm must be within {Limits.LevelDb} dB of 0."
        : HeaderLine < 0 || LogHoldMs < 0 ? "--header-line and --log-hold-ms cannot be negative."
        : LogRoundMs < 1 ? "--log-round-ms must be at least 1."
        : !isTrace && (LogColumns ?? LogFlag) is not null
            ? $"{LogFlag ?? "--log-columns"} applies only to --trace. With --gains, use --long for a row for each reading."
        : isTrace && LongColumns is not null ? "--long applies only to --gains. With --trace, use --log-columns."
        : isTrace && NameColumn is not null && !Transpose
            ? "--name-column applies only to --gains: the rows of a trace are rounds."
        : null;

    /// <summary>An option that would have no effect. Ask once the format is known, as it may bring its own columns.</summary>
    internal string? FaultOfShape(bool isTrace) =>
        ReadingColumns is null && (LogFlag ?? (Filters.Any() ? "--log-only" : null)) is string flag
            ? $"{flag} needs {(isTrace ? "--log-columns TIME,[RECEIVER,]LEVEL" : "--long MOBILE,BASE,LEVEL")}."
        : ReadingColumns is not null && (Transpose || NameColumn is not null)
            ? $"{(Transpose ? "--transpose" : "--name-column")} does not apply to a table with a row for each reading."
        : null;
}
