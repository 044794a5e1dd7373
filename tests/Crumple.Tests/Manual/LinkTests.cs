namespace Crumple.Tests.Manual;

public class LinkTests
{
    public static TheoryData<string> Pages => ["README.md", .. Page.Docs];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryLinkLeadsToAFileAndAHeading(string name)
    {
        Page page = new(name);
        Assert.All(page.Targets, target =>
        {
            string[] parts = target.Split('#');
            string path = parts[0] == "" ? page.FullPath : Path.GetFullPath(parts[0], Path.GetDirectoryName(page.FullPath)!);
            Assert.True(Path.Exists(path), $"{name} links to {target}, which does not exist.");
            if (parts is [_, string anchor])
            {
                Assert.Contains(anchor, new Page(path).Anchors);
            }
        });
    }

    [Fact]
    public void TheReadmeListsEveryPage() => Assert.Empty(Page.Docs.Except(new Page("README.md").Targets));
}
