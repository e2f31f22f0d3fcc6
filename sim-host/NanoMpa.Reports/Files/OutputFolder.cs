using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using CsvHelper;
using CsvHelper.Configuration;

namespace NanoMpa.Reports;

/// <summary>
/// The files of one result. Each is written under a temporary name and all are renamed at the end,
/// so a failure, a full disk or Ctrl-C leaves the earlier result whole.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    public const string ResultName = "result.json";

    // Spreadsheets may also split at these.
    private static readonly CsvConfiguration Csv = new(CultureInfo.InvariantCulture)
    {
        ShouldQuote = cell => ConfigurationFunctions.ShouldQuote(cell) || cell.Field.AsSpan().ContainsAny(';', '\t'),
    };

    private readonly List<(string Temporary, string Name)> _staged = [];
    private readonly CancellationToken _stop;
    private readonly bool _isNew;

    public OutputFolder(string path, CancellationToken stop = default)
    {
        Path = path;
        _stop = stop;
        _isNew = !Directory.Exists(path);
        Attempt(path, () => Directory.CreateDirectory(path));
    }

    public string Path { get; }

    /// <summary>The files written and not yet committed.</summary>
    public IEnumerable<string> Names => _staged.Select(file => file.Name);

    /// <summary>
    /// Opens a folder before the work starts, so that a full disk or a file in the way is found while nothing can be lost.
    /// </summary>
    public static OutputFolder ForResult(string path, IEnumerable<string> names, CancellationToken stop)
    {
        TryWriting(path, ResultName);
        var folder = new OutputFolder(path, stop);
        folder.CheckFree(names.Prepend(ResultName));
        return folder;
    }

    /// <summary>Throws if a file of this name could not be written. It leaves nothing behind.</summary>
    public static void TryWriting(string path, string name)
    {
        // A full disk may still take an empty file.
        using var trial = new OutputFolder(path);
        trial.Write(name, file => file.Write(new byte[4096]));
    }

    /// <summary>Refuses if a file that is not part of an earlier result has one of these names.</summary>
    public void CheckFree(params IEnumerable<string> names) => Attempt(Path, () =>
    {
        var earlier = new Manifest(Path);
        if (names.FirstOrDefault(name => System.IO.Path.Exists(PathOf(name)) && !earlier.Owns(name)) is string taken)
        {
            throw new InputException(
                $"{PathOf(taken)}: is in the way, and nanompa did not write it or it has been changed since. "
                + "Move it, or choose another folder.");
        }
    });

    public void Write(string name, Action<Stream> write)
    {
        _stop.ThrowIfCancellationRequested();
        if (Directory.Exists(PathOf(name)))
        {
            throw new InputException($"{PathOf(name)}: cannot be written, because a folder has that name.");
        }

        string temporary = PathOf($".{name}.{Guid.NewGuid():N}.tmp");
        _staged.Add((temporary, name));
        Attempt(PathOf(name), () =>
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
        using var csv = new CsvWriter(text, Csv);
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

    /// <summary>A result as JSON, and some of its lists as CSV files of the same names.</summary>
    public void WriteResult(JsonObject result, params string[] lists)
    {
        WriteText(ResultName, Json.Text(result));
        Array.ForEach(lists, list => WriteCsv($"{list}.csv", result[list]!.AsArray().Cast<JsonObject>()));
    }

    /// <summary>
    /// Renames the files into place. If <see cref="ResultName"/> is among them, they replace all files of the folder's earlier
    /// result, and no others. If it is not, as for a sweep's shard, they are only added, and no later result removes them.
    /// </summary>
    public void Commit()
    {
        if (Names.Contains(ResultName))
        {
            Attempt(Path, RetireEarlierResult);
        }

        _staged.ForEach(Rename);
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
        string text when text.FirstOrDefault(c => !char.IsWhiteSpace(c) && !char.IsControl(c)) is '=' or '+' or '-' or '@'
            || text is ['\t' or '\r', ..] => "'" + text,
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
            throw InputException.CannotWrite(path, error);
        }
    }

    private void RetireEarlierResult()
    {
        string[] names = [.. Names];
        string[] lines = [.. _staged.Select(file => Manifest.Line(file.Temporary, file.Name))];
        CheckFree(names);
        var earlier = new Manifest(Path);
        string[] stale =
            [.. new DirectoryInfo(Path).EnumerateFiles().Select(file => file.Name).Except(names).Where(earlier.Owns)];

        // While the files are swapped, the manifest lists both results, so that a run after a crash still recognises them all.
        WriteText(Manifest.FileName, Manifest.Text(lines));
        WriteText(Manifest.FileName, Manifest.Text(lines.Union(earlier.Lines)));
        Rename(_staged[^1]);
        _staged.RemoveAt(_staged.Count - 1);
        Array.ForEach(stale, name => File.Delete(PathOf(name)));
    }

    private string PathOf(string name) => System.IO.Path.Combine(Path, name);

    private void Rename((string Temporary, string Name) file) =>
        Attempt(PathOf(file.Name), () => File.Move(file.Temporary, PathOf(file.Name), overwrite: true));
}
