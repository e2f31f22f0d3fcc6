using System.Globalization;
using NanoMpa.Bench.Flashing;
using NanoMpa.Board;

namespace NanoMpa.Cli;

/// <summary>The flags that say which pins a board uses.</summary>
internal sealed class WiringFlags
{
    private static readonly string BoardNames = string.Join(", ", KnownBoard.All.Select(board => board.Name));

    private readonly Option<KnownBoard?> _board = Flag.Parsed<KnownBoard?>(
        "--board",
        "NAME",
        $"One of {BoardNames}. Default: the one with the chip that is detected.",
        text => KnownBoard.All.FirstOrDefault(board => board.Name.Equals(text, StringComparison.OrdinalIgnoreCase)),
        text => $"takes one of {BoardNames}, not '{text}'. For another board, leave it out, and move pins with --pin");
    private readonly Option<string[]> _pins = new("--pin")
    {
        Description = $"Move a pin, and repeat for more. The names: {string.Join(", ", Enum.GetNames<Pin>())}.",
        HelpName = "NAME=GPIO",
    };
    private readonly Option<bool> _usbLink = Flag.Switch(
        "--usb-link",
        "Put the link on the board's own USB port, so that hil or collect needs no adapter. It erases the board first.");

    public void AddTo(Command command) => Array.ForEach<Option>([_board, _pins, _usbLink], command.Options.Add);

    /// <summary>The board that the flag or else the site file names, if any.</summary>
    public KnownBoard? Board(Invocation call, SiteBoard? site) => call.Get(_board)
        ?? (site?["board"]?.Choice([.. KnownBoard.All.Select(board => board.Name)]) is string name
            ? KnownBoard.All.Single(board => board.Name == name)
            : null);

    public Wiring Read(Invocation call, Modem modem, SiteBoard? site)
    {
        bool hasUsbLink = call.Has(_usbLink) ? call.Get(_usbLink) : site?["usb_link"]?.Flag ?? false;
        Dictionary<Pin, int> moves = [];
        foreach ((Pin job, int gpio) in (call.Get(_pins) ?? []).Select(ParseMove))
        {
            if (!moves.TryAdd(job, gpio))
            {
                throw new InputException($"--pin {job} is given twice. Give each pin once.");
            }
        }

        bool movesSerial = moves.ContainsKey(Pin.SerialTx) || moves.ContainsKey(Pin.SerialRx);
        return hasUsbLink && (modem is { IsRadio: true, IsOnSpi: false } || movesSerial)
            ? throw new InputException(
                "--usb-link takes the serial pins, so it goes with neither a modem nor --pin SerialTx or SerialRx.")
            : new Wiring(Board(call, site), moves, hasUsbLink, modem.IsOnSpi);
    }

    private static (Pin Job, int Gpio) ParseMove(string text)
    {
        if (text.Split('=', StringSplitOptions.TrimEntries) is not [string name, string number]
            || !byte.TryParse(
                number.StartsWith("GPIO", StringComparison.OrdinalIgnoreCase) ? number[4..] : number,
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out byte gpio)
            || gpio > PinMap.MaxGpio)
        {
            throw new InputException(
                $"--pin takes a name and a GPIO from 0 to {PinMap.MaxGpio}, as in StatusLed=4, not '{text}'.");
        }

        string[] names = Enum.GetNames<Pin>();
        return names.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? (Enum.Parse<Pin>(name, ignoreCase: true), gpio)
            : throw new InputException(
                $"There is no pin '{name}'.{Spelling.Suggest(name, names)} The names are {string.Join(", ", names)}.");
    }
}
