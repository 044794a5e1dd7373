using System.Runtime.InteropServices;
using System.Text;

namespace Crumple.Output.Binout;

/// <summary>
/// Writes LSDA, the container that binout is: a stream of records that change directory or hold an array, and a chain of
/// symbol tables that say where each array is. Tables are written as they fill, so memory stays bounded.
/// </summary>
internal sealed class LsdaWriter : IDisposable
{
    private const int TableBytes = 1 << 22;

    /// <summary>A record opens with its length and its command.</summary>
    private const int RecordStart = sizeof(long) + 1;
    private readonly BinaryWriter file, table = new(new MemoryStream());

    /// <summary>Kept apart from its writer, which would flush it whenever asked for it.</summary>
    private readonly Stream stream;

    /// <summary>Where the offset of the next symbol table belongs.</summary>
    private long link;

    public LsdaWriter(Stream stream)
    {
        this.stream = stream;
        file = new(stream, Encoding.ASCII, leaveOpen: true);

        // The sizes of this header, a length, an offset, a command and a type; then little-endian, and IEEE reals.
        file.Write([8, 8, 8, 1, 1, 1, 0, 0]);
        WriteLink(Command.SymbolTableOffset);
    }

    private enum Command : byte
    {
        ChangeDirectory = 2,
        Data = 3,
        Variable = 4,
        BeginSymbolTable = 5,
        EndSymbolTable = 6,
        SymbolTableOffset = 7,
    }

    private enum DataType : byte
    {
        Byte = 1,
        Integer = 3,
        Double = 10,
    }

    /// <summary>Later arrays go into this directory, given from the root.</summary>
    public void Enter(string path)
    {
        if (table.BaseStream.Length > TableBytes)
        {
            Finish();
        }

        byte[] directory = Encoding.ASCII.GetBytes(path);
        foreach (BinaryWriter writer in (ReadOnlySpan<BinaryWriter>)[file, table])
        {
            Begin(writer, Command.ChangeDirectory, directory.Length);
            writer.Write(directory);
        }
    }

    public void Write(string name, params ReadOnlySpan<double> values) => Write(name, DataType.Double, values.Length, MemoryMarshal.AsBytes(values));

    public void WriteIntegers(string name, ReadOnlySpan<int> values) => Write(name, DataType.Integer, values.Length, MemoryMarshal.AsBytes(values));

    /// <summary>Readers take the bytes as signed, so anything but ASCII becomes a question mark.</summary>
    public void WriteText(string name, string text)
    {
        byte[] bytes = Encoding.ASCII.GetBytes(text);
        Write(name, DataType.Byte, bytes.Length, bytes);
    }

    /// <summary>Writes the symbol table of what has been written since the last one. Call it at the end.</summary>
    public void Finish()
    {
        Stream entries = table.BaseStream;
        long start = stream.Position;
        stream.Position = link;
        file.Write(start);
        stream.Position = start;
        Begin(file, Command.BeginSymbolTable, entries.Length + RecordStart + sizeof(long));
        entries.Position = 0;
        entries.CopyTo(stream);
        entries.SetLength(0);
        WriteLink(Command.EndSymbolTable);
    }

    public void Dispose()
    {
        file.Dispose();
        table.Dispose();
    }

    private static void Begin(BinaryWriter writer, Command command, long contentBytes)
    {
        writer.Write(RecordStart + contentBytes);
        writer.Write((byte)command);
    }

    private void WriteLink(Command command)
    {
        Begin(file, command, sizeof(long));
        link = stream.Position;
        file.Write(0L);
    }

    private void Write(string name, DataType type, long count, ReadOnlySpan<byte> values)
    {
        Begin(table, Command.Variable, name.Length + 1 + 2 * sizeof(long));
        table.Write(name.AsSpan());
        table.Write((byte)type);
        table.Write(stream.Position);
        table.Write(count);

        Begin(file, Command.Data, 2 + name.Length + values.Length);
        file.Write([(byte)type, (byte)name.Length]);
        file.Write(name.AsSpan());
        file.Write(values);
    }
}
