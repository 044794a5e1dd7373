using Crumple.Materials;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Elements;

/// <summary>What an element keeps that sums over parts and over the model need.</summary>
internal readonly record struct ElementTotals(double Mass, double AddedMass, double Internal, double Hourglass);

/// <summary>The elements of one part that share a kernel, seen without their lane type. They are numbered from 0 along a space-filling curve.</summary>
internal abstract class ElementGroup(Part part, int[] meshIndex)
{
    /// <summary>The work is handed out in runs of this many elements, a multiple of every lane count.</summary>
    public const int TileSize = 64;

    public Part Part { get; } = part;

    public ElementKind Kind => Part.Section.Kind;

    /// <summary>Each element's place in the mesh's array of its kind.</summary>
    public int[] MeshIndex { get; } = meshIndex;

    public int Count => MeshIndex.Length;

    public int TileCount => (Count + TileSize - 1) / TileSize;

    public abstract int CornerCount { get; }

    public abstract bool HasRotations { get; }

    public int FreedomCount => CornerCount * (HasRotations ? 6 : 3);

    /// <summary>Rotary inertia over mass, for each element.</summary>
    public abstract double GyrationOf(int element);

    /// <summary>How much of an element's mass a corner has.</summary>
    public abstract double ShareOf(int element, int corner);

    public abstract int NodeOf(int element, int corner);

    /// <summary>Sets the first history, and adds the elements' masses to their nodes.</summary>
    public abstract void Start();

    /// <summary>Lowers the step of the elements that have nodes to themselves, and of nearly incompressible ones.</summary>
    public abstract void MarkExposed(ReadOnlySpan<int> elementsAtNode);

    /// <summary>Comes before the tiles of every update, for elements that need something of their neighbours.</summary>
    public abstract void Prepare(Parallel.WorkerTeam team);

    /// <summary>Advances the elements of a tile and adds their forces. What needs the attention of one thread goes into the report.</summary>
    /// <param name="tile">Which run of elements.</param>
    /// <param name="increment">The step that led to the present positions.</param>
    /// <param name="trial">Leaves the history as it was.</param>
    /// <param name="forces">Null computes none.</param>
    /// <param name="report">This share's findings.</param>
    public abstract void Update(int tile, in Increment increment, bool trial, ForceAccumulator? forces, ElementReport report);

    /// <summary>The tangent of each element of a tile after a trial increment, made symmetric: by rows, corner after corner, forces before moments.</summary>
    public abstract void Stiffness(int tile, in Increment increment, Span<double> matrices);

    /// <summary>What thermal expansion has done on its elements, dead ones too.</summary>
    public abstract double HeatWork();

    public abstract ElementTotals TotalsOf(int element);

    /// <summary>Summed over the elements that are alive.</summary>
    public abstract ElementTotals Totals();

    /// <summary>The results of a run of elements, which starts at a multiple of <see cref="TileSize"/>.</summary>
    public abstract void Describe(int first, Span<ElementResult> results);

    public abstract ElementResult Describe(int element);

    public abstract void Delete(int element);

    /// <summary>Records that mass was added so that the element's step grows by a factor, and returns that mass.</summary>
    public abstract double ScaleMass(int element, double stepGrowth);

    /// <summary>From now on, keeps the element's nodal forces for <see cref="ForceOn"/>.</summary>
    public abstract void Tap(int element);

    /// <summary>The force and moment that a tapped element put on one of its nodes in this cycle.</summary>
    public abstract Spatial ForceOn(int element, int corner);

    /// <summary>Element by element, so that a checkpoint does not depend on the vector width.</summary>
    public abstract void Archive(StateArchive archive);
}
