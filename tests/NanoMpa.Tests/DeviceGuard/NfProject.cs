using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace NanoMpa.Tests;

/// <summary>A project for Visual Studio, written from the sources on disk and the package versions of the SDK build.</summary>
/// <param name="Folder">Where its files stand. The folder's name is the project's.</param>
/// <param name="Source">The folder of its sources.</param>
/// <param name="Guid">As in NanoMpa.sln.</param>
/// <param name="Uses">The projects that it refers to.</param>
internal sealed record NfProject(string Folder, string Source, string Guid, params NfProject[] Uses)
{
    private static readonly NfProject Core =
        new("firmware/VisualStudio/NanoMpa.Core", "firmware/NanoMpa.Core", "57567444-6CF0-5482-9BBC-5E0D39FC6287");

    private static readonly NfProject Board =
        new("firmware/VisualStudio/NanoMpa.Board", "firmware/NanoMpa.Board", "150A3E18-5889-597C-BBFE-16C20CCFA363", Core);

    public static NfProject[] All { get; } =
    [
        Core,
        Board,
        new("firmware/NanoMpa.Handset", "firmware/NanoMpa.Handset", "515C120B-B48A-5EBD-9B54-308751E08201", Board, Core),
        new("firmware/NanoMpa.BaseStation", "firmware/NanoMpa.BaseStation", "48ED7092-0642-578A-8E95-93B7B0DBDCB4", Board, Core),
        new("firmware/VisualStudio/NanoMpa.DeviceTests", "tests/NanoMpa.Tests/Portable", "EC5AC146-BC9B-49FF-A9A7-46E04623B77B",
            Core),
    ];

    public string Name => Path.GetFileName(Folder);

    public string ProjectFile => $"{Folder}/{Name}.nfproj";

    public bool IsTests => Source.StartsWith("tests/", StringComparison.Ordinal);

    /// <summary>Each file's path in the repository, and what it should hold.</summary>
    public (string Path, string Text)[] Files => [(ProjectFile, ProjectText()), ($"{Folder}/packages.config", PackagesText())];

    public static IEnumerable<XElement> Elements(string file, string name) =>
        XDocument.Load(Repository.PathOf(file)).Descendants(name);

    // The nanoFramework launcher loads the tests by the name NFUnitTest.
    private string ProjectText() => Document($$"""
        <Project ToolsVersion="Current" DefaultTargets="Build" xmlns="http://schemas.microsoft.com/developer/msbuild/2003">
          <PropertyGroup Label="Globals">
            <NanoFrameworkProjectSystemPath>$(MSBuildExtensionsPath)\nanoFramework\v1.0\</NanoFrameworkProjectSystemPath>
          </PropertyGroup>
          {{Import("Default.props")}}
          {{(IsTests ? """<ItemGroup><ProjectCapability Include="TestContainer" /></ItemGroup>""" : "")}}
          <PropertyGroup>
            <Configuration Condition=" '$(Configuration)' == '' ">Debug</Configuration>
            <Platform Condition=" '$(Platform)' == '' ">AnyCPU</Platform>
            <ProjectTypeGuids>{11A8DD76-328B-46DF-9F39-F559912D0360};{FAE04EC0-301F-11D3-BF4B-00C04F79EFBC}</ProjectTypeGuids>
            <ProjectGuid>{{{Guid}}}</ProjectGuid>
            <OutputType>{{(Sources().Contains("Program.cs") ? "Exe" : "Library")}}</OutputType>
            <AppDesignerFolder>Properties</AppDesignerFolder>
            <FileAlignment>512</FileAlignment>
            <RootNamespace>{{(IsTests ? "NanoMpa.Tests.Portable" : Name)}}</RootNamespace>
            <AssemblyName>{{(IsTests ? "NFUnitTest" : Name)}}</AssemblyName>
            <TargetFrameworkVersion>v1.0</TargetFrameworkVersion>
            <Nullable>{{(IsTests ? "annotations" : "enable")}}</Nullable>
            {{(IsTests ? """
              <IsCodedUITest>False</IsCodedUITest>
              <IsTestProject>true</IsTestProject>
              <TestProjectType>UnitTest</TestProjectType>
              <RunSettingsFilePath>$(MSBuildProjectDirectory)\nano.runsettings</RunSettingsFilePath>
              """ : "")}}
          </PropertyGroup>
          {{Import("props")}}
          <ItemGroup>{{string.Concat(Sources().Select(Compile))}}</ItemGroup>
          <ItemGroup>{{string.Concat(Packages().SelectMany(package => package.Files.Select(file => $"""
            <Reference Include="{Path.GetFileNameWithoutExtension(file)}">
              <HintPath>{PathTo($"packages/{package.Id}.{package.Version}/lib/{file}")}</HintPath>
            </Reference>
            """)))}}</ItemGroup>
          <ItemGroup>
            {{string.Concat(Uses.Select(used => $"""<ProjectReference Include="{PathTo(used.ProjectFile)}" />"""))}}
            {{(IsTests ? """<None Include="nano.runsettings" />""" : "")}}
            <None Include="packages.config" />
          </ItemGroup>
          {{Import("CSharp.targets")}}
          {{(IsTests ? "" : """
            <ProjectExtensions>
              <ProjectCapabilities><ProjectConfigurationsDeclaredAsItems /></ProjectCapabilities>
            </ProjectExtensions>
            """)}}
        </Project>
        """);

    private string PackagesText() => Document(new XElement(
        "packages",
        Packages().OrderBy(package => package.Id, StringComparer.Ordinal).Select(package => new XElement(
            "package", new XAttribute("id", package.Id), new XAttribute("version", package.Version),
            new XAttribute("targetFramework", "netnano1.0"),
            package.Id == "nanoFramework.TestFramework" ? new XAttribute("developmentDependency", true) : null))).ToString());

    private IEnumerable<string> Sources() =>
        Directory.EnumerateFiles(Repository.PathOf(Source), "*.cs", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Repository.PathOf(Source), file).Replace('\\', '/'))
            .Where(file => !Regex.IsMatch(file, "^(bin|obj)/")).Order(StringComparer.Ordinal);

    private IEnumerable<(string Id, string Version, string[] Files)> Packages()
    {
        yield return (
            "nanoFramework.CoreLibrary", Elements("Directory.Packages.props", "NanoCoreLibraryVersion").Single().Value,
            ["mscorlib.dll"]);
        if (IsTests)
        {
            yield return (
                "nanoFramework.TestFramework",
                Elements("tests/NanoClr/UnitTests/NanoMpa.Tests.NanoClr.csproj", "TestFrameworkVersion").Single().Value,
                ["nanoFramework.TestFramework.dll", "nanoFramework.UnitTestLauncher.exe"]);
        }
        else if (this != Core)
        {
            foreach (XElement library in Elements("firmware/Device/Libraries.targets", "NanoLibrary"))
            {
                if (library.Attribute("Include") is { } id)
                {
                    yield return (id.Value, library.Attribute("Release").Value, [$"{library.Attribute("Assembly").Value}.dll"]);
                }
            }
        }
    }

    // No wildcard will do, because Visual Studio's test adapter opens each path as it is written.
    private XElement Compile(string file) => new(
        "Compile", new XAttribute("Include", PathTo($"{Source}/{file}")),
        Source == Folder ? null : new XAttribute("Link", file.Replace('/', '\\')));

    private string PathTo(string file) =>
        Path.GetRelativePath(Repository.PathOf(Folder), Repository.PathOf(file)).Replace('/', '\\');

    private static string Import(string part)
    {
        string file = $"$(NanoFrameworkProjectSystemPath)NFProjectSystem.{part}";
        return $"""<Import Project="{file}" Condition="Exists('{file}')" />""";
    }

    // Parsing lays the text out evenly, whichever parts were left out.
    private static string Document(string xml) => $"""
        <?xml version="1.0" encoding="utf-8"?>
        <!-- Generated. DeviceProjectTests gives the command that rewrites this file. -->
        {XElement.Parse(xml)}

        """.ReplaceLineEndings("\n");
}
