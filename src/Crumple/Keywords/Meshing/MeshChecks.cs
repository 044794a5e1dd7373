using Crumple.Modeling;

namespace Crumple.Keywords;

/// <summary>Faults that show only when elements and parts are both known.</summary>
internal static class MeshChecks
{
    public static void Check(Deck deck, Part[] parts)
    {
        Mesh mesh = deck.Mesh.Current;
        Dictionary<int, Part> partsById = parts.ToDictionary(part => part.Id);
        HashSet<int> faultyParts = [];
        foreach (ElementKind kind in Enum.GetValues<ElementKind>())
        {
            foreach (ref readonly MeshElement element in mesh.Elements(kind).AsSpan())
            {
                if (partsById.TryGetValue(element.PartId, out Part? part) && Fault(mesh, kind, element, part) is { } fault && faultyParts.Add(part.Id))
                {
                    deck.Report(fault);
                }
            }
        }

        if (mesh.Nodes.Length == 0 && !deck.HasErrors)
        {
            deck.Error("empty-deck", deck.Scanner.Start, "the deck has no nodes", "Name the main file of a keyword deck, with its *NODE cards or the *INCLUDE that holds them.");
        }
    }

    private static Diagnostic? Fault(Mesh mesh, ElementKind kind, in MeshElement element, Part part)
    {
        if (part.Section.Kind != kind)
        {
            string message = $"{MeshBuilder.Noun(kind)} {element.Id} is in part {part.Id}, whose section is for {MeshBuilder.Noun(part.Section.Kind)}s";
            return new(Severity.Error, "wrong-part-kind", element.Location, message, "Give the element a part with a section of its own kind.") { Related = (part.Location, "the part") };
        }

        return part.Section is ShellSection { Thickness: <= 0 } && !mesh.ShellThickness.ContainsKey(element.Id)
            ? new(Severity.Error, "bad-value", part.Section.Location, $"shell {element.Id} of part {part.Id} has no thickness", "Give T1 on the second card of *SECTION_SHELL.") { Related = (element.Location, "the shell") }
            : null;
    }
}
