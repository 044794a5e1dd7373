using Crumple.Diagnostics;
using Crumple.Keywords;
using Crumple.Modeling;

namespace Crumple.Tests.Keywords;

/// <summary>A unit cube (part 1, nodes 1 to 8) under two shells (part 2, nodes 11 to 16), to which tests add keywords.</summary>
internal static class SampleDeck
{
    public const string Text = """
        *KEYWORD
        *TITLE
        cube, and strip
        *MAT_ELASTIC
                 1   7.85e-6     210.0       0.3
        *SECTION_SOLID
                 1         1
        *SECTION_SHELL
                 2         2       1.0         5
               0.1
        *PART
        cube
                 1         1         1
        strip
                 2         2         1
        *NODE
               1             0.0             0.0             0.0
               2             1.0             0.0             0.0
               3             1.0             1.0             0.0
               4             0.0             1.0             0.0
               5             0.0             0.0             1.0
               6             1.0             0.0             1.0
               7             1.0             1.0             1.0
               8             0.0             1.0             1.0
              11             0.0             0.0             2.0
              12             1.0             0.0             2.0
              13             2.0             0.0             2.0
              14             0.0             1.0             2.0
              15             1.0             1.0             2.0
              16             2.0             1.0             2.0
        *ELEMENT_SOLID
               1       1       1       2       3       4       5       6       7       8
        *ELEMENT_SHELL
               1       2      11      12      15      14
               2       2      12      13      16      15

        """;

    public static Model With(string keywords, ReadOptions? options = null) => Read(new() { ["deck.k"] = Text + keywords }, options);

    public static Model Read(MemoryFiles files, ReadOptions? options = null)
    {
        var diagnostics = new DiagnosticList();
        Model? model = DeckReader.Read("deck.k", (options ?? new()) with { Files = files }, diagnostics);
        Assert.True(model is not null, DiagnosticRenderer.Render(diagnostics.Items));
        return model;
    }

    public static IReadOnlyList<Diagnostic> Diagnose(string keywords, ReadOptions? options = null) => Diagnose(new MemoryFiles { ["deck.k"] = Text + keywords }, options);

    public static IReadOnlyList<Diagnostic> Diagnose(MemoryFiles files, ReadOptions? options = null)
    {
        var diagnostics = new DiagnosticList();
        Model? model = DeckReader.Read("deck.k", (options ?? new()) with { Files = files }, diagnostics);
        Assert.Equal(diagnostics.HasErrors, model is null);
        return diagnostics.Items;
    }

    public static TDefinition Only<TDefinition>(this Model model) where TDefinition : Definition => Assert.Single(model.All<TDefinition>());
}
