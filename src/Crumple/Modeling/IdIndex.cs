namespace Crumple.Modeling;

/// <summary>Finds an id among rising ids that have gaps. Their range is cut into about as many equal buckets, and only one is searched.</summary>
internal sealed class IdIndex
{
    private readonly int[] ids, starts;
    private readonly int shift;

    public IdIndex(int[] ids)
    {
        this.ids = ids;
        int range = ids.Length > 0 ? ids[^1] - ids[0] : 0;
        while (range >> shift > ids.Length)
        {
            shift++;
        }

        starts = new int[(range >> shift) + 2];
        foreach (int id in ids)
        {
            starts[((id - ids[0]) >> shift) + 1]++;
        }

        for (int bucket = 1; bucket < starts.Length; bucket++)
        {
            starts[bucket] += starts[bucket - 1];
        }
    }

    /// <summary>Its place; negative if it is not there.</summary>
    public int Find(int id)
    {
        if (ids.Length == 0 || id < ids[0] || id > ids[^1])
        {
            return -1;
        }

        int bucket = (id - ids[0]) >> shift, first = starts[bucket], end = starts[bucket + 1];

        // Ids mostly come in runs without gaps, which makes a guess from the bucket's first right.
        long guess = first < end ? first + ((long)id - ids[first]) : -1;
        return guess >= first && guess < end && ids[guess] == id ? (int)guess : Array.BinarySearch(ids, first, end - first, id);
    }
}
