namespace Crumple.Modeling;

/// <summary>A file that the model was read from, the main one first.</summary>
/// <param name="Path">The full path, or the name of a file held in memory.</param>
/// <param name="Hash">XXH128 of its bytes, in hexadecimal.</param>
internal sealed record DeckFile(string Path, string Hash) : Definition;
