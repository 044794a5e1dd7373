using System.Globalization;
using System.Runtime.InteropServices;

namespace Crumple.Tests.Running;

/// <summary>Builds from a copy of the sources, and uses what is built from outside it. These need a NuGet feed, and a minute or two.</summary>
[Trait("Category", "Slow")]
public sealed class PackageTests(PackageTests.Sources sources) : IClassFixture<PackageTests.Sources>
{
    private static readonly string Suffix = OperatingSystem.IsWindows() ? ".exe" : "";

    [Fact]
    public void TheToolInstallsAndRunsACrash()
    {
        using var run = new TestRun(CrashBox.Deck());
        Dotnet(run.Root, "tool", "install", "Crumple.Cli", "--tool-path", "tools", "--source", sources.Packages);
        AssertRunsACrash(run, Path.Combine(run.Root, "tools", "crumple" + Suffix));
    }

    [Fact]
    public void TheSelfContainedBuildRunsACrash()
    {
        using var run = new TestRun(CrashBox.Deck());
        string folder = Path.Combine(run.Root, "program");
        Dotnet(sources.Root, ["publish", "src/Crumple.Cli", "--self-contained", "-r", RuntimeInformation.RuntimeIdentifier, "-o", folder, .. Sources.BuildFlags]);
        Assert.True(File.Exists(Path.Combine(folder, "System.Private.CoreLib.dll")));
        AssertRunsACrash(run, Path.Combine(folder, "crumple" + Suffix));
    }

    [Fact]
    public void TheSampleRunsOnThePackagedLibrary()
    {
        using var run = new TestRun(CrashBox.Deck());
        File.Copy(Path.Combine(TestRun.Checkout, "samples", "ThicknessStudy", "Program.cs"), Path.Combine(run.Root, "Program.cs"));

        // A folder of its own for packages, or one that an earlier test left in the user's cache would be taken.
        File.WriteAllText(Path.Combine(run.Root, "Study.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <NuGetAudit>false</NuGetAudit>
                <RestorePackagesPath>packages</RestorePackagesPath>
                <RestoreAdditionalProjectSources>{sources.Packages}</RestoreAdditionalProjectSources>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Crumple" Version="{typeof(Simulation).Assembly.GetName().Version!.ToString(3)}" />
              </ItemGroup>
            </Project>
            """);
        Dotnet(run.Root, "build", "-o", "built", "--disable-build-servers");
        string[] rows = Dotnet(run.Root, "built/Study.dll", "deck.k", "2", "0.5", "1.0").Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];
        double[] peaks = Array.ConvertAll(rows, row => double.Parse(row.Split(',')[1], CultureInfo.InvariantCulture));
        Assert.Equal(20, peaks.Length);
        Assert.Equal(2, peaks[^1] / peaks[0], 0.3);
        Assert.Single(Directory.GetFiles(Path.Combine(run.Root, "packages"), "Crumple.xml", SearchOption.AllDirectories));
    }

    private static string Dotnet(string folder, params string[] arguments) => ChildProcess.Succeed(folder, ["dotnet", .. arguments]);

    private static void AssertRunsACrash(TestRun run, string program)
    {
        ChildProcess.Succeed(run.Root, program, "run", "deck.k", "--threads", "1");
        Assert.Equal(0, run.Run());
        Assert.Equal(ResultFiles.Lasting(run.Folder), ResultFiles.Lasting(Path.Combine(run.Root, "deck.out")));
    }

    public sealed class Sources : IDisposable
    {
        public Sources()
        {
            string[] folders = ["src", "docs", "examples", "verification"];
            IEnumerable<string> files = folders.Select(folder => Path.Combine(TestRun.Checkout, folder)).Where(Directory.Exists)
                .SelectMany(folder => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)).Concat(Directory.GetFiles(TestRun.Checkout, "Directory.*"));
            foreach (string file in files)
            {
                string copy = Path.Combine(Root, Path.GetRelativePath(TestRun.Checkout, file));
                Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
                File.Copy(file, copy);
            }

            Dotnet(Root, ["pack", "src/Crumple.Cli", "-o", Packages, .. BuildFlags]);
            Dotnet(Root, "pack", "src/Crumple", "-o", Packages, "--no-build");
        }

        /// <summary>The analyzers have passed these sources already.</summary>
        public static string[] BuildFlags => ["--disable-build-servers", "-p:RunAnalyzersDuringBuild=false"];

        public string Root { get; } = Directory.CreateTempSubdirectory("crumple-test-").FullName;

        public string Packages => Path.Combine(Root, "packages");

        public void Dispose() => Directory.Delete(Root, recursive: true);
    }
}
