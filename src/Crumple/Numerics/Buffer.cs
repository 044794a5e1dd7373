namespace Crumple.Numerics;

/// <summary>A list of structs that is edited in place and refilled every cycle. It allocates only when it outgrows itself.</summary>
internal sealed class Buffer<TItem> where TItem : struct
{
    private TItem[] items = new TItem[4];

    public int Count { get; private set; }

    public Span<TItem> Span { [MethodImpl(Inline)] get => items.AsSpan(0, Count); }

    public ref TItem this[int index] { [MethodImpl(Inline)] get => ref items[index]; }

    /// <summary>A new last item, which holds whatever was there before.</summary>
    [MethodImpl(Inline)]
    public ref TItem Append()
    {
        if (Count == items.Length)
        {
            Array.Resize(ref items, 2 * Count);
        }

        return ref items[Count++];
    }

    [MethodImpl(Inline)] public void Add(in TItem item) => Append() = item;

    public void Clear() => Count = 0;

    /// <summary>Items beyond the old count hold whatever was there before.</summary>
    [MethodImpl(Inline)]
    public void Resize(int count)
    {
        if (count > items.Length)
        {
            Array.Resize(ref items, Math.Max(count, 2 * items.Length));
        }

        Count = count;
    }
}
