using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NanoMpa.Tests.Architecture;

/// <summary>Keeps dependencies running one way, between projects and between the folders of each.</summary>
[TestClass]
public sealed class DependencyTests
{
    // The packages are those for hardware and for plots, which a program that only solves or emulates must not need.
    [TestMethod]
    [DataRow("firmware/NanoMpa.Core", "")]
    [DataRow("firmware/NanoMpa.Board", "NanoMpa.Core System.Device.Gpio System.IO.Ports")]
    [DataRow("sim-host/NanoMpa.Sim", "NanoMpa.Core")]
    [DataRow("sim-host/NanoMpa.Bench", "NanoMpa.Sim NanoMpa.Board")]
    [DataRow("sim-host/NanoMpa.Reports", "NanoMpa.Sim OxyPlot.Core")]
    [DataRow("sim-host/NanoMpa.Cli", "NanoMpa.Bench NanoMpa.Reports")]
    public void A_project_refers_only_to_what_it_may(string project, string allowed)
    {
        IEnumerable<string> references = XDocument.Load(Repository.PathOf($"{project}/{Path.GetFileName(project)}.csproj"))
            .Descendants().Where(item => item.Name.LocalName is "ProjectReference" or "PackageReference")
            .Select(item => Path.GetFileName(item.Attribute("Include").Value).Replace(".csproj", ""))
            .Where(name => name.Split('.') is ["NanoMpa" or "OxyPlot", ..] or ["System", "Device" or "IO", ..]);

        Assert.AreEqual(allowed, string.Join(' ', references));
    }

    // A folder includes its subfolders, and "." stands for the files at the project's root.
    [TestMethod]
    [DataRow("firmware/NanoMpa.Core", "Properties . Settings Wire Slots Link Base Handset")]
    [DataRow("firmware/NanoMpa.Board", "Properties . Pins Links Keys Power Settings Radio Storage Run")]
    [DataRow(
        "sim-host/NanoMpa.Sim",
        "Input Formatting Settings Maths Tables Channel Model World Solving Planning Policies Emulation Scenarios Sweeps "
            + "Comparing")]
    [DataRow("sim-host/NanoMpa.Sim/Tables", "Common Rows Levels Guessing .")]
    [DataRow("sim-host/NanoMpa.Bench", "Ports Radio Boards Devices Recordings Sites Monitoring Hil Flashing")]
    [DataRow("sim-host/NanoMpa.Reports", "Files Data Drawing Plots Pages")]
    [DataRow("sim-host/NanoMpa.Cli", "Shell Flags Screens Commands .")]
    public void A_folder_uses_only_the_folders_before_it(string project, string folders)
    {
        string root = Repository.PathOf(project);
        string[] order = folders.Split(' ');
        SyntaxTree[] files = [.. Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: Path.GetRelativePath(root, path)))
            .Where(file => FolderOf(file) is not ("bin" or "obj"))];
        CollectionAssert.AreEquivalent(order, files.Select(FolderOf).Distinct().ToArray(), "Give each folder its place.");

        string[] backward = [.. Uses(files)
            .Where(use => order.IndexOf(FolderOf(use.Declaration)) > order.IndexOf(FolderOf(use.User)))
            .Select(use => $"{use.User.FilePath} uses {use.Declaration.FilePath}").Distinct()];

        Assert.IsEmpty(backward, string.Join('\n', backward));
    }

    private static string FolderOf(SyntaxTree file) =>
        file.FilePath.Split(Path.DirectorySeparatorChar) is [string folder, _, ..] ? folder : ".";

    // The compiler resolves each name, because folders share namespaces and a constant leaves no trace in an assembly.
    // It is given only the project's own source, since names from elsewhere do not matter here.
    private static IEnumerable<(SyntaxTree User, SyntaxTree Declaration)> Uses(SyntaxTree[] files)
    {
        var compilation = CSharpCompilation.Create(
            "project", files, [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]);
        return
            from file in files
            let model = compilation.GetSemanticModel(file)
            from name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let meaning = model.GetSymbolInfo(name)
            from symbol in meaning.CandidateSymbols.Add(meaning.Symbol)
            where symbol is not (null or INamespaceSymbol)
            from declaration in symbol.DeclaringSyntaxReferences
            select (file, declaration.SyntaxTree);
    }
}
