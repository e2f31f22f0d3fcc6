using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using CsvHelper;

namespace NanoMpa.Sim.Output;

/// <summary>
/// The files of one result. Each is written under a temporary name and all are renamed by <see cref="Commit"/>,
/// so a failure, a full disk or Ctrl-C leaves the earlier result whole.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly List<(string Temporary, string Final)> _staged = [];
    private readonly bool _isNew;

    public OutputFolder(string path)
    {
        Path = path;
        _isNew = !Directory.Exists(path);
        Attempt(path, () => Directory.CreateDirectory(path));
    }

    public string Path { get; }

    public void Write(string name, Action<Stream> write)
    {
        string final = System.IO.Path.Combine(Path, name);
        if (Directory.Exists(final))
        {
            throw new InputException($"{final}: cannot be written, because a folder has that name.");
        }

        string temporary = System.IO.Path.Combine(Path, $".{name}.{Guid.NewGuid():N}.tmp");
        _staged.Add((temporary, final));
        Attempt(final, () =>
        {
            using var file = new FileStream(temporary, FileMode.CreateNew);
            write(file);
            file.Flush(flushToDisk: true);
        });
    }

    public void WriteText(string name, string text) => Write(name, file => file.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Strings are written as text that no spreadsheet will run; null and non-finite numbers as empty cells.</summary>
    public void WriteCsv(string name, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows) => Write(name, file =>
    {
        using var text = new StreamWriter(file, leaveOpen: true);
        using var csv = new CsvWriter(text, CultureInfo.InvariantCulture);
        foreach (IEnumerable<object?> row in rows.Prepend(header))
        {
            foreach (object? cell in row)
            {
                csv.WriteField(Format(cell));
            }

            csv.NextRecord();
        }
    });

    /// <summary>Flat JSON objects with the same keys, as CSV with those keys for a header.</summary>
    public void WriteCsv(string name, IEnumerable<JsonObject> rows) => WriteCsv(
        name,
        rows.Take(1).SelectMany(row => row.Select(field => field.Key)),
        rows.Select(row => row.Select(field => field.Value?.GetValue<object>())));

    public void Commit()
    {
        foreach ((string temporary, string final) in _staged)
        {
            Attempt(final, () => File.Move(temporary, final, overwrite: true));
        }

        _staged.Clear();
    }

    public void Dispose()
    {
        foreach ((string temporary, _) in _staged.Where(file => File.Exists(file.Temporary)))
        {
            File.Delete(temporary);
        }

        if (_isNew && Directory.Exists(Path) && !Directory.EnumerateFileSystemEntries(Path).Any())
        {
            Directory.Delete(Path);
        }
    }

    private static string Format(object? cell) => cell switch
    {
        string text when text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] => "'" + text,
        double number when !double.IsFinite(number) => "",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    private static void Attempt(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be written. {error.Message}");
        }
    }
}
