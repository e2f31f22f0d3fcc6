using NanoMpa.Board;

namespace NanoMpa.Bench.Flashing;

/// <summary>The chip that is to be flashed.</summary>
/// <param name="Target">nanoff's name for the runtime's build that suits it.</param>
/// <param name="Model">Its full name, where nanoff has read that.</param>
internal sealed record FoundChip(string Target, string Model = "")
{
    public Chip Chip => Chips.OfTarget(Target);
}

/// <summary>The wiring that the user asks for. It gives pins once the chip is known.</summary>
/// <param name="Board">The board that was named, if any.</param>
/// <param name="Moves">The pins that differ from the board's.</param>
/// <param name="HasUsbLink">Whether the link takes the debugger's pins, and so the board's own USB port.</param>
/// <param name="HasSpiRadio">Whether its radio is on SPI, in place of a modem or a wire and an attenuator.</param>
internal sealed record Wiring(KnownBoard? Board, IReadOnlyDictionary<Pin, int> Moves, bool HasUsbLink, bool HasSpiRadio = false)
{
    private Pin[] Jobs => [.. Enum.GetValues<Pin>().Where(job => PinMap.IsNeeded(job, HasSpiRadio))];

    /// <exception cref="InputException">The wiring cannot work on this chip.</exception>
    public PinMap PinsOn(FoundChip found, Action<string> warn)
    {
        if (Board is not null && Board.Chip != found.Chip)
        {
            throw new InputException(
                $"--board {Board.Name} does not have the chip that {found.Target} is for. Name the right board, or none.");
        }

        KnownBoard? board = Board ?? KnownBoard.All.FirstOrDefault(each => each.Chip == found.Chip);
        Pin[] jobs = Jobs;
        if (Moves.Keys.Except(jobs).ToArray() is [Pin unused, ..])
        {
            throw new InputException($"--pin {unused} is for a board {(HasSpiRadio ? "without" : "with")} --modem sx1262.");
        }

        PinMap usual = new(found.Chip, board?.Gpio ?? []), pins = new(found.Chip);
        Array.ForEach(jobs, job => pins[job] = Moves.GetValueOrDefault(job, usual[job]));
        if (ChipPins.Of(found) is not ChipPins chip)
        {
            if (HasUsbLink || Moves.Count < jobs.Length)
            {
                throw new InputException(
                    $"NanoMpa does not know the pins of {found.Target}. Give each of these with --pin: {string.Join(", ", jobs)}."
                    + (HasUsbLink ? " Leave out --usb-link." : ""));
            }

            warn($"The pins of {found.Target} are not checked. Make sure that none of yours goes to its flash memory.");
        }
        else if (jobs.Where(job => pins[job] == PinMap.None).ToArray() is [_, ..] lacking)
        {
            throw new InputException(
                $"Say where the SX1262 is wired: give --pin for {string.Join(", ", lacking)}, or name a --board that has one.");
        }
        else
        {
            if (HasUsbLink)
            {
                (pins[Pin.SerialTx], pins[Pin.SerialRx]) = (chip.UsbTx, chip.UsbRx);
            }

            foreach (Pin job in jobs.Where(job => !HasUsbLink || job is not (Pin.SerialTx or Pin.SerialRx)))
            {
                Check(chip, pins, job, warn);
            }
        }

        return jobs.GroupBy(job => pins[job]).FirstOrDefault(shared => shared.Count() > 1) is { } twice
            ? throw new InputException($"GPIO{twice.Key} is given to {string.Join(" and ", twice)}. Move one with --pin.")
            : pins;
    }

    private static void Check(ChipPins chip, PinMap pins, Pin job, Action<string> warn)
    {
        if (chip.Limit(job, pins[job]) is not PinRule rule)
        {
            return;
        }

        string fact = $"{job}: on the {chip.Name}, GPIO{pins[job]} {rule.Reason}.";
        if (rule.Use == PinUse.WithCare)
        {
            warn(fact);
            return;
        }

        IEnumerable<int> taken = Enum.GetValues<Pin>().Where(other => other != job).Select(other => pins[other]);
        int[] free = [.. chip.Gpio.Where(gpio => chip.Limit(job, gpio) is null).Except(taken)];
        throw new InputException(
            $"{fact} Choose another with --pin {job}=GPIO." + (free.Length > 0 ? $" Free: {string.Join(", ", free)}." : ""));
    }
}
