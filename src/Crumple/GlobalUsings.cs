global using System.Runtime.CompilerServices;
global using Crumple.Diagnostics;
global using Crumple.Numerics;
global using static Crumple.Numerics.Compilation;

// Kernels keep kilobytes of lanes on the stack, and zeroing them would cost as much as the arithmetic.
[module: SkipLocalsInit]
