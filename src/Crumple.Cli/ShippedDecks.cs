using System.Reflection;
using System.Text;
using Crumple.Diagnostics;

namespace Crumple.Cli;

/// <summary>A folder of decks that is built into the tool.</summary>
internal sealed class ShippedDecks
{
    private static readonly Assembly Tool = typeof(ShippedDecks).Assembly;

    /// <summary>By path within the folder, with forward slashes whatever system built the tool.</summary>
    private readonly SortedDictionary<string, string> resources;

    private ShippedDecks(string folder) => resources = new(
        Tool.GetManifestResourceNames().Where(name => name.StartsWith(folder, StringComparison.Ordinal)).ToDictionary(name => name[folder.Length..].Replace('\\', '/')), StringComparer.Ordinal);

    public static ShippedDecks Examples { get; } = new("examples/");

    public static ShippedDecks Verification { get; } = new("verification/");

    public IEnumerable<string> Paths => resources.Keys;

    public string Text(string path)
    {
        using var reader = new StreamReader(Tool.GetManifestResourceStream(resources[path])!);
        return reader.ReadToEnd();
    }

    /// <summary>Writes some of the decks under a folder. If any of them is there already, nothing is written.</summary>
    public void Write(IEnumerable<string> paths, string folder)
    {
        (string Path, string Target)[] files = [.. paths.Select(path => (path, Path.Combine(folder, path)))];
        if (files.Select(file => file.Target).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException("file-exists", $"'{taken}' exists already", "Move it away, or name another folder.");
        }

        foreach ((string path, string target) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(target))!);
            using var file = new FileStream(target, FileMode.CreateNew);
            file.Write(Encoding.UTF8.GetBytes(Text(path)));
        }
    }
}
