using Crumple.Keywords;

namespace Crumple.Tests.Keywords;

public class KeywordTableTests
{
    [Fact]
    public void ThePageOfKeywordsMatchesTheTable()
    {
        string page = KeywordPage.Write(KeywordTable.Instance);
        if (Environment.GetEnvironmentVariable("CRUMPLE_WRITE_DOCS") == "1")
        {
            File.WriteAllText(PagePath, page);
        }

        Assert.True(page == File.ReadAllText(PagePath), "docs/keywords.md is out of date; run this test with CRUMPLE_WRITE_DOCS=1.");
    }

    [Fact]
    public void EverySpellingOfAKeywordIsKnown() => Assert.All(KeywordTable.Instance.Keywords, keyword =>
    {
        Assert.All(keyword.Names, name => Assert.Same(keyword, KeywordTable.Instance.Find(name)?.Keyword));
        Assert.All(keyword.OptionNames, option => Assert.NotNull(KeywordTable.Instance.Find($"{keyword.Names[0]}_{option}")));
    });

    [Fact]
    public void OptionsComeInAnyOrder()
    {
        (Keyword keyword, string[] options) = KeywordTable.Instance.Find("CONTACT_AUTOMATIC_SINGLE_SURFACE_MORTAR_MPP_ID")!.Value;
        Assert.Equal("CONTACT_AUTOMATIC_SINGLE_SURFACE", keyword.Names[0]);
        Assert.Equal(["MORTAR", "MPP", "ID"], options);
        Assert.Null(KeywordTable.Instance.Find("CONTACT_AUTOMATIC_SINGLE_SURFACE_ORTHO_FRICTION"));
    }

    private static string PagePath => Path.Combine(TestRun.Checkout, "docs", "keywords.md");
}
