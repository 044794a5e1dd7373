using System.Runtime.InteropServices;

namespace Crumple.State;

/// <summary>Saves or restores solver state through one method for both, so that the two cannot drift apart.</summary>
internal sealed class StateArchive(Stream stream, bool restoring)
{
    public bool IsRestoring => restoring;

    public void Values<TItem>(Span<TItem> items) where TItem : unmanaged
    {
        if (restoring)
        {
            stream.ReadExactly(MemoryMarshal.AsBytes(items));
        }
        else
        {
            stream.Write(MemoryMarshal.AsBytes(items));
        }
    }

    public void Value<TItem>(ref TItem item) where TItem : unmanaged => Values(new Span<TItem>(ref item));

    /// <summary>For a property or a count: saves the value and returns it, or returns the saved one.</summary>
    public TItem Exchange<TItem>(TItem item) where TItem : unmanaged
    {
        Value(ref item);
        return item;
    }

    public void List<TItem>(Buffer<TItem> items) where TItem : unmanaged
    {
        items.Resize(Exchange(items.Count));
        Values(items.Span);
    }
}
