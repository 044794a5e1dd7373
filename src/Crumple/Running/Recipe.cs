using Crumple.Modeling;

namespace Crumple.Running;

/// <summary>Everything besides the deck's text that decides a model. A checkpoint keeps it, and so can make the model again.</summary>
/// <param name="DeckPath">As the user gave it.</param>
internal sealed record Recipe(string DeckPath)
{
    /// <summary>Values that replace those of the deck's parameters, by name.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>Thicknesses that replace those of shell parts, by id.</summary>
    public IReadOnlyDictionary<int, double> Thicknesses { get; init; } = new Dictionary<int, double>();

    public bool SkipUnsupported { get; init; }

    public Enforcement? Enforcement { get; init; }

    public double? EndTime { get; init; }

    /// <summary>Replaces the deck's ENDCYC; 0 keeps it.</summary>
    public long EndCycle { get; init; }

    public static Recipe Read(BinaryReader reader) => new(reader.ReadString())
    {
        Parameters = reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadString())).ToDictionary(),
        Thicknesses = reader.ReadList(() => KeyValuePair.Create(reader.ReadInt32(), reader.ReadDouble())).ToDictionary(),
        SkipUnsupported = reader.ReadBoolean(),
        Enforcement = reader.ReadInt32() is >= 0 and var enforcement ? (Enforcement)enforcement : null,
        EndTime = reader.ReadDouble() is >= 0 and var endTime ? endTime : null,
        EndCycle = reader.ReadInt64(),
    };

    public void Write(BinaryWriter writer)
    {
        writer.Write(DeckPath);
        writer.Write(Parameters.Count);
        foreach ((string name, string value) in Parameters)
        {
            writer.Write(name);
            writer.Write(value);
        }

        writer.Write(Thicknesses.Count);
        foreach ((int part, double thickness) in Thicknesses)
        {
            writer.Write(part);
            writer.Write(thickness);
        }

        writer.Write(SkipUnsupported);
        writer.Write((int?)Enforcement ?? -1);
        writer.Write(EndTime ?? -1);
        writer.Write(EndCycle);
    }

    /// <summary>The deck's model with these changes.</summary>
    public Model Amend(Model model)
    {
        Termination own = model.Control<Termination>();
        Termination termination = own with { EndTime = EndTime ?? own.EndTime, EndCycle = EndCycle > 0 ? EndCycle : own.EndCycle };
        model = model with { Definitions = [.. model.Definitions.Select(Enforce), termination] };
        return Thicknesses.Count == 0 ? model : Thicken(model);
    }

    private Definition Enforce(Definition definition) => (definition, Enforcement) switch
    {
        (SlidingContact { NeverOpens: false } contact, { } enforcement) => contact with { Enforcement = enforcement },
        (TiedContact { Sliding: { } sliding } tie, { } enforcement) => tie with { Sliding = sliding with { Enforcement = enforcement } },
        _ => definition,
    };

    private Model Thicken(Model model)
    {
        Mesh mesh = model.Mesh;
        bool KeepsOwnThickness(int shell) => !Thicknesses.ContainsKey(mesh.Shells[mesh.FindElement(ElementKind.Shell, shell)].PartId);
        return model with
        {
            Parts = [.. model.Parts.Select(part => part.Section is ShellSection section && Thicknesses.TryGetValue(part.Id, out double thickness)
                ? part with { Section = section with { Thickness = thickness } } : part)],
            Mesh = mesh with { ShellThickness = mesh.ShellThickness.Where(entry => KeepsOwnThickness(entry.Key)).ToDictionary() },
        };
    }
}
