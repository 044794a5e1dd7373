namespace Crumple.Running;

internal static class BinaryLists
{
    /// <summary>Reads a count and then as many items.</summary>
    public static List<TItem> ReadList<TItem>(this BinaryReader reader, Func<TItem> readItem)
    {
        List<TItem> items = [];
        for (int count = reader.ReadInt32(); items.Count < count;)
        {
            items.Add(readItem());
        }

        return items;
    }
}
