using Crumple.Tests.Manual;
using NetArchTest.Rules;

namespace Crumple.Tests;

/// <summary>The rules of docs/architecture.md, whose table of folders is the one statement of their order.</summary>
public class ArchitectureTests
{
    private static readonly string Source = Path.Combine(TestRun.Checkout, "src", "Crumple");
    private static readonly Type[] Api = typeof(Simulation).Assembly.GetExportedTypes();
    private static readonly Types Library = Types.InAssembly(typeof(Simulation).Assembly);
    private static readonly string[] Order = [.. new Page("docs/architecture.md").NamedRows().Select(row => row[0]).TakeWhile(name => !name.Contains('/'))];

    public static TheoryData<string> Folders => [.. Order];

    [Fact]
    public void ThePageListsEveryFolder() => Assert.Equal(Directory.GetDirectories(Source).Select(Path.GetFileName).Order(), Order.Order());

    [Theory]
    [MemberData(nameof(Folders))]
    public void AFolderUsesOnlyThoseBeforeIt(string folder)
    {
        string[] later = [.. Order.SkipWhile(other => other != folder).Skip(1).Select(other => $"Crumple.{other}"), .. Api.Select(type => type.FullName!)];
        Assert.Empty(Users($"Crumple.{folder}", later));
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public void AFolderHasItsOwnNamespace(string folder) =>
        Assert.All(Directory.GetFiles(Path.Combine(Source, folder), "*.cs", SearchOption.AllDirectories), file => Assert.Matches($@"(?m)^namespace Crumple\.{folder}[.;]", File.ReadAllText(file)));

    [Fact]
    public void OnlyNumericsHasIntrinsics() => Assert.Equal(["Numerics"], Order.Where(folder => Users($"Crumple.{folder}", "System.Runtime.Intrinsics").Any()));

    [Fact]
    public void OnlyNumericsHasPointers()
    {
        IEnumerable<string> files = Directory.GetFiles(Source, "*.cs", SearchOption.AllDirectories).Where(file => File.ReadAllText(file).Contains("unsafe ", StringComparison.Ordinal));
        Assert.Equal(["Numerics"], files.Select(file => Path.GetRelativePath(Source, file).Split(Path.DirectorySeparatorChar)[0]).Distinct());
    }

    [Fact]
    public void OnlyTheRootIsPublic() => Assert.All(Api, type => Assert.Equal("Crumple", type.Namespace));

    private static IEnumerable<string> Users(string space, params string[] used) =>
        Library.That().ResideInNamespace(space).And().HaveDependencyOnAny(used).GetTypes().Select(type => type.FullName);
}
