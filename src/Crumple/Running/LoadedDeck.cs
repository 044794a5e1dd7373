using System.IO.Hashing;
using Crumple.Keywords;
using Crumple.Modeling;

namespace Crumple.Running;

/// <summary>One of the files of a deck, and a hash of its bytes.</summary>
internal sealed record DeckFile(string Path, ulong Hash)
{
    public static DeckFile Of(string path, byte[] bytes) => new(path, XxHash3.HashToUInt64(bytes));
}

/// <summary>A deck that was read without errors. It never changes, so any number of runs may share it.</summary>
/// <param name="Recipe">How it was read, and what is changed in it.</param>
/// <param name="AsRead">Before the recipe's changes to the model.</param>
/// <param name="Files">By full path, in the order of reading; the first is the main file.</param>
/// <param name="Diagnostics">The reader's warnings and notes.</param>
internal sealed record LoadedDeck(Recipe Recipe, Model AsRead, IReadOnlyList<DeckFile> Files, IReadOnlyList<Diagnostic> Diagnostics)
{
    /// <exception cref="InputException">The deck has errors.</exception>
    public static LoadedDeck Read(Recipe recipe)
    {
        var diagnostics = new DiagnosticList();
        var files = new HashedFiles(new DiskFiles());
        Model? model = DeckReader.Read(recipe.DeckPath, new() { Parameters = recipe.Parameters, SkipUnsupported = recipe.SkipUnsupported, Files = files }, diagnostics);
        return new(recipe, model ?? throw new InputException(diagnostics.Items), files.Seen, diagnostics.Items);
    }

    private sealed class HashedFiles(IDeckFiles inner) : IDeckFiles
    {
        public List<DeckFile> Seen { get; } = [];

        public string? Find(string path) => inner.Find(path);

        public string Identity(string path) => inner.Identity(path);

        public byte[] Read(string path)
        {
            byte[] bytes = inner.Read(path);
            string identity = Identity(path);
            if (!Seen.Exists(file => file.Path == identity))
            {
                Seen.Add(DeckFile.Of(identity, bytes));
            }

            return bytes;
        }
    }
}
