using Crumple.Materials;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Contact.Surfaces;

/// <summary>How the elements of a surface get their radius.</summary>
/// <param name="OffsetsShells">Otherwise a shell keeps only a thin skin, which lets it be told from its other side.</param>
/// <param name="LimitsThickness">To 0.4 of the shortest side.</param>
internal readonly record struct ThicknessRule(bool OffsetsShells, bool LimitsThickness);

/// <summary>Turns one side of an interface into faces and bare nodes.</summary>
internal sealed class FaceFinder(SolverState state, ContactSide side, Sides mark, ThicknessRule rule)
{
    private const double SkinShare = 0.04;
    private static readonly int[][] SolidFaces = [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]];
    private static readonly int[][] TetrahedronFaces = [[0, 2, 1, 1], [0, 1, 3, 3], [1, 2, 3, 3], [2, 0, 3, 3]];
    private readonly Mesh mesh = state.Model.Mesh;
    private readonly Nodes nodes = state.Nodes;
    private readonly Dictionary<int, PartContact> partContacts = state.Model.All<PartContact>().GroupBy(own => own.PartId).ToDictionary(own => own.Key, own => own.Last());

    /// <summary>A face's nodes in order of index, by which it is known whichever way round it is listed.</summary>
    public static (int, int, int, int) KeyOf(in Face face)
    {
        Span<int> sorted = [face.Nodes[0], face.Nodes[1], face.Corners > 2 ? face.Nodes[2] : -1, face.Corners > 3 ? face.Nodes[3] : -1];
        sorted.Sort();
        return (sorted[0], sorted[1], sorted[2], sorted[3]);
    }

    /// <summary>With the faces inside solids that erosion may lay bare.</summary>
    public List<Face> Faces()
    {
        HashSet<int> parts = [.. side.PartIds], shells = [.. side.ShellIds];
        List<Face> faces = [];
        if (parts.Count + shells.Count > 0)
        {
            faces = OfElements(element => parts.Contains(element.PartId), shell => parts.Contains(shell.PartId) || shells.Contains(shell.Id));
            faces.RemoveAll(face => face.Blocker >= 0 && !CanErode(face.Blocker));
        }

        faces.AddRange(OfSegments());
        faces.RemoveAll(face => side.Box is not null && !InBox(0.25 * (At(face, 0) + At(face, 1) + At(face, 2) + At(face, 3))));
        return faces;
    }

    /// <summary>The side's own nodes, with the radius, area and part of the elements at them.</summary>
    public IEnumerable<Vertex> BareNodes()
    {
        Dictionary<int, Vertex> bare = state.Nodes.IndicesOf(side.NodeIds).Distinct().Where(node => InBox(nodes.Position[node]))
            .ToDictionary(node => node, node => new Vertex { Node = node, Sides = mark, Bare = true, Radius = 0.5 * side.Thickness * side.ThicknessScale });
        foreach (Face face in bare.Count == 0 ? [] : Touching([.. side.NodeIds]).Where(face => face.Blocker < 0 && face.Cover < 0))
        {
            for (int corner = 0; corner < face.Corners; corner++)
            {
                if (bare.TryGetValue(face.Nodes[corner], out Vertex vertex))
                {
                    bare[vertex.Node] = vertex with { Radius = Math.Max(vertex.Radius, face.Radius), Area = vertex.Area + face.Area / face.Corners, PartId = face.PartId };
                }
            }
        }

        return bare.Values;
    }

    private Vector3d At(in Face face, int corner) => nodes.Position[face.Nodes[corner]];

    private bool InBox(Vector3d point) => side.Box is not { } box || (Vector3d.Min(point, box.Low) == box.Low && Vector3d.Max(point, box.High) == box.High);

    private bool CanErode(int solid) => state.PartOf(mesh.Solids[solid].PartId) is { IsRigid: false } part
        && (part.Material is DeformableMaterial { CanFail: true } || state.Model.Control<TimeStepControl>().Erodes);

    private List<Face> Touching(HashSet<int> nodeIds)
    {
        return OfElements(Touches, Touches);

        bool Touches(MeshElement element)
        {
            foreach (int id in element.Nodes)
            {
                if (nodeIds.Contains(id))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>A segment takes after the shell that it lies on, or else the solid, but keeps its own normal on a free shell.</summary>
    private IEnumerable<Face> OfSegments()
    {
        if (side.Segments.Length == 0)
        {
            yield break;
        }

        ILookup<(int, int, int, int), Face> known = Touching([.. side.Segments.Select(segment => segment.A)]).ToLookup(face => KeyOf(face));
        foreach (Segment segment in side.Segments)
        {
            Face own = Make([segment.A, segment.B, segment.C, segment.D], ElementKind.Shell, -1, 0);
            own.Radius = 0.5 * (side.Thickness > 0 ? side.Thickness * side.ThicknessScale : 1e-3 * own.Size);
            Face found = known[KeyOf(own)].OrderBy(face => face.Kind != ElementKind.Shell).ThenByDescending(face => Vector3d.Dot(face.AreaVector(nodes.Position), own.AreaVector(nodes.Position))).FirstOrDefault(own);
            if (own.Corners > 2)
            {
                yield return found with { Nodes = found.Backing < 0 ? own.Nodes : found.Nodes, Blocker = -1, Cover = -1 };
            }
        }
    }

    private List<Face> OfElements(Func<MeshElement, bool> takes, Func<MeshElement, bool> takesShell)
    {
        List<Face> faces = new(mesh.Shells.Count(takesShell));
        Dictionary<(int, int, int, int), int> open = [];
        for (int solid = 0; solid < mesh.Solids.Length; solid++)
        {
            if (takes(mesh.Solids[solid]))
            {
                AddSolid(solid, faces, open);
            }
        }

        for (int shell = 0; shell < mesh.Shells.Length; shell++)
        {
            if (takesShell(mesh.Shells[shell]))
            {
                AddShell(shell, faces, open);
            }
        }

        for (int beam = 0; beam < mesh.Beams.Length; beam++)
        {
            MeshElement element = mesh.Beams[beam];
            if (takes(element) && state.PartOf(element.PartId).Section is BeamSection { ContactRadius: double radius and > 0 })
            {
                Face face = Make(((ReadOnlySpan<int>)element.Nodes)[..2], ElementKind.Beam, beam, element.PartId);
                face.Radius = 0.5 * Thickness(2 * radius, face);
                faces.Add(face with { Area = 2 * face.Radius * face.Size });
            }
        }

        faces.RemoveAll(face => face.Corners == 0);
        return faces;
    }

    private void AddSolid(int solid, List<Face> faces, Dictionary<(int, int, int, int), int> open)
    {
        MeshElement element = mesh.Solids[solid];
        foreach (int[] corners in element.Nodes[3] == element.Nodes[7] && element.Nodes[3] == element.Nodes[4] ? TetrahedronFaces : SolidFaces)
        {
            Face face = Make([element.Nodes[corners[0]], element.Nodes[corners[1]], element.Nodes[corners[2]], element.Nodes[corners[3]]], ElementKind.Solid, solid, element.PartId);
            if (face.Corners < 3)
            {
                continue;
            }

            face.Backing = solid;
            if (open.Remove(KeyOf(face), out int twin))
            {
                // Faces that can never be laid bare are dropped here, since most of a solid mesh's faces are such.
                faces[twin] = faces[twin] with { Blocker = solid, Corners = CanErode(solid) ? face.Corners : (byte)0 };
                face.Blocker = faces[twin].Element;
                if (!CanErode(face.Blocker))
                {
                    continue;
                }
            }
            else
            {
                open[KeyOf(face)] = faces.Count;
            }

            faces.Add(face with { Size = Math.Min(face.Size, Surface.DepthBehind(face, mesh, nodes)) });
        }
    }

    private void AddShell(int shell, List<Face> faces, Dictionary<(int, int, int, int), int> open)
    {
        MeshElement element = mesh.Shells[shell];
        Face face = Make(((ReadOnlySpan<int>)element.Nodes)[..4], ElementKind.Shell, shell, element.PartId);
        double thickness = Thickness(mesh.ShellThickness.GetValueOrDefault(element.Id, ((ShellSection)state.PartOf(element.PartId).Section).Thickness), face);
        face.Radius = 0.5 * thickness * (rule.OffsetsShells ? 1 : SkinShare);
        if (open.Count > 0 && open.TryGetValue(KeyOf(face), out int beneath))
        {
            faces[beneath] = faces[beneath] with { Cover = shell };
            (face.Nodes, face.Backing, face.Radius) = (faces[beneath].Nodes, faces[beneath].Element, rule.OffsetsShells ? face.Radius : 0);
        }

        faces.Add(face);
    }

    private double Thickness(double own, in Face face)
    {
        PartContact? part = partContacts.GetValueOrDefault(face.PartId);
        double stated = part is { Thickness: > 0 } ? part.Thickness : side.Thickness;
        own = rule.LimitsThickness ? Math.Min(own, 0.4 * face.Size) : own;
        return (stated > 0 ? stated : own) * (part is { ThicknessScale: > 0 and not 1 } ? part.ThicknessScale : side.ThicknessScale);
    }

    /// <summary>A face on the distinct ones among some node ids.</summary>
    private Face Make(ReadOnlySpan<int> ids, ElementKind kind, int element, int partId)
    {
        Face face = new() { Sides = mark, Kind = kind, Element = element, PartId = partId, Backing = -1, Blocker = -1, Cover = -1, Size = double.MaxValue };
        for (int i = 0; i < ids.Length; i++)
        {
            if (!ids[..i].Contains(ids[i]))
            {
                ((Span<int>)face.Nodes)[face.Corners++..].Fill(nodes.IndexOf(ids[i]));
            }
        }

        for (int corner = 0; corner < face.Corners; corner++)
        {
            face.Size = Math.Min(face.Size, (At(face, corner) - At(face, (corner + 1) % face.Corners)).Length);
        }

        face.Area = face.AreaVector(nodes.Position).Length;
        return face;
    }
}
