namespace Crumple.Numerics;

/// <summary>One padded vector for each node or slot, readable as a plain vector or as a whole record.</summary>
internal sealed class VectorField(int length)
{
    private readonly AlignedArray<Quad> records = new(length);

    public int Length => records.Length;

    public Span<Quad> Quads { [MethodImpl(Inline)] get => records.Span; }

    public ref Quad First { [MethodImpl(Inline)] get => ref records.First; }

    public ref Vector3d this[int index] { [MethodImpl(Inline)] get => ref Unsafe.As<Quad, Vector3d>(ref records[index]); }
}
