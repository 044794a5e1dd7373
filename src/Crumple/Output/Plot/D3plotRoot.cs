using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace Crumple.Output.Plot;

/// <summary>The first file of a d3plot family: control words, mesh, the user's ids, and titles.</summary>
internal static class D3plotRoot
{
    private const int ControlWords = 64, NumberingWords = 16, ShortTitleBytes = 40, TitleBytes = 72;
    private const int PartTitlesSection = 90001, TitleSection = 90000;

    /// <summary>Places among the control words. The comments give the names in LS-DYNA's database manual.</summary>
    private enum Control
    {
        FileType = 11,
        Release = 13,
        Version = 14,
        Dimensions = 15, // NDIM; 4 is three dimensions with unpacked connectivity
        Nodes = 16, // NUMNP
        Code = 17, // ICODE
        Globals = 18, // NGLBV
        HasTemperature = 19, // IT
        HasPositions = 20, // IU
        HasVelocities = 21, // IV
        Solids = 23, // NEL8
        SolidParts = 24, // NUMMAT8
        SolidWords = 27, // NV3D
        Beams = 28, // NEL2
        BeamParts = 29, // NUMMAT2
        BeamWords = 30, // NV1D
        Shells = 31, // NEL4
        ShellParts = 32, // NUMMAT4
        ShellWords = 33, // NV2D
        Layers = 36, // MAXINT; less 10000 and negative when elements have deletion flags
        Numbering = 39, // NARBS
        HasStress = 43, // IOSHL; 1000 for yes and 999 for no
        HasPlasticStrain = 44,
        HasResultants = 45,
        HasThickness = 46,
        Parts = 51, // NMMAT
    }

    /// <summary>Our name and the version of our layout, where LS-DYNA puts its release.</summary>
    private static int Release => MemoryMarshal.Read<int>("CR01"u8);

    public static void Write(Stream stream, PlotMesh mesh)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        Span<byte> control = MemoryMarshal.AsBytes(ControlOf(mesh).AsSpan());
        PutText(mesh.Title, control[..ShortTitleBytes]);
        writer.Write(control);
        Put<PlotVector>(writer, mesh.Coordinates);
        WriteConnectivity(writer, mesh.Solids, 0);
        WriteConnectivity(writer, mesh.Beams, 2);
        WriteConnectivity(writer, mesh.Shells, 0);
        WriteNumbering(writer, mesh);
        WriteTitles(writer, mesh);
        D3plotLayout.EndFile(stream);
    }

    /// <exception cref="InvalidDataException">Crumple did not write the file, or it is damaged.</exception>
    public static PlotMesh Read(Stream stream)
    {
        int[] control = Take<int>(stream, ControlWords);
        if (control[(int)Control.Release] != Release)
        {
            throw new InvalidDataException("the d3plot file was not written by this version of Crumple");
        }

        int nodes = control[(int)Control.Nodes], parts = control[(int)Control.Parts];
        PlotVector[] coordinates = Take<PlotVector>(stream, nodes);
        PlotElements solids = ReadConnectivity(stream, control[(int)Control.Solids], 8, 0, nodes, parts);
        PlotElements beams = ReadConnectivity(stream, control[(int)Control.Beams], 3, 2, nodes, parts);
        PlotElements shells = ReadConnectivity(stream, control[(int)Control.Shells], 4, 0, nodes, parts);
        Take<int>(stream, NumberingWords);
        int[] nodeIds = Take<int>(stream, nodes);
        foreach (PlotElements elements in new[] { solids, beams, shells })
        {
            Take<int>(stream, elements.Count).CopyTo(elements.Ids, 0);
        }

        int[] partIds = Take<int>(stream, parts);
        Take<int>(stream, 2 * parts + 3);
        string[] titles = [.. partIds.Select(_ => ReadTitle(stream))];
        return new() { Title = ReadTitle(stream), NodeIds = nodeIds, Coordinates = coordinates, Solids = solids, Beams = beams, Shells = shells, PartIds = partIds, PartTitles = titles };
    }

    private static int[] ControlOf(PlotMesh mesh)
    {
        int parts = mesh.PartIds.Length, solidParts = mesh.Solids.Parts.Distinct().Count(), beamParts = mesh.Beams.Parts.Distinct().Count();
        (Control Place, int Value)[] values =
        [
            (Control.FileType, 1), (Control.Release, Release), (Control.Version, BitConverter.SingleToInt32Bits(960)), (Control.Dimensions, 4), (Control.Code, 6),
            (Control.Nodes, mesh.NodeIds.Length), (Control.Globals, D3plotLayout.GlobalWordsFor(parts)),
            (Control.HasTemperature, 1), (Control.HasPositions, 1), (Control.HasVelocities, 1),
            (Control.Solids, mesh.Solids.Count), (Control.SolidParts, solidParts), (Control.SolidWords, D3plotLayout.SolidWords),
            (Control.Beams, mesh.Beams.Count), (Control.BeamParts, beamParts), (Control.BeamWords, D3plotLayout.BeamWords),

            // Readers add the three counts of parts, so parts without elements go with the shells'.
            (Control.Shells, mesh.Shells.Count), (Control.ShellParts, parts - solidParts - beamParts), (Control.ShellWords, D3plotLayout.ShellWords),
            (Control.Layers, -10003), (Control.HasStress, 1000), (Control.HasPlasticStrain, 1000), (Control.HasResultants, 999), (Control.HasThickness, 1000),
            (Control.Numbering, NumberingWords + mesh.NodeIds.Length + mesh.ElementCount + 3 * parts), (Control.Parts, parts),
        ];
        int[] words = new int[ControlWords];
        foreach ((Control place, int value) in values)
        {
            words[(int)place] = value;
        }

        return words;
    }

    private static void WriteConnectivity(BinaryWriter writer, PlotElements elements, int spareWords)
    {
        int stride = elements.Corners + spareWords + 1;
        int[] words = new int[elements.Count * stride];
        for (int element = 0; element < elements.Count; element++)
        {
            for (int corner = 0; corner < elements.Corners; corner++)
            {
                words[element * stride + corner] = elements.NodesOf(element)[corner] + 1;
            }

            words[(element + 1) * stride - 1] = elements.Parts[element] + 1;
        }

        Put<int>(writer, words);
    }

    private static PlotElements ReadConnectivity(Stream stream, int count, int corners, int spareWords, int nodes, int parts)
    {
        int stride = corners + spareWords + 1;
        int[] words = Take<int>(stream, (long)count * stride);
        var elements = new PlotElements(corners, new int[count], new int[count * corners], new int[count]);
        for (int element = 0; element < count; element++)
        {
            for (int corner = 0; corner < corners; corner++)
            {
                elements.Nodes[element * corners + corner] = words[element * stride + corner] - 1;
            }

            elements.Parts[element] = words[(element + 1) * stride - 1] - 1;
        }

        bool damaged = count > 0 && (elements.Nodes.ContainsAnyExceptInRange(0, nodes - 1) || elements.Parts.ContainsAnyExceptInRange(0, parts - 1));
        return damaged ? throw new InvalidDataException("the d3plot file is damaged") : elements;
    }

    private static void WriteNumbering(BinaryWriter writer, PlotMesh mesh)
    {
        // The section opens with where each list would start in one long array; a negative first word says that parts have ids too.
        int nodes = mesh.NodeIds.Length, parts = mesh.PartIds.Length;
        int solids = 1 + nodes, beams = solids + mesh.Solids.Count, shells = beams + mesh.Beams.Count, end = shells + mesh.Shells.Count;
        Put(writer, [-1, solids, beams, shells, end, nodes, mesh.Solids.Count, mesh.Beams.Count, mesh.Shells.Count, 0, end, end + parts, end + 2 * parts, parts, 0, parts]);
        foreach (int[] ids in new[] { mesh.NodeIds, mesh.Solids.Ids, mesh.Beams.Ids, mesh.Shells.Ids, mesh.PartIds, mesh.PartIds, [.. Enumerable.Range(1, parts)] })
        {
            Put<int>(writer, ids);
        }
    }

    private static void WriteTitles(BinaryWriter writer, PlotMesh mesh)
    {
        writer.Write(D3plotLayout.EndMarker);
        Put(writer, [PartTitlesSection, mesh.PartIds.Length]);
        foreach ((int id, string title) in mesh.PartIds.Zip(mesh.PartTitles).Append((TitleSection, mesh.Title)))
        {
            byte[] field = new byte[TitleBytes];
            PutText(title, field);
            writer.Write(id);
            writer.Write(field);
        }
    }

    private static string ReadTitle(Stream stream) =>
        Encoding.UTF8.GetString(Take<byte>(stream, D3plotLayout.Word + TitleBytes).AsSpan(D3plotLayout.Word)).TrimEnd(' ');

    /// <summary>Pads with spaces, and never cuts a character in two.</summary>
    private static void PutText(string text, Span<byte> field)
    {
        Utf8.FromUtf16(text, field, out _, out int written);
        field[written..].Fill((byte)' ');
    }

    private static void Put<T>(BinaryWriter writer, ReadOnlySpan<T> values) where T : unmanaged => writer.Write(MemoryMarshal.AsBytes(values));

    private static T[] Take<T>(Stream stream, long count) where T : unmanaged
    {
        if (count < 0 || count * Unsafe.SizeOf<T>() > stream.Length - stream.Position)
        {
            throw new InvalidDataException("the d3plot file is cut short");
        }

        var values = new T[count];
        stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
