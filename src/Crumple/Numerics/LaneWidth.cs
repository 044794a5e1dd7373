using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Crumple.Numerics;

/// <summary>Something that is built once the lane type is known.</summary>
internal interface ILaneFactory<out TResult>
{
    TResult Create<T>() where T : unmanaged, ILanes<T>;
}

/// <summary>Chooses the lane type at run time.</summary>
internal static class LaneWidth
{
    /// <summary>The widest vectors that this processor has, in bits.</summary>
    public static int Widest => Avx512F.IsSupported ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    /// <summary>A width that the processor lacks is narrowed to one that it has; the results are the same.</summary>
    public static TResult Create<TResult>(int bits, ILaneFactory<TResult> factory) => Math.Min(bits, Widest) switch
    {
        512 => factory.Create<Lanes512>(),
        256 => factory.Create<Lanes256>(),
        _ => factory.Create<Lanes128>(),
    };
}
