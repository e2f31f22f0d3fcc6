using System.CommandLine;
using NanoMpa.Sim;
using NanoMpa.Sim.Tables;

namespace NanoMpa.Cli;

/// <summary>The flags that say how to read the table of --gains or --trace.</summary>
internal sealed class TableFlags
{
    private readonly Option<double?> _txDbm = Flag.Number(
        "--tx-dbm", "X", "The cells are levels received from a transmitter of X dBm.", -Limits.LevelDb, Limits.LevelDb);

    private readonly Option<bool> _pathLoss = Flag.Switch("--path-loss", "The cells are path losses: 80 is a gain of -80 dB.");

    private readonly Option<string?> _columns = Flag.Text(
        "--columns", "LIST", "The columns that are bases: names, patterns or positions, as in 'rssi_*' or 1-7.");

    private readonly Option<string?> _rows = Flag.Text("--rows", "LIST", "The data rows to take, counted from 1, as in 1-40.");

    private readonly Option<string[]> _missing = new("--missing")
    {
        Description = "A number or word that means not heard. May repeat.",
        HelpName = "X",
    };

    public IReadOnlyList<Option> All => [_txDbm, _pathLoss, _columns, _rows, _missing];

    public TableOptions Read(Invocation call) => new()
    {
        TxDbm = call.Get(_txDbm),
        PathLoss = call.Get(_pathLoss),
        Columns = call.Get(_columns),
        Rows = call.Get(_rows),
        Missing = call.Get(_missing) ?? [],
    };
}
