namespace Crumple.Diagnostics;

/// <summary>A deck file, which can give back a line for a diagnostic to quote.</summary>
internal sealed class SourceFile(string path, Func<int, string?> readLine)
{
    /// <summary>The path as the user would type it.</summary>
    public string Path { get; } = path;

    /// <summary>The text of a line, counted from 1, or null if it can no longer be read.</summary>
    public string? ReadLine(int line) => readLine(line);
}

/// <summary>A span of one line. Lines and columns count from 1; the default value is nowhere.</summary>
internal readonly record struct SourceLocation(SourceFile? File, int Line, short Column = 1, short Width = 0)
{
    public override string ToString() => File is null ? "" : FormattableString.Invariant($"{File.Path}:{Line}:{Column}");
}
