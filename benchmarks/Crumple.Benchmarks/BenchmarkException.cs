namespace Crumple.Benchmarks;

/// <summary>Something that the user can put right, or a run that did not finish.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
