using System.Buffers.Text;
using System.Text;
using Crumple.Modeling;

namespace Crumple.Output;

/// <summary>The rows of a history that share one time.</summary>
internal sealed record HistoryFrame(double Time, List<double[]> Rows);

/// <summary>
/// Streams a CSV history, one time after another. A missing file has no rows, and a last line that a run did not finish is left out.
/// The words of a <c>type</c> column read as the numbers of <see cref="ElementKind"/>.
/// </summary>
internal sealed class HistoryReader
{
    private const int BufferBytes = 1 << 16;
    private readonly string path;
    private readonly string[] columns = [];

    public HistoryReader(string folder, string name)
    {
        path = Path.Combine(folder, name + ".csv");
        if (File.Exists(path))
        {
            using var reader = new StreamReader(Open(), Encoding.UTF8);
            columns = reader.ReadLine()?.Split(',') ?? [];
        }
    }

    public bool Has(string column) => Array.IndexOf(columns, column) >= 0;

    public bool IsEmpty => !Frames(1).Any();

    /// <exception cref="InvalidDataException">The file has no such column.</exception>
    public int this[string column] => Has(column) ? Array.IndexOf(columns, column) : throw new InvalidDataException($"{Path.GetFileName(path)} has no column '{column}'");

    /// <param name="leadingColumns">Reads only this many columns, for a quick pass.</param>
    public IEnumerable<HistoryFrame> Frames(int leadingColumns = int.MaxValue)
    {
        HistoryFrame? frame = null;
        foreach (double[] row in columns.Length == 0 ? [] : Rows(Math.Min(leadingColumns, columns.Length)))
        {
            if (frame is not null && frame.Time != row[0])
            {
                yield return frame;
                frame = null;
            }

            (frame ??= new(row[0], [])).Rows.Add(row);
        }

        if (frame is not null)
        {
            yield return frame;
        }
    }

    private FileStream Open() => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);

    private IEnumerable<double[]> Rows(int count)
    {
        using FileStream file = Open();
        byte[] buffer = new byte[BufferBytes];
        for (int kept = 0, line = 1, read; (read = file.Read(buffer, kept, buffer.Length - kept)) > 0;)
        {
            int start = 0, end = kept + read;
            for (int length; (length = buffer.AsSpan(start..end).IndexOf((byte)'\n')) >= 0; start += length + 1, line++)
            {
                if (line > 1 && length > 1)
                {
                    yield return Parse(buffer.AsSpan(start, length), count) ?? throw new InvalidDataException(FormattableString.Invariant($"{Path.GetFileName(path)} is damaged at line {line}"));
                }
            }

            buffer.AsSpan(start..end).CopyTo(buffer);
            kept = end - start;
        }
    }

    [MethodImpl(Stage)]
    private static double[]? Parse(ReadOnlySpan<byte> line, int count)
    {
        double[] row = new double[count];
        for (int column = 0; column < count; column++)
        {
            int comma = line.IndexOf((byte)',');
            ReadOnlySpan<byte> field = comma < 0 ? line.TrimEnd((byte)'\r') : line[..comma];
            if (!Utf8Parser.TryParse(field, out row[column], out int length) || length < field.Length)
            {
                if (!Enum.TryParse(Encoding.UTF8.GetString(field), ignoreCase: true, out ElementKind kind))
                {
                    return null;
                }

                row[column] = (int)kind;
            }

            line = comma < 0 ? [] : line[(comma + 1)..];
        }

        return row;
    }
}
