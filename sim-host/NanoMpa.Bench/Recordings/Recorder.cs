using System.Text;

namespace NanoMpa.Bench.Recordings;

/// <summary>Writes a recording. Each line goes to the system at once and whole, so a crash loses at most the last.</summary>
internal sealed class Recorder : IDisposable
{
    public const string FileName = "recording.txt";
    public const string FormerFileName = "recording.previous.txt";

    private readonly string _path;
    private FileStream? _file;

    /// <summary>Starts a recording. An existing one is renamed and kept, as it may be the only evidence of a fault.</summary>
    public Recorder(string folder)
    {
        _path = Path.Combine(folder, FileName);
        string former = Path.Combine(folder, FormerFileName);
        Attempt(() =>
        {
            // A recorder that still runs holds its file open, so that nobody else can have it alone.
            Array.ForEach(Array.FindAll([_path, former], File.Exists), path =>
                File.Open(path, FileMode.Open, FileAccess.Read, FileShare.None).Dispose());
            if (Array.Find([_path, former], IsSomethingElse) is string taken)
            {
                throw new InputException($"{taken}: is in the way, and is not a recording. Move it, or choose another folder.");
            }

            if (File.Exists(_path))
            {
                File.Move(_path, former, overwrite: true);
            }

            _file = new FileStream(_path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        });
        WriteLine($"{Recording.Magic} {Recording.Version}");
    }

    public void Write(Entry entry) => WriteLine(entry.ToString());

    public void Dispose()
    {
        _file?.Dispose();
        _file = null;
    }

    private static bool IsSomethingElse(string path) =>
        File.Exists(path)
            && File.ReadLines(path).FirstOrDefault()?.StartsWith(Recording.Magic, StringComparison.Ordinal) == false;

    private void WriteLine(string line) => Attempt(() => _file?.Write(Encoding.UTF8.GetBytes(line + "\n")));

    private void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Later writes do nothing, so that a full disk cannot block the frames that turn the transmitters off.
            Dispose();
            throw InputException.CannotWrite(_path, error);
        }
    }
}
