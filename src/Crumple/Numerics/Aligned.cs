using System.Diagnostics.CodeAnalysis;

namespace Crumple.Numerics;

/// <summary>
/// Room on the stack for a struct of lanes that starts on a cache line. The JIT aligns locals to 16 bytes only, so that most wide loads
/// would straddle two lines, and could not take their value from the store before. Never copy one: the struct would not move with it.
/// </summary>
internal unsafe struct Aligned<TStruct> where TStruct : struct
{
    private const int CacheLine = 64;
#pragma warning disable CS0649 // It is written through Value.
    private Room room;
#pragma warning restore CS0649

    [UnscopedRef]
    public ref TStruct Value
    {
        [MethodImpl(Inline)]
        get => ref Unsafe.AsRef<TStruct>((void*)(((nint)Unsafe.AsPointer(ref room) + CacheLine - 1) & -CacheLine));
    }

    [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential)]
    private struct Room
    {
        public TStruct Content;
        public Eight<long> Slack;
    }
}
