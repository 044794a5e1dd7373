namespace Crumple.State;

/// <summary>What a history's row is about: a wall, section or node by its id, or the force of a contact on a part from another.</summary>
internal readonly record struct RecordKey(int Id, int Part = 0, int Other = 0) : IComparable<RecordKey>
{
    public int CompareTo(RecordKey other) => (Id, Part, Other).CompareTo((other.Id, other.Part, other.Other));
}

/// <summary>The forces of one history.</summary>
internal sealed class ForceRecords
{
    private readonly Dictionary<RecordKey, ForceRecord> byKey = [];
    private readonly List<(RecordKey Key, ForceRecord Record)> sorted = [];
    private bool inOrder = true;

    /// <summary>In order of key.</summary>
    public IReadOnlyList<(RecordKey Key, ForceRecord Record)> All
    {
        get
        {
            if (!inOrder)
            {
                sorted.Sort((a, b) => a.Key.CompareTo(b.Key));
                inOrder = true;
            }

            return sorted;
        }
    }

    /// <summary>Made on first use.</summary>
    public ForceRecord this[RecordKey key]
    {
        get
        {
            if (!byKey.TryGetValue(key, out ForceRecord? record))
            {
                sorted.Add((key, byKey[key] = record = new()));
                inOrder = false;
            }

            return record;
        }
    }

    public void Archive(StateArchive archive)
    {
        int count = archive.Exchange(All.Count);
        for (int i = 0; i < count; i++)
        {
            this[archive.Exchange(archive.IsRestoring ? default : sorted[i].Key)].Archive(archive);
        }
    }
}
