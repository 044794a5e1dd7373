namespace Crumple.Numerics;

/// <summary>Orders points so that neighbours in space are mostly neighbours in memory.</summary>
internal static class SpaceFillingCurve
{
    /// <summary>The indices of the points along a Morton curve; ties keep their order.</summary>
    public static int[] Order(ReadOnlySpan<Vector3d> points)
    {
        Vector3d low = new(double.MaxValue, double.MaxValue, double.MaxValue), high = -low;
        foreach (Vector3d point in points)
        {
            (low, high) = (Vector3d.Min(low, point), Vector3d.Max(high, point));
        }

        // The key holds the cell above the index, which makes the sort stable.
        int indexBits = 64 - System.Numerics.BitOperations.LeadingZeroCount((ulong)points.Length), cellBits = (64 - indexBits) / 3;
        Vector3d size = high - low;
        double scale = ((1L << cellBits) - 1) / Math.Max(1e-300, Math.Max(size.X, Math.Max(size.Y, size.Z)));
        var keys = new ulong[points.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            Vector3d cell = scale * (points[i] - low);
            keys[i] = ((Spread(cell.X) | (Spread(cell.Y) << 1) | (Spread(cell.Z) << 2)) << indexBits) | (uint)i;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => (int)(key & ((1UL << indexBits) - 1)));
    }

    private static ulong Spread(double coordinate)
    {
        ulong bits = (ulong)coordinate & 0x1FFFFF;
        bits = (bits | (bits << 32)) & 0x1F00000000FFFF;
        bits = (bits | (bits << 16)) & 0x1F0000FF0000FF;
        bits = (bits | (bits << 8)) & 0x100F00F00F00F00F;
        bits = (bits | (bits << 4)) & 0x10C30C30C30C30C3;
        return (bits | (bits << 2)) & 0x1249249249249249;
    }
}
