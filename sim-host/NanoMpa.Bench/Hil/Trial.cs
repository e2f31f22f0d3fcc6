namespace NanoMpa.Bench.Hil;

/// <summary>Ends a check that does not pass.</summary>
internal sealed class VerdictException(Outcome outcome, string detail, string evidence = "") : Exception(detail)
{
    public Check For(string name) => new(name, outcome, Message, evidence);
}

/// <summary>A try that shows nothing, since a reboot, a dropout or a late or damaged frame may have spoiled it.</summary>
internal sealed class UpsetException(string message) : Exception(message);

/// <summary>A check that has yet to run.</summary>
/// <param name="Name">That of its <see cref="Check"/>.</param>
/// <param name="Play">Returns what was seen if the device passes, and else throws a <see cref="VerdictException"/>.</param>
internal sealed record Trial(string Name, Func<string> Play)
{
    /// <summary>Repeats an attempt for as long as it is upset.</summary>
    /// <param name="maxTries">How often at most.</param>
    /// <param name="attempt">Gets the number of the try, from 1, so that it can allow more time.</param>
    /// <param name="giveUp">Makes what is thrown from the cause of the last upset.</param>
    public static T Retry<T>(int maxTries, Func<int, T> attempt, Func<string, Exception> giveUp)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                return attempt(tries);
            }
            catch (UpsetException upset) when (tries == maxTries)
            {
                throw giveUp(upset.Message);
            }
            catch (UpsetException)
            {
            }
        }
    }

    /// <exception cref="DeviceLostException">The device went away.</exception>
    public Check Run(HostLink link)
    {
        long startUs = link.NowUs;
        Check check;
        try
        {
            check = new Check(Name, Outcome.Passed, Play());
        }
        catch (VerdictException verdict)
        {
            check = verdict.For(Name);
        }

        return check with { Seconds = (link.NowUs - startUs) / 1e6 };
    }
}
