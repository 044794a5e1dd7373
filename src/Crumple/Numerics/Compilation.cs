namespace Crumple.Numerics;

/// <summary>Short names for the two ways in which hot code is compiled.</summary>
internal static class Compilation
{
    /// <summary>For small operations, which cost nothing only when inlined.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// For a stage of a kernel: optimised from its first call, and kept apart from its caller,
    /// because the JIT stops inlining in very large methods.
    /// </summary>
    public const MethodImplOptions Stage = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
