namespace Crumple.State;

/// <summary>Which components of a row's relative velocity are constrained.</summary>
internal enum RowKind : byte
{
    /// <summary>Along the normal it may not fall below the target; across it, Coulomb friction.</summary>
    Contact,

    /// <summary>Along the normal it equals the target; across it, Coulomb friction.</summary>
    Along,

    /// <summary>Across the normal it equals the target; along it, it is free.</summary>
    Across,

    /// <summary>It equals the target.</summary>
    Bond,
}

/// <summary>A constraint on a relative velocity of the next step, which is the sum of the row's terms.</summary>
internal struct Row
{
    public RowKind Kind;

    /// <summary>A unit vector; not used by a bond.</summary>
    public Vector3d Normal;
    public Vector3d Target;

    /// <summary>The friction force is at most Friction times the normal force, and at most ShearLimit where that is positive.</summary>
    public double Friction, ShearLimit;

    /// <summary>A length of the size of the elements, against which an unconverged row's miss is judged; 0 for rows of rotations.</summary>
    public double Size;

    /// <summary>In: a first guess, best last cycle's force. Out: the force, which acts on each term's slot through the term's weight or transposed map.</summary>
    public Vector3d Force;

    /// <summary>Filled in by <see cref="RowSet"/>.</summary>
    public int FirstTerm, TermEnd, FirstMap, MapEnd;
}

internal readonly record struct Term(int Slot, double Weight);

internal readonly record struct MapTerm(int Slot, Matrix3d Map);

/// <summary>
/// The rows of one cycle. Contact, ties, joints and walls all put theirs here, so that they are solved together, and with
/// supports and rigid bodies. Terms may name any slots, those of a rigid body's nodes too.
/// </summary>
internal sealed class RowSet
{
    public Buffer<Row> Rows { get; } = new();

    public Buffer<Term> Terms { get; } = new();

    public Buffer<MapTerm> Maps { get; } = new();

    public int Count => Rows.Count;

    public ref Row this[int index] => ref Rows[index];

    /// <summary>Starts a row, whose terms follow. Returns its index, by which its force is read after the solution.</summary>
    [MethodImpl(Inline)]
    public int Add(in Row row)
    {
        ref Row added = ref Rows.Append();
        added = row;
        added.FirstTerm = added.TermEnd = Terms.Count;
        added.FirstMap = added.MapEnd = Maps.Count;
        return Rows.Count - 1;
    }

    /// <summary>Adds weight times the slot's velocity to the last row.</summary>
    [MethodImpl(Inline)]
    public void AddTerm(int slot, double weight)
    {
        if (weight != 0)
        {
            Terms.Add(new(slot, weight));
            Rows[Rows.Count - 1].TermEnd++;
        }
    }

    /// <summary>Adds a matrix times the slot's velocity to the last row, as for a point at the end of a lever.</summary>
    [MethodImpl(Inline)]
    public void AddTerm(int slot, in Matrix3d map)
    {
        Maps.Add(new(slot, map));
        Rows[Rows.Count - 1].MapEnd++;
    }

    /// <summary>Adds a row of another set, with its terms.</summary>
    public void Copy(RowSet source, in Row row)
    {
        Add(row);
        foreach (Term term in source.Terms.Span[row.FirstTerm..row.TermEnd])
        {
            AddTerm(term.Slot, term.Weight);
        }

        foreach (ref MapTerm term in source.Maps.Span[row.FirstMap..row.MapEnd])
        {
            AddTerm(term.Slot, term.Map);
        }
    }

    /// <summary>A row's relative velocity under some velocities.</summary>
    [MethodImpl(Inline)]
    public Vector3d Relative(in Row row, VectorField velocities)
    {
        Quad sum = default;
        for (int i = row.FirstTerm; i < row.TermEnd; i++)
        {
            sum = Quad.Fma(Terms[i].Weight, velocities.Quads[Terms[i].Slot], sum);
        }

        var relative = (Vector3d)sum;
        for (int i = row.FirstMap; i < row.MapEnd; i++)
        {
            relative += Maps[i].Map * velocities[Maps[i].Slot];
        }

        return relative;
    }

    /// <summary>The power that a solved row's force puts into the model.</summary>
    [MethodImpl(Stage)]
    public Power PowerOf(int index, Nodes nodes)
    {
        ref Row row = ref Rows[index];
        return new(Vector3d.Dot(row.Force, Relative(row, nodes.Velocity)), Vector3d.Dot(row.Force, Relative(row, nodes.NextVelocity)));
    }

    public void Clear()
    {
        Rows.Clear();
        Terms.Clear();
        Maps.Clear();
    }
}
