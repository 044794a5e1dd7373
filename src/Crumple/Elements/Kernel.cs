using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements;

/// <summary>What the driver keeps for every element, ahead of the kernel's own history.</summary>
internal struct ElementState<T> where T : unmanaged, ILanes<T>
{
    /// <summary>A mask. Deleted elements, and the lanes that pad a last bundle, are computed but give nothing.</summary>
    public T Alive;
    public T Mass, InternalEnergy, HourglassEnergy;

    /// <summary>What the kernel's stable step is multiplied by, for added mass and for exposed elements.</summary>
    public T StepFactor;

    /// <summary>Mass added by scaling, over <see cref="Mass"/>.</summary>
    public T AddedShare;
}

/// <summary>As many elements as there are lanes, with their nodes' motion gathered, by corner.</summary>
internal ref struct Bundle<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Kept apart, because the runtime zeroes the whole of any local that holds a reference.</summary>
    private readonly ref Lanes lanes;

    /// <summary>The kernel adds this increment's internal and hourglass energy.</summary>
    public ref ElementState<T> State;

    /// <summary>The kernel's own, zero at the start. Checkpoints and trial steps copy it without knowing what it holds.</summary>
    public Span<T> History;
    public Increment Increment;

    public Bundle(ref Aligned<Lanes> room) => lanes = ref room.Value;

    /// <summary>At the end of the increment.</summary>
    public readonly ref Eight<Vec3<T>> Position { [MethodImpl(Inline)] get => ref lanes.Position; }

    /// <summary>Over the increment.</summary>
    public readonly ref Eight<Vec3<T>> Velocity { [MethodImpl(Inline)] get => ref lanes.Velocity; }
    public readonly ref Four<Vec3<T>> Spin { [MethodImpl(Inline)] get => ref lanes.Spin; }

    /// <summary>Out: what the element needs from its nodes; they feel the opposite.</summary>
    public readonly ref Eight<Vec3<T>> Force { [MethodImpl(Inline)] get => ref lanes.Force; }
    public readonly ref Four<Vec3<T>> Moment { [MethodImpl(Inline)] get => ref lanes.Moment; }

    /// <summary>Out: the stable step before any safety factor; zero, negative or not a number for an inverted element.</summary>
    public readonly ref T StableStep { [MethodImpl(Inline)] get => ref lanes.StableStep; }

    /// <summary>Out: the lanes to delete. It comes in clear.</summary>
    public readonly ref T Failed { [MethodImpl(Inline)] get => ref lanes.Failed; }

    public struct Lanes
    {
        public Eight<Vec3<T>> Position, Velocity, Force;
        public Four<Vec3<T>> Spin, Moment;
        public T StableStep, Failed;
    }
}

/// <summary>What the results show of one element. Stresses are Cauchy stresses in global axes.</summary>
internal struct ElementResult
{
    /// <summary>Averaged over the element.</summary>
    public Matrix3d Stress;
    public double PlasticStrain;

    /// <summary>A shell's points nearest to its lower face, mid-surface and upper face.</summary>
    public (Matrix3d Stress, double PlasticStrain) Lower, Middle, Upper;
    public double Thickness;

    /// <summary>A beam's resultants in its own axes: along it, then across.</summary>
    public Vector3d Force, Moment;
}

/// <summary>One element formulation for one part: forces from motion and history. It holds nothing that changes.</summary>
internal abstract class Kernel<T> where T : unmanaged, ILanes<T>
{
    /// <summary>For each corner, which of the element's listed nodes it is. At most eight, or four with rotations.</summary>
    public abstract int[] Corners { get; }

    public abstract bool HasRotations { get; }

    /// <summary>How many lane vectors of history it keeps.</summary>
    public abstract int HistorySize { get; }

    /// <summary>
    /// The usual step is that of an element inside a mesh. One that stands alone breathes in all directions at once,
    /// which is faster, and its step is multiplied by this; one that sticks out of the mesh gets a part of that.
    /// </summary>
    public virtual double ExposedStepFactor => 1;

    /// <summary>Whether it takes its nodes' spins as finite rotations itself, so that the driver must not correct them in a large increment.</summary>
    public virtual bool TurnsExactly => false;

    /// <summary>Where its history keeps the work of thermal expansion; negative if it has none.</summary>
    public virtual int HeatWorkPlace => -1;

    /// <summary>Set by a kernel that needs something of its neighbours before each update.</summary>
    public virtual INodalAverage<T>? Average => null;

    /// <summary>Sets the first history and the mass, to be shared among the corners, from the positions.</summary>
    /// <param name="bundle">Has the positions.</param>
    /// <param name="elements">The element in each lane.</param>
    /// <returns>The rotary inertia of the whole element, shared likewise.</returns>
    public abstract T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements);

    public abstract void Update(ref Bundle<T> bundle);

    /// <summary>Fills in one result for each lane, from the positions and the history.</summary>
    public abstract void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results);
}
