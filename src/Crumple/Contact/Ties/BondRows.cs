using Crumple.Contact.Surfaces;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Contact.Ties;

/// <summary>Writes bonds as rows. The terms are the exact rate of a bond's opening, so its forces do no work.</summary>
internal sealed class BondRows(SolverState state, Surface surface, BondSet bonds)
{
    /// <summary>The moment of a lever below this share of its face is that of rounded coordinates, and not worth its terms.</summary>
    private const double LeastLever = 1e-4;
    private readonly Nodes nodes = state.Nodes;

    /// <summary>The row that closes the bond's opening over the next step. Returns its index, or -1 if supports leave it nothing to do.</summary>
    [MethodImpl(Stage)]
    public int AddTranslation(RowSet rows, in Bond bond)
    {
        ref Face face = ref surface.Faces[bond.Face];
        int node = bonds.NodeOf(bond);
        Row row = new() { Kind = RowKind.Bond, Size = face.Size, Force = bond.Force };
        if (state.HeldIndex[node] != 0 && !LeaveToSupports(ref row, bond, face))
        {
            return -1;
        }

        FaceFrame frame = bond.Lever != 0 ? new(face, nodes.Position) : default;
        row.Target = -1 / state.Clock.NextStep * bonds.Opening(bond, frame.Normal);
        int index = rows.Add(row);
        AddTerms(rows, bond, frame);
        return index;
    }

    /// <summary>Adds to the last row the terms whose sum is the rate of the bond's opening.</summary>
    [MethodImpl(Stage)]
    public void AddTerms(RowSet rows, in Bond bond, in FaceFrame frame)
    {
        ref Face face = ref surface.Faces[bond.Face];
        bool levered = Math.Abs(bond.Lever) > LeastLever * face.Size;
        Four<double> ofCorner = default;
        rows.AddTerm(bonds.NodeOf(bond), 1);
        foreach ((int node, double weight) in bonds.SharesOf(bond))
        {
            int corner = levered ? ((ReadOnlySpan<int>)face.Nodes).IndexOf(node) : -1;
            if (corner < 0)
            {
                rows.AddTerm(node, -weight);
            }
            else
            {
                ofCorner[corner] = weight;
            }
        }

        for (int corner = 0; corner < face.Corners && levered; corner++)
        {
            rows.AddTerm(face.Nodes[corner], Matrix3d.Outer(bond.Lever * frame.Gradients[corner], frame.Normal) - Matrix3d.Diagonal(ofCorner[corner]));
        }
    }

    /// <summary>The row that turns the node with its face; -1 for a node that has no rotations.</summary>
    [MethodImpl(Stage)]
    public int AddRotation(RowSet rows, in Bond bond, TiedRotations tied)
    {
        int node = bonds.NodeOf(bond);
        if (!nodes.HasRotations || !(nodes.Mass[nodes.RotationOf(node)] > 0 || nodes.Body[node] is not null))
        {
            return -1;
        }

        // Spins are scaled to speeds, so that the solver weighs their misses like those of other rows in any units.
        ref Face face = ref surface.Faces[bond.Face];
        FaceFrame frame = new(face, nodes.Position);
        (double size, Vector3d normal) = (face.Size, frame.Normal);
        bool shell = face.Kind == ElementKind.Shell && face.Element >= 0, spins = tied == TiedRotations.Bending;
        int index = rows.Add(new() { Kind = spins ? RowKind.Across : RowKind.Bond, Normal = normal, Force = spins ? bond.Moment.Across(normal) : bond.Moment });
        rows.AddTerm(nodes.RotationOf(node), size);
        for (int corner = 0; corner < face.Corners; corner++)
        {
            int master = face.Nodes[corner];
            Vector3d around = size * Vector3d.Cross(normal, frame.Gradients[corner]);
            if (!shell)
            {
                rows.AddTerm(master, Matrix3d.Outer(around, normal) - Matrix3d.Outer(0.5 * normal, around));
            }
            else if (tied == TiedRotations.BendingAndTorsion)
            {
                rows.AddTerm(nodes.RotationOf(master), size * bond.Foot[corner] * (Matrix3d.Outer(normal, normal) - Matrix3d.Identity));
                rows.AddTerm(master, Matrix3d.Outer(-0.5 * normal, around));
            }
            else
            {
                rows.AddTerm(nodes.RotationOf(master), -size * bond.Foot[corner]);
            }
        }

        return index;
    }

    /// <summary>
    /// Frees the directions in which supports hold both the node and its foot, as on a plane of symmetry. Tying those too would
    /// lock the free nodes that area weights reach. Returns whether any direction is left.
    /// </summary>
    [MethodImpl(Stage)]
    private bool LeaveToSupports(ref Row row, in Bond bond, in Face face)
    {
        const double Nothing = 1e-8, OnSide = 0.02;
        Matrix3d free = state.HeldMobilities[state.HeldIndex[bonds.NodeOf(bond)]];
        for (int corner = 0; corner < face.Corners; corner++)
        {
            free += bond.Foot[corner] > OnSide ? state.HeldMobilities[state.HeldIndex[face.Nodes[corner]]] : default;
        }

        if (free.Determinant > Nothing)
        {
            return true;
        }

        Vector3d held = Longest(Vector3d.Cross(free.X, free.Y), Vector3d.Cross(free.Y, free.Z), Vector3d.Cross(free.Z, free.X));
        (row.Kind, row.Normal) = held.Length > Nothing ? (RowKind.Across, held.Normalized()) : (RowKind.Along, Longest(free.X, free.Y, free.Z).Normalized());
        return free.Trace > Nothing;

        static Vector3d Longest(Vector3d a, Vector3d b, Vector3d c) =>
            a.LengthSquared >= Math.Max(b.LengthSquared, c.LengthSquared) ? a : b.LengthSquared >= c.LengthSquared ? b : c;
    }
}
