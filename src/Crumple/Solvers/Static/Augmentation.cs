using Crumple.Solvers.Static.Sparse;
using Crumple.State;

namespace Crumple.Solvers.Static;

/// <summary>
/// Enforces rows on the displacement of a step by an augmented Lagrangian (Simo and Laursen, 1992). While multipliers and
/// friction limits are held, the forces have a convex potential, which is what makes the model problem safe to solve by descent.
/// </summary>
internal sealed class Augmentation(Nodes nodes, Equations equations, NodalStiffness stiffness, double size)
{
    /// <summary>Friction springs are softer than normal ones, which widens the narrow band in which a row sticks.</summary>
    private const double ShearShare = 0.25;

    /// <summary>A shell is so much softer across its plane than in it that a stiff spring would only hinder contacts from opening and closing.</summary>
    private const double ShellShare = 0.025;
    private readonly Buffer<Spring> springs = new();

    /// <summary>Their targets are displacements. A row's force comes in as its multiplier, and is that of the last <see cref="Resolve"/>.</summary>
    public RowSet Rows { get; } = new();

    /// <summary>A row's spring over the stiffness of its nodes.</summary>
    public (double OfContact, double OfOthers) Firmness { get; set; }

    /// <summary>Contact rows whose multipliers push may pull as well.</summary>
    public bool Pulls { get; set; }

    public bool HasGapsToRemove => Changing().Any(row => IsLoaded(Rows[row], springs[row]));

    /// <summary>Takes the rows' forces as their multipliers.</summary>
    /// <param name="move">The present displacement.</param>
    /// <param name="grips">For the first rows: the share of the full spring that each gets, and the gap within which it is expected to close.</param>
    [MethodImpl(Stage)]
    public void Update(VectorField move, ReadOnlySpan<(double Share, double Capture)> grips)
    {
        springs.Resize(Rows.Count);
        for (int i = 0; i < Rows.Count; i++)
        {
            ref Row row = ref Rows[i];
            (double share, double capture) = i < grips.Length ? grips[i] : (1, 1e-6 * row.Size);
            ref Spring spring = ref springs[i];
            spring = new() { Multiplier = row.Force, Share = share, Capture = capture, Stiffness = share * StiffnessOf(row), Miss = Rows.Relative(row, move) - row.Target };
            spring.Multiplier = spring.Stiffness > 0 ? spring.Multiplier : default;

            // A row that has just closed is held by what its spring would push with, so it starts by sticking.
            double pressing = Vector3d.Dot(spring.Multiplier, row.Normal);
            spring.Limit = LimitOf(row, pressing > 0 ? pressing : -spring.Stiffness * Vector3d.Dot(spring.Miss, row.Normal));
            row.Force = spring.Multiplier;
        }
    }

    /// <summary>Gives friction to the rows that have closed without any, so that a body which friction holds does not slide off. False if there are none.</summary>
    public bool Grip()
    {
        bool any = false;
        for (int i = 0; i < Rows.Count; i++)
        {
            if (springs[i].Limit == 0 && LimitOf(Rows[i], Vector3d.Dot(Rows[i].Force, Rows[i].Normal)) is > 0 and double limit)
            {
                (springs[i].Limit, any) = (limit, true);
            }
        }

        return any;
    }

    /// <summary>Gives the rows their multipliers back as their forces. The springs' forces far from equilibrium would be poor ones.</summary>
    public void Revert()
    {
        for (int i = 0; i < Rows.Count; i++)
        {
            Rows[i].Force = springs[i].Multiplier;
        }
    }

    /// <summary>Updates the same rows from their present forces.</summary>
    /// <param name="removesGaps">The forces become the multipliers.</param>
    /// <param name="share">How much of the way the friction limits go to what the normal forces allow.</param>
    public void Hold(bool removesGaps, double share)
    {
        for (int i = 0; i < Rows.Count; i++)
        {
            springs[i].Limit += share * (LimitOf(Rows[i], Vector3d.Dot(Rows[i].Force, Rows[i].Normal)) - springs[i].Limit);
            springs[i].Multiplier = removesGaps ? Rows[i].Force : springs[i].Multiplier;
        }
    }

    /// <summary>Finds the forces of the rows after a displacement.</summary>
    [MethodImpl(Stage)]
    public void Resolve(VectorField move)
    {
        for (int i = 0; i < Rows.Count; i++)
        {
            ref Row row = ref Rows[i];
            ref Spring spring = ref springs[i];
            spring.Miss = Rows.Relative(row, move) - row.Target;
            row.Force = ForceOf(row, spring);
        }
    }

    /// <summary>Notes the start of a line search.</summary>
    public void MarkOrigin()
    {
        foreach (ref Spring spring in springs.Span)
        {
            spring.Origin = spring.Miss;
        }
    }

    /// <summary>The work of the rows along the line from the origin to the last <see cref="Resolve"/>, with their forces at a share of the way.</summary>
    [MethodImpl(Stage)]
    public double WorkAt(double share)
    {
        double work = 0;
        for (int i = 0; i < Rows.Count; i++)
        {
            Vector3d change = springs[i].Miss - springs[i].Origin;
            work += Vector3d.Dot(change, ForceOf(Rows[i], springs[i] with { Miss = springs[i].Origin + share * change }));
        }

        return work;
    }

    /// <summary>Adds the forces of some rows to the nodes: friction to one field, and the rest to another.</summary>
    [MethodImpl(Stage)]
    public void Spread(Range range, VectorField forces, VectorField friction)
    {
        foreach (ref Row row in Rows.Rows.Span[range])
        {
            Vector3d shear = forces != friction && row.Kind is RowKind.Contact or RowKind.Along ? row.Force.Across(row.Normal) : default;
            Spread(row, row.Force - shear, forces);
            Spread(row, shear, friction);
        }
    }

    /// <summary>The deepest penetration of a row that can act, over the size of its elements, and that row.</summary>
    public (double Depth, int Row) Deepest()
    {
        (double Depth, int Row) deepest = (0, -1);
        for (int i = 0; i < Rows.Count; i++)
        {
            double depth = Rows[i].Kind == RowKind.Contact && springs[i].Stiffness > 0 && Rows[i].Size > 0 ? -springs[i].Share * Vector3d.Dot(springs[i].Miss, Rows[i].Normal) / Rows[i].Size : 0;
            deepest = depth > deepest.Depth ? (depth, i) : deepest;
        }

        return deepest;
    }

    /// <summary>The rows that have opened or closed since their multipliers were set.</summary>
    public IEnumerable<int> Changing() => Enumerable.Range(0, Rows.Count)
        .Where(i => Rows[i].Kind == RowKind.Contact && IsLoaded(Rows[i], springs[i]) != Trial(Rows[i], springs[i]).Push > 0);

    /// <summary>Adds the carriers that each row couples, if it acts or soon may.</summary>
    [MethodImpl(Stage)]
    public void Couple(Cliques cliques)
    {
        for (int i = 0; i < Rows.Count; i++)
        {
            ref Row row = ref Rows[i];
            if (springs[i].Stiffness > 0 && (row.Kind != RowKind.Contact || springs[i].Multiplier != default || Vector3d.Dot(springs[i].Miss, row.Normal) < 0.1 * row.Size + springs[i].Capture))
            {
                foreach (Term term in Rows.Terms.Span[row.FirstTerm..row.TermEnd])
                {
                    cliques.Add(CarrierOf(term.Slot));
                }

                foreach (ref MapTerm term in Rows.Maps.Span[row.FirstMap..row.MapEnd])
                {
                    cliques.Add(CarrierOf(term.Slot));
                }

                cliques.Close();
            }
        }
    }

    /// <param name="assembly">Takes the springs.</param>
    /// <param name="captures">Rows within their capture tolerance count as closed, as they do at the start of a step.</param>
    [MethodImpl(Stage)]
    public void AddStiffness(Assembly assembly, bool captures)
    {
        for (int i = 0; i < Rows.Count; i++)
        {
            ref Row row = ref Rows[i];
            Matrix3d tangent = TangentOf(row, springs[i], captures);
            if (!(tangent.Trace > 0))
            {
                continue;
            }

            foreach (Term term in Rows.Terms.Span[row.FirstTerm..row.TermEnd])
            {
                assembly.AddTerm(term.Slot, Matrix3d.Diagonal(term.Weight));
            }

            foreach (ref MapTerm term in Rows.Maps.Span[row.FirstMap..row.MapEnd])
            {
                assembly.AddTerm(term.Slot, term.Map);
            }

            assembly.AddSpring(tangent);
        }
    }

    private static bool IsLoaded(in Row row, in Spring spring) => Vector3d.Dot(spring.Multiplier, row.Normal) > 0;

    private static double LimitOf(in Row row, double pressing) => Math.Min(row.Friction * Math.Max(pressing, 0), row.ShearLimit > 0 ? row.ShearLimit : double.MaxValue);

    [MethodImpl(Inline)]
    private static (double Push, Vector3d Shear) Trial(in Row row, in Spring spring) =>
        (Vector3d.Dot(spring.Multiplier - spring.Stiffness * spring.Miss, row.Normal), (spring.Multiplier - ShearShare * spring.Stiffness * spring.Miss).Across(row.Normal));

    [MethodImpl(Inline)]
    private Vector3d ForceOf(in Row row, in Spring spring)
    {
        if (row.Kind is RowKind.Bond or RowKind.Across)
        {
            Vector3d force = spring.Multiplier - spring.Stiffness * spring.Miss;
            return row.Kind == RowKind.Bond ? force : force.Across(row.Normal);
        }

        (double push, Vector3d shear) = Trial(row, spring);
        double length = shear.Length;
        return (row.Kind == RowKind.Contact && !(Pulls && IsLoaded(row, spring)) ? Math.Max(push, 0) : push) * row.Normal + (length > spring.Limit ? spring.Limit / length : 1) * shear;
    }

    private Matrix3d TangentOf(in Row row, in Spring spring, bool captures)
    {
        Matrix3d along = Matrix3d.Outer(row.Normal, row.Normal), across = Matrix3d.Identity - along;
        if (row.Kind is RowKind.Bond or RowKind.Across)
        {
            return spring.Stiffness * (row.Kind == RowKind.Bond ? Matrix3d.Identity : across);
        }

        (double push, Vector3d shear) = Trial(row, spring);
        bool closed = row.Kind == RowKind.Along || (Pulls && IsLoaded(row, spring)) || push > (captures ? -spring.Stiffness * spring.Capture : 0);
        double length = shear.Length;
        if (!(spring.Limit > 0))
        {
            across = captures && closed && row.Friction > 0 ? across : default;
        }
        else if (length > spring.Limit)
        {
            // The slip's own direction keeps a secant stiffness until the multiplier agrees with it (Chan, Golub and Mulet, 1999) and
            // the slip is well under way, since the true tangent, which is zero, throws the row from one side of sticking to the other.
            Vector3d slip = shear / length;
            double agreement = Math.Clamp(Vector3d.Dot(slip, spring.Multiplier) / spring.Limit, 0, 0.99) * (1 - Math.Pow(spring.Limit / length, 8));
            across = spring.Limit / length * (across - agreement * Matrix3d.Outer(slip, slip));
        }

        return spring.Stiffness * ((closed ? along : default) + ShearShare * across);
    }

    [MethodImpl(Inline)]
    private int CarrierOf(int slot) => nodes.CarrierOf(slot < nodes.Count ? slot : slot - nodes.Count);

    [MethodImpl(Inline)]
    private void Spread(in Row row, Vector3d force, VectorField forces)
    {
        if (force.LengthSquared == 0)
        {
            return;
        }

        foreach (Term term in Rows.Terms.Span[row.FirstTerm..row.TermEnd])
        {
            forces.Quads[term.Slot] = Quad.Fma(term.Weight, (Quad)force, forces.Quads[term.Slot]);
        }

        foreach (ref MapTerm term in Rows.Maps.Span[row.FirstMap..row.MapEnd])
        {
            forces[term.Slot] += force * term.Map;
        }
    }

    /// <summary>Zero for a row none of whose nodes can move.</summary>
    [MethodImpl(Stage)]
    private double StiffnessOf(in Row row)
    {
        (double compliance, bool moves, bool touches) = (0, false, row.Kind == RowKind.Contact);
        foreach (Term term in Rows.Terms.Span[row.FirstTerm..row.TermEnd])
        {
            Add(term.Slot, term.Weight * term.Weight);
        }

        foreach (ref MapTerm term in Rows.Maps.Span[row.FirstMap..row.MapEnd])
        {
            Add(term.Slot, (term.Map * term.Map.Transposed).Trace / 3);
        }

        // A node with a trifling weight must not make the spring of a row on a rigid body boundless.
        double rigid = stiffness.Reference * (row.Size > 0 ? 1 : size * size);
        return moves ? (touches ? Firmness.OfContact : Firmness.OfOthers) / (compliance > 0 ? Math.Max(compliance, 0.01 / rigid) : 1 / rigid) : 0;

        void Add(int slot, double weight)
        {
            int carrier = CarrierOf(slot);
            moves |= equations.CountAt(carrier) > 0;
            if (equations.CountAt(carrier) > 0 && carrier < nodes.MeshCount && stiffness.IsHeldByElements(slot))
            {
                compliance += weight / (stiffness.OfSlot[slot] * (touches && nodes.HasRotations && stiffness.IsHeldByElements(nodes.RotationOf(carrier)) ? ShellShare : 1));
            }
        }
    }

    private struct Spring
    {
        /// <summary>The miss is the relative displacement less the target: the gap along the normal, and the slip across it.</summary>
        public Vector3d Multiplier, Miss, Origin;
        public double Stiffness, Limit, Share, Capture;
    }
}
