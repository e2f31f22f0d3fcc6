using System.Xml.Linq;

namespace NanoMpa.Tests.Reports;

/// <summary>The folder that a command wrote with --out.</summary>
internal sealed record Written(string Folder, Tool Tool)
{
    public string Page => Text("report.html");

    public string[] Names =>
        [.. new DirectoryInfo(Folder).EnumerateFileSystemInfos().Select(file => file.Name).Order(StringComparer.Ordinal)];

    /// <summary>The plots' names, with spaces between them.</summary>
    public string Plots =>
        string.Join(' ', Names.Where(name => Path.GetExtension(name) == ".svg").Select(Path.GetFileNameWithoutExtension));

    public static Written By(Scratch scratch, params string[] arguments)
    {
        var tool = Tool.Run([.. arguments, "--out", scratch.PathOf("out")]);
        Assert.AreEqual(0, tool.Status, tool.Errors);
        return new Written(scratch.PathOf("out"), tool);
    }

    /// <summary>Every piece of text that a plot draws. It fails on a plot that is not well-formed XML.</summary>
    public static string[] WordsOf(string svg) =>
        [.. XDocument.Parse(svg).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value)];

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Text(string name) => File.ReadAllText(PathOf(name));

    public string[] Words(string plot) => WordsOf(Text($"{plot}.svg"));

    /// <summary>Each file's name and bytes.</summary>
    public string[] Contents() => [.. Names.Select(name => $"{name} {Convert.ToBase64String(File.ReadAllBytes(PathOf(name)))}")];
}
