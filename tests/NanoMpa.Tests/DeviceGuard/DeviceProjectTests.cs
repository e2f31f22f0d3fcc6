using System.Text.RegularExpressions;
using NanoMpa.Core;

namespace NanoMpa.Tests;

/// <summary>No build here reads the .nfproj files, so these tests keep them in step with the source.</summary>
[TestClass]
public sealed class DeviceProjectTests
{
    [TestMethod]
    public void The_projects_for_Visual_Studio_are_up_to_date()
    {
        (string Path, string Text)[] files = [.. NfProject.All.SelectMany(project => project.Files)];
        if (Environment.GetEnvironmentVariable("NANOMPA_WRITE_PROJECTS") == "1")
        {
            Array.ForEach(files, file => File.WriteAllText(Repository.PathOf(file.Path), file.Text));
        }

        string[] stale =
            [.. files.Where(file => File.ReadAllText(Repository.PathOf(file.Path)) != file.Text).Select(file => file.Path)];
        Assert.IsEmpty(
            stale,
            $"Out of date: {string.Join(", ", stale)}. To rewrite them, run:\n"
            + "dotnet test tests/NanoMpa.Tests --filter DeviceProjectTests -e NANOMPA_WRITE_PROJECTS=1");
    }

    [TestMethod]
    public void The_solution_shows_each_project_and_does_not_build_it()
    {
        string solution = File.ReadAllText(Repository.PathOf("NanoMpa.sln"));
        foreach (NfProject project in NfProject.All)
        {
            string guid = $"{{{project.Guid}}}";
            Assert.Contains($"\"{project.ProjectFile.Replace('/', '\\')}\", \"{guid}\"", solution);
            Assert.Contains($"{guid}.Debug|Any CPU.ActiveCfg", solution);
            Assert.DoesNotMatchRegex($@"{Regex.Escape(guid)}.*\.Build\.0", solution);
        }
    }

    [TestMethod]
    public void The_hello_and_every_device_assembly_carry_the_version_of_the_release()
    {
        string release = NfProject.Elements("Directory.Build.props", "Version").Single().Value;

        Assert.AreEqual($"{Hello.FirmwareMajor}.{Hello.FirmwareMinor}.{Hello.FirmwarePatch}", release);
        foreach (NfProject project in NfProject.All.Where(project => !project.IsTests))
        {
            string info = File.ReadAllText(Repository.PathOf($"{project.Source}/Properties/AssemblyInfo.cs"));
            Assert.Contains($"AssemblyVersion(\"{release}.0\")", info, project.Source);
        }
    }
}
