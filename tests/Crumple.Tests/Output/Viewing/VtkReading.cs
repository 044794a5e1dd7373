using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace Crumple.Tests.Output.Viewing;

/// <summary>What VTK's own readers make of a file. Tests that use it are skipped where Debian's python3-vtk9 is missing.</summary>
internal sealed class VtkReading(JsonElement root)
{
    private const string Python = "/usr/bin/python3";
    private const int NoVtk = 77;

    public double[] Times => [.. root.GetProperty("times").EnumerateArray().Select(time => time.GetDouble())];

    public string[] Names => [.. root.GetProperty("names").EnumerateArray().Select(name => name.GetString()!)];

    public int[] CellIds => [.. root.GetProperty("cells").EnumerateObject().Select(cell => int.Parse(cell.Name, null)).Order()];

    public static string Beside(string name, [CallerFilePath] string source = "") => Path.Combine(Path.GetDirectoryName(source)!, name);

    public static VtkReading Of(string path, int state)
    {
        Skip.IfNot(File.Exists(Python), "Needs python3-vtk9.");
        using Process process = Process.Start(new ProcessStartInfo(Python, [Beside("read_with_vtk.py"), path, state.ToString(provider: null)]) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Skip.If(process.ExitCode == NoVtk, "Needs python3-vtk9.");
        Assert.Equal(0, process.ExitCode);
        return new(JsonElement.Parse(output));
    }

    public double[] OfNode(string position, string array) => Values("nodes", position, array);

    public double[] OfCell(int id, string array) => Values("cells", id.ToString(provider: null), array);

    private double[] Values(string kind, string key, string array) =>
        [.. root.GetProperty(kind).GetProperty(key).GetProperty(array).EnumerateArray().Select(value => value.GetDouble())];
}
