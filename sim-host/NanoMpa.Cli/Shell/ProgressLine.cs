namespace NanoMpa.Cli;

/// <summary>Shows progress and the time left. A terminal gets one redrawn line; a log gets lines at growing intervals.</summary>
internal sealed class ProgressLine(TextWriter errors, bool isInteractive) : IDisposable
{
    private static readonly TimeSpan MaxInterval = TimeSpan.FromMinutes(5);

    private TimeSpan _due = TimeSpan.FromSeconds(isInteractive ? 0 : 1);
    private int _width;

    public void Show(double share, TimeSpan taken)
    {
        if (share <= 0 || taken < _due)
        {
            return;
        }

        double secondsLeft = Math.Ceiling(taken.TotalSeconds * (1 - share) / share);
        string text = $"{Math.Floor(100 * share):0}% done, about {Duration(secondsLeft)} left";
        if (isInteractive)
        {
            _width = Math.Max(_width, text.Length);
            Terminal.Tell(errors, $"\r{text.PadRight(_width)}");
        }
        else
        {
            Terminal.Tell(errors, text + errors.NewLine);
            _due = taken + (taken < MaxInterval ? taken : MaxInterval);
        }
    }

    public void Dispose() => Terminal.Tell(errors, _width > 0 ? $"\r{new string(' ', _width)}\r" : "");

    private static string Duration(double seconds) => seconds switch
    {
        < 120 => $"{seconds:0} s",
        < 120 * 60 => $"{seconds / 60:0} min",
        < 48 * 3600 => $"{seconds / 3600:0.0} h",
        _ => $"{seconds / (24 * 3600):N0} days",
    };
}
