namespace Crumple;

/// <summary>How a run goes about its work. None of it changes the results.</summary>
public sealed class RunOptions
{
    /// <summary>By default, the cores available. Runs that go side by side are quickest on one thread each.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number is not above zero.</exception>
    public int Threads
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>Replaces earlier results in the folder. Files that Crumple did not write are never touched.</summary>
    public bool Overwrite { get; init; }
}
