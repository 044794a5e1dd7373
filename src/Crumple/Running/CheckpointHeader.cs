using Crumple.Modeling;

namespace Crumple.Running;

/// <summary>What a checkpoint says ahead of the solver's state: which deck was run, and how.</summary>
/// <param name="Recipe">Makes the model.</param>
/// <param name="Files">The deck's files as they were.</param>
/// <param name="DeckFromFolder">The main file's path from the results folder, for when both have been moved, and it is no longer where it was.</param>
/// <param name="EndTime">The recipe's, unless a resume has changed it.</param>
internal sealed record CheckpointHeader(Recipe Recipe, IReadOnlyList<DeckFile> Files, string DeckFromFolder, double EndTime)
{
    /// <summary>False for the checkpoint that a run starts with, which costs nothing: resuming from it starts again.</summary>
    public bool HasState { get; init; }

    /// <summary>The deck's own criterion, if one has ended the run.</summary>
    public string? Criterion { get; init; }

    /// <summary>Those that came up while solving. Reading the deck again brings up the rest.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; init; } = [];

    public static CheckpointHeader Read(Stream stream)
    {
        var reader = new BinaryReader(stream);
        return new(Recipe.Read(reader), reader.ReadList(() => new DeckFile(reader.ReadString(), reader.ReadString())), reader.ReadString(), reader.ReadDouble())
        {
            HasState = reader.ReadBoolean(),
            Criterion = reader.ReadString() is not "" and var criterion ? criterion : null,
            Diagnostics = reader.ReadList(() => ReadDiagnostic(reader)),
        };
    }

    public void Write(Stream stream)
    {
        var writer = new BinaryWriter(stream);
        Recipe.Write(writer);
        writer.Write(Files.Count);
        foreach (DeckFile file in Files)
        {
            writer.Write(file.Path);
            writer.Write(file.Hash);
        }

        writer.Write(DeckFromFolder);
        writer.Write(EndTime);
        writer.Write(HasState);
        writer.Write(Criterion ?? "");
        writer.Write(Diagnostics.Count);
        foreach (Diagnostic diagnostic in Diagnostics)
        {
            WriteDiagnostic(writer, diagnostic);
        }
    }

    /// <summary>Finds and reads the deck again.</summary>
    /// <exception cref="InputException">It is gone, or is not what it was.</exception>
    public LoadedDeck ReadDeck(string folder)
    {
        const string remedy = "Put the deck back as it was, or run it from the start with --force.";
        string known = Files[0].Path, beside = Path.GetFullPath(Path.Combine(folder, DeckFromFolder));
        string path = File.Exists(known) ? known : beside;
        if (!File.Exists(path))
        {
            throw new InputException("deck-changed", $"the deck '{known}' is no longer there", remedy);
        }

        LoadedDeck deck = LoadedDeck.Read(Path.GetFullPath(Recipe.DeckPath) == path ? Recipe : Recipe with { DeckPath = path });
        DeckFile? changed = deck.Files.Where((file, i) => i >= Files.Count || file.Hash != Files[i].Hash).FirstOrDefault();
        return changed is null ? deck : throw new InputException("deck-changed", $"the deck's file '{changed.Path}' has changed since the checkpoint was written", remedy);
    }

    private static Diagnostic ReadDiagnostic(BinaryReader reader)
    {
        (var severity, string code, string file) = ((Severity)reader.ReadInt32(), reader.ReadString(), reader.ReadString());
        SourceLocation location = new(file == "" ? null : new(file, _ => null), reader.ReadInt32(), reader.ReadInt16());
        return new(severity, code, location, reader.ReadString(), reader.ReadString()) { Count = reader.ReadInt32() };
    }

    private static void WriteDiagnostic(BinaryWriter writer, Diagnostic diagnostic)
    {
        writer.Write((int)diagnostic.Severity);
        writer.Write(diagnostic.Code);
        writer.Write(diagnostic.Location.File?.Path ?? "");
        writer.Write(diagnostic.Location.Line);
        writer.Write(diagnostic.Location.Column);
        writer.Write(diagnostic.Message);
        writer.Write(diagnostic.Remedy);
        writer.Write(diagnostic.Count);
    }
}
