using System.Text;
using Crumple.Output.Binout;
using Crumple.Output.Histories;
using Crumple.Output.Plot;
using Crumple.Output.Report;

namespace Crumple.Output;

/// <summary>A results folder that this process alone may write. It tells Crumple's files from others of the same name, and never touches those.</summary>
internal sealed class ResultsFolder : IDisposable
{
    public const string LogName = "run.log", SummaryName = "summary.json", CheckpointName = "checkpoint";

    /// <summary>The first word of the log and of a checkpoint.</summary>
    public const string Signature = "Crumple ";
    private const string LockName = ".crumple.lock";

    /// <summary>Written when a run ends, from the other files.</summary>
    private static readonly string[] Conclusions = [SummaryName, ReportWriter.FileName, BinoutWriter.FileName];
    private readonly FileStream claim;

    /// <summary>Makes the folder if need be. The system drops the lock with the process, however that ends.</summary>
    /// <exception cref="IOException">Another run is writing the folder, or the system refuses.</exception>
    public ResultsFolder(string path)
    {
        Path = path;
        Directory.CreateDirectory(path);
        try
        {
            claim = new(PathOf(LockName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        }
        catch (IOException exception) when (File.Exists(PathOf(LockName)))
        {
            throw new IOException($"another run is writing '{path}'", exception);
        }
    }

    public string Path { get; }

    /// <summary>Refuses a folder in which a new run would replace something that it may not.</summary>
    public static void CheckFree(string path, bool force)
    {
        if (File.Exists(path))
        {
            throw new InputException("output-is-a-file", $"'{path}' is a file, not a folder", "Name a folder for the results.");
        }

        // An empty file holds nothing to lose: a killed run leaves one, and so does a shell that sends its output to run.log.
        string[] present = Array.FindAll(Present(path), name => new FileInfo(System.IO.Path.Combine(path, name)) is not { Exists: true, Length: 0 });
        bool signed = present.Any(name => name is LogName or CheckpointName or SummaryName && LooksOurs(path, name));

        // A damaged checkpoint is still ours, if the files around it are.
        if (present.FirstOrDefault(name => !signed || !(name == CheckpointName || LooksOurs(path, name))) is { } foreign)
        {
            throw new InputException("foreign-file", $"'{System.IO.Path.Combine(path, foreign)}' has the name of a result, but Crumple did not write it",
                "Move it away, or write the results to another folder. Not even --force replaces it.");
        }

        if (signed && !force)
        {
            throw new InputException("results-exist", $"'{path}' holds earlier results", "Replace them with --force, go on from them with 'crumple resume', or name another folder with -o.");
        }
    }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Deletes earlier results, but for the checkpoint, which is replaced whole. The states go from the last, to leave no gap.</summary>
    public void Clear() => Delete(Present(Path).Where(name => name != CheckpointName && LooksOurs(Path, name)).Reverse());

    /// <summary>Deletes what would describe a run that has since gone on.</summary>
    public void ClearConclusions() => Delete(Conclusions);

    public void Dispose() => claim.Dispose();

    private void Delete(IEnumerable<string> names)
    {
        foreach (string name in names.Concat(Conclusions.Select(name => name + AtomicFile.TemporarySuffix)))
        {
            File.Delete(PathOf(name));
        }
    }

    private static string[] Present(string path)
    {
        bool Exists(string name) => System.IO.Path.Exists(System.IO.Path.Combine(path, name));
        IEnumerable<string> states = Enumerable.Range(1, int.MaxValue - 1).Select(number => D3plotLayout.PathOf("", number)).TakeWhile(Exists);
        string[] names = [CheckpointName, LogName, .. Conclusions, .. HistoryFormat.All.Select(format => format.FileName), D3plotLayout.RootName];
        return [.. names.Where(Exists), .. states];
    }

    /// <summary>By its first bytes, where those tell. A killed run may have left fewer of them, or none.</summary>
    private static bool LooksOurs(string path, string name)
    {
        string full = System.IO.Path.Combine(path, name);
        string? start = name is LogName or CheckpointName ? Signature
            : name == SummaryName ? "{\n  \"format\": 1,\n  \"program\": \"" + Signature
            : HistoryFormat.All.FirstOrDefault(format => format.FileName == name)?.Header;
        if (start is null || !File.Exists(full))
        {
            return File.Exists(full) && (name != ReportWriter.FileName || OwnFile.IsSigned(full));
        }

        using var file = new FileStream(full, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        byte[] expected = Encoding.UTF8.GetBytes(start), found = new byte[expected.Length];
        return expected.AsSpan().StartsWith(found.AsSpan(0, file.ReadAtLeast(found, found.Length, throwOnEndOfStream: false)));
    }
}
