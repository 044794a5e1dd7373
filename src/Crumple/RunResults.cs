using Crumple.Output;
using Crumple.Output.Histories;
using Crumple.Running;

namespace Crumple;

/// <summary>A results folder, in the deck's own units.</summary>
public sealed class RunResults
{
    private readonly StoredSummary summary;

    private RunResults(string folder, StoredSummary summary, RunStatus status) => (Folder, this.summary, Status) = (folder, summary, status);

    /// <summary>Its full path.</summary>
    public string Folder { get; }

    /// <summary>How the run ended.</summary>
    public RunStatus Status { get; }

    /// <summary>The time that the run reached.</summary>
    public double Time => summary["time"].Number;

    /// <summary>The cycles of an explicit run, or the steps of a quasi-static one.</summary>
    public long Cycles => (long)summary["cycles"].Number;

    /// <summary>The model's mass, without walls and mass scaling.</summary>
    public double Mass => summary["mass"].Number;

    /// <summary>The worst imbalance of energy over the most energy in play.</summary>
    public double EnergyError => summary["energy_error"].Number;

    /// <summary>How many edges passed through faces that contact should have kept them from.</summary>
    public int Crossings => (int)summary["crossings"].Number;

    /// <summary>A hash of the final positions and velocities, which is equal for runs with the same bits.</summary>
    public string StateHash => summary["state_hash"].Text ?? "";

    /// <summary>The warnings of the deck and the run, and the error that ended it, if one did.</summary>
    public IReadOnlyList<DeckMessage> Messages => DeckMessage.From(summary["diagnostics"].Items.Select(Summary.ReadDiagnostic));

    /// <summary>Opens the folder of a run that has ended.</summary>
    /// <param name="folder">From <see cref="Simulation.Run"/> or <c>crumple run</c>.</param>
    /// <exception cref="InvalidDataException">It has no summary.json that this release can read.</exception>
    public static RunResults Open(string folder)
    {
        StoredSummary summary = StoredSummary.Read(folder);
        return summary["format"].Number == Summary.Format && Enum.TryParse(summary["status"].Text, ignoreCase: true, out RunStatus status)
            ? new(Path.GetFullPath(folder), summary, status)
            : throw new InvalidDataException($"'{folder}' has no summary.json that this release of Crumple can read.");
    }

    /// <summary>Reads a history. One that the deck did not ask for has its columns but no rows.</summary>
    /// <param name="name"><c>energy</c>, <c>parts</c>, <c>contacts</c>, <c>walls</c>, <c>reactions</c>, <c>nodes</c>, <c>elements</c> or <c>sections</c>.</param>
    /// <exception cref="ArgumentException">There is no history of that name.</exception>
    /// <exception cref="InvalidDataException">Its file is damaged.</exception>
    public ResultHistory History(string name)
    {
        HistoryFormat format = HistoryFormat.All.FirstOrDefault(format => format.Name == name)
            ?? throw new ArgumentException($"There is no history '{name}'. There are: {string.Join(", ", HistoryFormat.All.Select(format => format.Name))}.", nameof(name));
        var reader = new HistoryReader(Folder, name);
        return new([.. format.Header.Split(',').Where(column => reader.Has(column) || !reader.Has("time"))], [.. reader.Frames().SelectMany(frame => frame.Rows)]);
    }
}
