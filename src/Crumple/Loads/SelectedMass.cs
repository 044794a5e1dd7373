using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Loads;

/// <summary>
/// The slots that hold a selection's mass, each with its share. A rigid body is listed by its centre and by its nodes,
/// of which one side has no mass: which one changes when a weld fails.
/// </summary>
internal sealed class SelectedMass
{
    /// <param name="state">The run.</param>
    /// <param name="mesh">For the mass of parts.</param>
    /// <param name="selection">What is selected.</param>
    /// <param name="nodeRotations">Lists the rotations of nodes too. Those of rigid bodies are always listed.</param>
    public SelectedMass(SolverState state, MeshMasses mesh, MassSelection selection, bool nodeRotations)
    {
        Nodes nodes = state.Nodes;
        double[] shares = NodeShares(nodes, mesh, selection);
        foreach (RigidBody body in state.Bodies)
        {
            double mass = body.Members.Sum(node => nodes.MeshMass[node]);
            shares[body.Centre] = selection.PartIds?.Contains(body.PartId) == true ? 1
                : mass > 0 ? body.Members.Sum(node => shares[node] * nodes.MeshMass[node]) / mass : body.Members.Average(node => shares[node]);
        }

        int[] carriers = [.. Enumerable.Range(0, nodes.Count).Where(node => shares[node] > 0 && (node >= nodes.MeshCount || nodes.Body[node] is not { PartId: not 0 }))];
        TranslationCount = carriers.Length;
        Slots = [.. carriers, .. carriers.Where(node => nodes.HasRotations && (nodeRotations || node >= nodes.MeshCount)).Select(nodes.RotationOf)];
        Shares = Array.ConvertAll(Slots, slot => shares[slot % nodes.Count]);
    }

    /// <summary>Translations, then rotations.</summary>
    public int[] Slots { get; }

    public double[] Shares { get; }

    public int TranslationCount { get; }

    /// <summary>The present inertia of the body whose centre has a rotation slot; null for any other slot.</summary>
    public static Matrix3d? InertiaAt(Nodes nodes, int rotationSlot) =>
        rotationSlot - nodes.Count >= nodes.MeshCount && nodes.Body[rotationSlot - nodes.Count] is { IsReleased: false } body ? body.Orientation * body.Inertia * body.Orientation.Transposed : null;

    private static double[] NodeShares(Nodes nodes, MeshMasses mesh, MassSelection selection)
    {
        double[] shares = new double[nodes.Count];
        if (selection.NodeIds is not null || selection.PartIds is null)
        {
            foreach (int node in selection.NodeIds is null ? Enumerable.Range(0, nodes.MeshCount) : nodes.IndicesOf(selection.NodeIds))
            {
                shares[node] = 1;
            }

            return shares;
        }

        double[] whole = mesh.Whole;
        foreach (int node in MeshMasses.Lump(mesh.Groups.Where(group => selection.PartIds.Contains(group.Part.Id)), shares))
        {
            shares[node] /= whole[node];
        }

        return shares;
    }
}
