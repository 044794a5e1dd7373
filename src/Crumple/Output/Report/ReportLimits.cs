namespace Crumple.Output.Report;

/// <summary>What keeps a report small enough to mail and quick to open.</summary>
internal sealed record ReportLimits
{
    /// <summary>For the mesh, states and histories together. As base 64, with the page itself, this stays under 25 MB.</summary>
    public int PackedBytes { get; init; } = 16_500_000;

    /// <summary>What the states may take of the browser's memory.</summary>
    public int UnpackedBytes { get; init; } = 80_000_000;

    public int Faces { get; init; } = 250_000;

    /// <summary>Up to this many solids keep their inner faces, so that a cut shows the values inside.</summary>
    public int SolidsWithInterior { get; init; } = 25_000;

    public int States { get; init; } = 201;

    public int HistoryRows { get; init; } = 5_001;

    /// <summary>For each history.</summary>
    public int HistoryValues { get; init; } = 200_000;
}
