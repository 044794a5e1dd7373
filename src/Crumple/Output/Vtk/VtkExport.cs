using System.Globalization;
using System.Xml;
using Crumple.Output.Plot;

namespace Crumple.Output.Vtk;

/// <summary>Turns a folder's d3plot into a series of VTK unstructured grids, and the index that ParaView opens.</summary>
internal static class VtkExport
{
    public const string IndexName = "results.pvd";

    /// <returns>How many states were written.</returns>
    /// <exception cref="InvalidDataException">The d3plot is not Crumple's, or is damaged.</exception>
    public static int Write(string folder, string destination)
    {
        var reader = new D3plotReader(folder);
        foreach (string name in Enumerable.Range(0, reader.Times.Count).Select(NameOf).Prepend(IndexName))
        {
            OwnFile.RefuseForeign(Path.Combine(destination, name));
        }

        Directory.CreateDirectory(destination);
        for (int index = 0; index < reader.Times.Count; index++)
        {
            var grid = new VtkGrid(reader.Mesh, reader.Read(index));
            AtomicFile.Write(Path.Combine(destination, NameOf(index)), grid.Write);
        }

        AtomicFile.Write(Path.Combine(destination, IndexName), stream => WriteIndex(stream, reader.Times));

        // ParaView also groups numbered files by itself, and would mix in those of a longer export before this one.
        for (int stale = reader.Times.Count; Path.Combine(destination, NameOf(stale)) is var path && File.Exists(path) && OwnFile.IsSigned(path); stale++)
        {
            File.Delete(path);
        }

        return reader.Times.Count;
    }

    private static string NameOf(int index) => FormattableString.Invariant($"results_{index:D4}.vtu");

    private static void WriteIndex(Stream stream, IReadOnlyList<float> times)
    {
        using var xml = XmlWriter.Create(stream, new() { Indent = true, NewLineChars = "\n", Encoding = new System.Text.UTF8Encoding(false) });
        xml.WriteStartDocument();
        xml.WriteRaw(OwnFile.Signature);
        xml.WriteStartElement("VTKFile");
        xml.WriteAttributeString("type", "Collection");
        xml.WriteAttributeString("version", "1.0");
        xml.WriteStartElement("Collection");
        for (int index = 0; index < times.Count; index++)
        {
            xml.WriteStartElement("DataSet");
            xml.WriteAttributeString("timestep", times[index].ToString(CultureInfo.InvariantCulture));
            xml.WriteAttributeString("file", NameOf(index));
            xml.WriteEndElement();
        }

        xml.WriteEndDocument();
    }
}
