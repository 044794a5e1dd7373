using System.Text;

namespace Crumple.Output;

/// <summary>Pages and exports go where the user says, so each is signed near its start, and only signed files are replaced.</summary>
internal static class OwnFile
{
    /// <summary>A comment in both HTML and XML.</summary>
    public const string Signature = "<!--Written by Crumple-->";

    /// <exception cref="InputException">There is a file, and it is not signed.</exception>
    public static void RefuseForeign(string path)
    {
        if (File.Exists(path) && !IsSigned(path))
        {
            throw new InputException("foreign-file", $"'{path}' exists, and Crumple did not write it", "Move it away, or write to another place.");
        }
    }

    public static bool IsSigned(string path)
    {
        using FileStream file = File.OpenRead(path);
        byte[] start = new byte[128];
        return start.AsSpan(0, file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)).IndexOf(Encoding.ASCII.GetBytes(Signature)) >= 0;
    }
}
