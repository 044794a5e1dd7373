using Crumple.Keywords;
using Crumple.Modeling;

namespace Crumple.Running;

/// <summary>A deck that was read without errors. It never changes, so any number of runs may share it.</summary>
/// <param name="Recipe">How it was read, and what is changed in it.</param>
/// <param name="AsRead">Before the recipe's changes to the model.</param>
/// <param name="Diagnostics">The reader's warnings and notes.</param>
internal sealed record LoadedDeck(Recipe Recipe, Model AsRead, IReadOnlyList<Diagnostic> Diagnostics)
{
    /// <summary>In the order of reading; the first is the main file.</summary>
    public IReadOnlyList<DeckFile> Files => [.. AsRead.All<DeckFile>()];

    /// <exception cref="InputException">The deck has errors.</exception>
    public static LoadedDeck Read(Recipe recipe)
    {
        var diagnostics = new DiagnosticList();
        Model? model = DeckReader.Read(recipe.DeckPath, new() { Parameters = recipe.Parameters, SkipUnsupported = recipe.SkipUnsupported }, diagnostics);
        return new(recipe, model ?? throw new InputException(diagnostics.Items), diagnostics.Items);
    }
}
