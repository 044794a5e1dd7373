using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Crumple.Tests.Manual;

/// <summary>A page of the manual, as GitHub would read it.</summary>
internal sealed class Page
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();
    private readonly MarkdownDocument document;

    /// <param name="path">From the root of the checkout.</param>
    public Page(string path)
    {
        FullPath = Path.GetFullPath(path, TestRun.Checkout);
        Text = File.ReadAllText(FullPath);
        document = Markdown.Parse(Text, Pipeline);
    }

    /// <summary>The paths of the pages under docs/.</summary>
    public static IEnumerable<string> Docs => Directory.GetFiles(Path.Combine(TestRun.Checkout, "docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}");

    public string FullPath { get; }

    public string Text { get; }

    public IEnumerable<string> Anchors => document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id!);

    /// <summary>Those of links and pictures that stay inside the checkout.</summary>
    public IEnumerable<string> Targets => document.Descendants<LinkInline>().Select(link => link.Url!).Where(url => !url.Contains("://", StringComparison.Ordinal));

    /// <summary>The lines of the fenced blocks in one language.</summary>
    public IEnumerable<string> Code(string language) =>
        document.Descendants<FencedCodeBlock>().Where(block => block.Info == language).SelectMany(block => block.Lines.ToString().Split('\n'));

    /// <summary>The trimmed cells of each row of a table that starts with a name in backticks, without those.</summary>
    public IEnumerable<string[]> NamedRows() => Text.Split('\n').Where(line => line.StartsWith("| `", StringComparison.Ordinal))
        .Select(line => line.Replace("`", "").Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
}
