using Crumple.Keywords.Families;
using Crumple.Modeling;

namespace Crumple.Keywords;

internal sealed record ReadOptions
{
    /// <summary>Values, as text, that replace those of the deck's parameters.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>Keywords and fields that are not supported are left out with a warning.</summary>
    public bool SkipUnsupported { get; init; }

    /// <summary>Where the deck and its includes come from.</summary>
    public IDeckFiles Files { get; init; } = new DiskFiles();
}

/// <summary>Deck text to model.</summary>
internal static class DeckReader
{
    /// <summary>Reads a deck that is held in memory and includes nothing. For several files, use <see cref="MemoryFiles"/>.</summary>
    public static Model? ReadText(string text, DiagnosticList diagnostics, ReadOptions? options = null, string name = "deck.k") =>
        Read(name, (options ?? new()) with { Files = new MemoryFiles { [name] = text } }, diagnostics);

    /// <summary>The model, or null if the deck has errors.</summary>
    /// <exception cref="IOException">The system refused to read a file that exists; also <see cref="UnauthorizedAccessException"/>.</exception>
    public static Model? Read(string path, ReadOptions options, DiagnosticList diagnostics)
    {
        var deck = new Deck(options, diagnostics);
        deck.Scanner.ScanMain(path);
        deck.Parameters.Finish();

        // Without one of its files, most of a deck's references would be reported as missing.
        if (!deck.Scanner.IsComplete)
        {
            return null;
        }

        ReadPhase(deck, Phase.Definitions);
        ReadPhase(deck, Phase.Nodes);
        deck.Mesh.FinishNodes();
        ReadPhase(deck, Phase.Elements);
        deck.Mesh.FinishElements();
        ReadPhase(deck, Phase.Amendments);
        NodeMerger.Merge(deck);
        Part[] parts = [.. deck.Registry(IdSpaces.Parts).Values];
        deck.Definitions.AddRange([.. deck.Registry(IdSpaces.NodalRigidBodies).Values]);
        RigidBodyCards.DropInertiaOfDeformable(deck, parts);
        deck.ReadSettings();
        ReadPhase(deck, Phase.Rest);
        ReadPhase(deck, Phase.Last);
        deck.Finish();
        deck.BuildUnused();
        MeshChecks.Check(deck, parts);
        ContactCards.AssignIds(deck.Definitions);
        return deck.HasErrors ? null : new Model { Title = deck.Title ?? "", Mesh = deck.Mesh.Current, Parts = parts, Definitions = deck.Definitions };
    }

    private static void ReadPhase(Deck deck, Phase phase)
    {
        foreach (KeywordBlock block in deck.Scanner.Blocks.Where(block => block.Keyword.Phase == phase))
        {
            EntityReader.Read(block);
        }
    }
}
