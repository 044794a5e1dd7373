namespace Crumple.Output;

/// <summary>Replaces a file whole or not at all.</summary>
internal static class AtomicFile
{
    public const string TemporarySuffix = ".tmp";

    /// <param name="path">The file to make or replace.</param>
    /// <param name="write">Writes the contents.</param>
    /// <param name="durable">Waits for the disk, so that the file also survives a loss of power.</param>
    public static void Write(string path, Action<Stream> write, bool durable = false)
    {
        string temporary = path + TemporarySuffix;
        var stream = new FileStream(temporary, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 1 << 16);
        try
        {
            using (stream)
            {
                write(stream);
                stream.Flush(durable);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
