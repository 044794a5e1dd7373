using System.Numerics;
using System.Runtime.Intrinsics;

namespace Crumple.Numerics;

/// <summary>A box along the axes in single precision, rounded outwards. <see cref="Empty"/> overlaps nothing.</summary>
internal readonly record struct Box(Vector3 Low, Vector3 High)
{
    public static Box Empty => new(new(float.MaxValue), new(float.MinValue));

    public bool IsEmpty => Low.X > High.X;

    [MethodImpl(Inline)]
    public static Box Around(Quad low, Quad high, double margin)
    {
        Quad pad = Quad.Fma(2e-7, Quad.Max(Quad.Abs(low), Quad.Abs(high)), Quad.All(margin * (1 + 2e-7)));
        Vector256<float> both = Vector256.Narrow((low - pad).Value, (high + pad).Value);
        return new(both.GetLower().AsVector3(), both.GetUpper().AsVector3());
    }
}

/// <summary>
/// Finds the boxes that overlap a box. Each node has eight children, tested at once. The tree is complete, so it needs no links,
/// and as boxes move it is refitted; building it again only makes it faster, and never changes what it finds.
/// </summary>
internal sealed class BoxTree
{
    private const int Fan = 8;
    private int[] order = [];
    private float[] keys = [];
    private Node[] nodes = [];

    /// <summary>Where each level starts in <see cref="nodes"/>, the leaves first.</summary>
    private int[] levels = [];

    /// <summary>Groups the boxes by where they are now, and fits the tree to them. Empty boxes are left out until the next build.</summary>
    public void Build(ReadOnlySpan<Box> boxes)
    {
        if (order.Length != boxes.Length || levels.Length == 0)
        {
            Allocate(boxes.Length);
        }

        int count = 0;
        Array.Fill(order, -1);
        for (int i = 0; i < boxes.Length; i++)
        {
            if (!boxes[i].IsEmpty)
            {
                order[count++] = i;
            }
        }

        Split(boxes, 0, count);
        Refit(boxes);
    }

    /// <summary>Borrows another tree's grouping, for other boxes of the same things.</summary>
    public void RefitLike(BoxTree other, ReadOnlySpan<Box> boxes)
    {
        (order, levels, nodes) = (other.order, other.levels, nodes.Length == other.nodes.Length ? nodes : new Node[other.nodes.Length]);
        Refit(boxes);
    }

    [MethodImpl(Stage)]
    public void Refit(ReadOnlySpan<Box> boxes)
    {
        for (int i = 0; i < levels[1] * Fan; i++)
        {
            nodes[i / Fan].Set(i % Fan, i < order.Length && order[i] >= 0 ? boxes[order[i]] : Box.Empty);
        }

        for (int level = 1; level + 1 < levels.Length; level++)
        {
            for (int i = 0; i < (levels[level + 1] - levels[level]) * Fan; i++)
            {
                nodes[levels[level] + i / Fan].Set(i % Fan, levels[level - 1] + i < levels[level] ? nodes[levels[level - 1] + i].Bounds() : Box.Empty);
            }
        }
    }

    /// <summary>Replaces the contents of <paramref name="found"/> by the indices of the boxes that overlap, in no set order.</summary>
    [MethodImpl(Stage)]
    public void Query(in Box box, Buffer<int> found)
    {
        found.Clear();
        Vector256<float> lowX = Vector256.Create(box.Low.X), lowY = Vector256.Create(box.Low.Y), lowZ = Vector256.Create(box.Low.Z);
        Vector256<float> highX = Vector256.Create(box.High.X), highY = Vector256.Create(box.High.Y), highZ = Vector256.Create(box.High.Z);
        Span<(int Level, int Index)> stack = stackalloc (int, int)[96];
        stack[0] = (levels.Length - 2, 0);
        for (int top = 1; top > 0;)
        {
            (int level, int index) = stack[--top];
            ref Node node = ref nodes[levels[level] + index];
            Vector256<float> overlap = Vector256.LessThanOrEqual(node.LowX, highX) & Vector256.LessThanOrEqual(lowX, node.HighX)
                & Vector256.LessThanOrEqual(node.LowY, highY) & Vector256.LessThanOrEqual(lowY, node.HighY)
                & Vector256.LessThanOrEqual(node.LowZ, highZ) & Vector256.LessThanOrEqual(lowZ, node.HighZ)
                & Vector256.LessThanOrEqual(node.LowX, node.HighX);
            for (uint bits = overlap.ExtractMostSignificantBits(); bits != 0; bits &= bits - 1)
            {
                int child = index * Fan + BitOperations.TrailingZeroCount(bits);
                if (level == 0)
                {
                    found.Add(order[child]);
                }
                else
                {
                    stack[top++] = (level - 1, child);
                }
            }
        }
    }

    private void Allocate(int count)
    {
        (order, keys) = (new int[count], new float[count]);
        List<int> starts = [0];
        do
        {
            count = Math.Max(1, (count + Fan - 1) / Fan);
            starts.Add(starts[^1] + count);
        }
        while (count > 1);
        (levels, nodes) = ([.. starts], new Node[starts[^1]]);
    }

    /// <summary>Cuts across the longest direction, at a power of two so that every node's boxes lie together.</summary>
    [MethodImpl(Stage)]
    private void Split(ReadOnlySpan<Box> boxes, int start, int count)
    {
        if (count <= Fan)
        {
            return;
        }

        Vector3 low = new(float.MaxValue), high = new(float.MinValue);
        foreach (int item in order.AsSpan(start, count))
        {
            Vector3 centre = boxes[item].Low + boxes[item].High;
            (low, high) = (Vector3.MinNative(low, centre), Vector3.MaxNative(high, centre));
        }

        Vector3 size = high - low, axis = size.X >= size.Y && size.X >= size.Z ? Vector3.UnitX : size.Y >= size.Z ? Vector3.UnitY : Vector3.UnitZ;
        for (int i = start; i < start + count; i++)
        {
            keys[i] = Vector3.Dot(axis, boxes[order[i]].Low + boxes[order[i]].High);
        }

        keys.AsSpan(start, count).Sort(order.AsSpan(start, count));
        int half = 1 << BitOperations.Log2((uint)count - 1);
        Split(boxes, start, half);
        Split(boxes, start + half, count - half);
    }

    private struct Node
    {
        public Vector256<float> LowX, LowY, LowZ, HighX, HighY, HighZ;

        [MethodImpl(Inline)]
        public void Set(int child, in Box box)
        {
            ref float first = ref Unsafe.Add(ref Unsafe.As<Vector256<float>, float>(ref LowX), child);
            (first, Unsafe.Add(ref first, Fan), Unsafe.Add(ref first, 2 * Fan)) = (box.Low.X, box.Low.Y, box.Low.Z);
            (Unsafe.Add(ref first, 3 * Fan), Unsafe.Add(ref first, 4 * Fan), Unsafe.Add(ref first, 5 * Fan)) = (box.High.X, box.High.Y, box.High.Z);
        }

        public readonly Box Bounds()
        {
            (Vector3 low, Vector3 high) = Box.Empty;
            for (int child = 0; child < Fan; child++)
            {
                low = Vector3.MinNative(low, new(LowX[child], LowY[child], LowZ[child]));
                high = Vector3.MaxNative(high, new(HighX[child], HighY[child], HighZ[child]));
            }

            return new(low, high);
        }
    }
}
