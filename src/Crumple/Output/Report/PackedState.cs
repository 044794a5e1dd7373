using System.Text.Json;
using Crumple.Output.Plot;

namespace Crumple.Output.Report;

/// <summary>
/// One state of a <see cref="DrawnSurface"/>. Displacements take 16 bits across their range. Colour values take 8 bits,
/// as the square root of their share of the state's peak, so that low values stay fine beside a high peak.
/// </summary>
internal sealed class PackedState
{
    private const int DisplacementSteps = ushort.MaxValue, ColourSteps = byte.MaxValue;
    private readonly float[] low = new float[3], high = new float[3], peaks = new float[3];
    private readonly float time;
    private readonly byte[] packed;

    public PackedState(DrawnSurface surface, PlotState state, int index)
    {
        Index = index;
        time = (float)state.Time;
        using var block = new PackedBlock();
        AddDisplacements(block, surface, state);
        (float[] strain, float[] stress) = ElementValues(state);
        int[] elements = Array.ConvertAll(surface.Faces, face => face.Element);
        peaks[0] = AddColours(block, strain, elements);
        peaks[1] = AddColours(block, stress, elements);
        peaks[2] = AddColours(block, state.ContactPressure, surface.Nodes);
        packed = block.ToArray();
    }

    /// <summary>Its place in the d3plot.</summary>
    public int Index { get; }

    public int Bytes => packed.Length;

    public static long UnpackedBytes(DrawnSurface surface) => 7L * surface.Nodes.Length + 2L * surface.Faces.Length;

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("index", Index);
        json.WriteFinite("time", time);
        json.WriteNumbers("low", low[0], low[1], low[2]);
        json.WriteNumbers("high", high[0], high[1], high[2]);
        json.WriteNumbers("peaks", peaks[0], peaks[1], peaks[2]);
        json.WriteBase64String("packed", packed);
        json.WriteEndObject();
    }

    private static (float[] Strain, float[] Stress) ElementValues(PlotState state)
    {
        float[] strain = new float[state.Deleted.Length], stress = new float[state.Deleted.Length];
        for (int element = 0, solids = state.Solids.Length; element < solids + state.Shells.Length; element++)
        {
            if (!state.Deleted[element])
            {
                strain[element] = element < solids ? state.Solids[element].PlasticStrain : state.Shells[element - solids].PlasticStrain();
                stress[element] = element < solids ? state.Solids[element].VonMises() : state.Shells[element - solids].VonMises();
            }
        }

        return (strain, stress);
    }

    /// <returns>The peak over the whole model, drawn or not.</returns>
    private static float AddColours(PackedBlock block, float[] values, int[] drawn)
    {
        float peak = 0;
        foreach (float value in values)
        {
            peak = value > peak && float.IsFinite(value) ? value : peak;
        }

        int[] codes = new int[drawn.Length];
        for (int place = 0; peak > 0 && place < codes.Length; place++)
        {
            codes[place] = Code(MathF.Sqrt(values[drawn[place]] / peak), ColourSteps);
        }

        block.Add(codes, width: 1);
        return peak;
    }

    /// <summary>What is not a number becomes 0.</summary>
    private static int Code(float share, int steps) => share > 0 ? (int)(Math.Min(share, 1) * steps + 0.5f) : 0;

    private void AddDisplacements(PackedBlock block, DrawnSurface surface, PlotState state)
    {
        // Nodes that eroded elements have let go may fly far, and would take the precision from the rest.
        bool[] held = new bool[state.Positions.Length];
        foreach (DrawnFace face in surface.Faces)
        {
            if (surface.DeletedAt[face.Element] > Index)
            {
                held[face.A] = held[face.B] = held[face.C] = held[face.D] = true;
            }
        }

        float[] moves = new float[surface.Nodes.Length];
        int[] codes = new int[moves.Length];
        for (int axis = 0; axis < 3; axis++)
        {
            for (int place = 0; place < moves.Length; place++)
            {
                int node = surface.Nodes[place];
                float move = moves[place] = state.Positions[node][axis] - surface.Mesh.Coordinates[node][axis];
                if (held[node] && float.IsFinite(move))
                {
                    (low[axis], high[axis]) = (Math.Min(low[axis], move), Math.Max(high[axis], move));
                }
            }

            for (int place = 0; place < moves.Length; place++)
            {
                codes[place] = Code((moves[place] - low[axis]) / (high[axis] - low[axis]), DisplacementSteps);
            }

            block.Add(codes, width: 2);
        }
    }
}
