using System.Runtime.InteropServices;
using System.Text.Json;

namespace Crumple.Output.Report;

/// <summary>Which curve a row belongs to: an id, or a pair of them.</summary>
internal readonly record struct CurveKey(int First, int Second = 0);

/// <summary>One history as the page plots it: the chosen columns of each key, at common times.</summary>
/// <param name="Name">The page's name for it.</param>
/// <param name="Frames">Reads the history, as far as a number of columns.</param>
/// <param name="KeyOf">Rows of one key and time are added; null leaves a row out.</param>
/// <param name="Columns">Their names, and their places in a row, in rising order.</param>
internal sealed record HistoryTable(string Name, Func<int, IEnumerable<HistoryFrame>> Frames, Func<double[], CurveKey?> KeyOf, (string Name, int Place)[] Columns)
{
    /// <summary>Rows are merged down to this many before any curve is dropped.</summary>
    private const int FewestRows = 1_001;

    /// <summary>Each value is the mean since the row before, so rows that are merged are averaged, and the impulse stands.</summary>
    public bool HoldsMeans { get; init; }

    /// <returns>The packed bytes that it took.</returns>
    public int Write(Utf8JsonWriter json, ReportLimits limits)
    {
        // The values follow the key, and are most of the cost of reading: this pass leaves them out.
        (int frames, Dictionary<CurveKey, double> found) = Survey(Columns[0].Place, []);
        if (found.Count == 0)
        {
            return 0;
        }

        int mostRows = Math.Min(limits.HistoryRows, Math.Max(FewestRows, limits.HistoryValues / Columns.Length / found.Count));
        int stride = Math.Max(1, (frames + mostRows - 3) / (mostRows - 1)), rows = 1 + (frames + stride - 2) / stride;
        int mostKeys = Math.Max(1, limits.HistoryValues / (rows * Columns.Length));
        CurveKey[] keys = found.Count <= mostKeys ? [.. found.Keys] : Largest(Survey(int.MaxValue, Columns).Peaks, mostKeys);
        using var block = new PackedBlock();
        block.Add(Fill(keys, frames, stride, rows));
        byte[] packed = block.ToArray();

        json.WriteStartObject(Name);
        json.WriteNumber("rows", rows);
        json.WriteNumber("foundRows", frames);
        json.WriteNumber("foundKeys", found.Count);
        json.WriteString("columns", string.Join(',', Array.ConvertAll(Columns, column => column.Name)));
        json.WriteNumbers("first", Array.ConvertAll(keys, key => (double)key.First));
        json.WriteNumbers("second", Array.ConvertAll(keys, key => (double)key.Second));
        json.WriteBase64String("packed", packed);
        json.WriteEndObject();
        return packed.Length;
    }

    private static CurveKey[] Largest(Dictionary<CurveKey, double> peaks, int most)
    {
        CurveKey[] keys = [.. peaks.Keys];
        Array.Sort(keys, (a, b) => (peaks[b], a.First, a.Second).CompareTo((peaks[a], b.First, b.Second)));
        return keys[..most];
    }

    private (int Frames, Dictionary<CurveKey, double> Peaks) Survey(int leadingColumns, (string Name, int Place)[] measured)
    {
        int frames = 0;
        Dictionary<CurveKey, double> peaks = [];
        foreach (HistoryFrame frame in Frames(leadingColumns))
        {
            frames++;
            foreach (double[] row in frame.Rows)
            {
                if (KeyOf(row) is { } key)
                {
                    ref double peak = ref CollectionsMarshal.GetValueRefOrAddDefault(peaks, key, out _);
                    foreach ((_, int place) in measured)
                    {
                        peak = Math.Max(peak, Math.Abs(row[place]));
                    }
                }
            }
        }

        return (frames, peaks);
    }

    /// <summary>The times, then each key's columns one after another.</summary>
    private float[] Fill(CurveKey[] keys, int frames, int stride, int rows)
    {
        float[] values = new float[rows * (1 + keys.Length * Columns.Length)];
        Dictionary<CurveKey, int> starts = [];
        Array.ForEach(keys, key => starts.Add(key, rows * (1 + starts.Count * Columns.Length)));
        double[] weights = new double[rows];
        int count = 0;
        double before = 0;
        foreach (HistoryFrame frame in Frames(Columns[^1].Place + 1).Take(frames))
        {
            int row = (count + stride - 1) / stride;
            double weight = HoldsMeans && count > 0 ? frame.Time - before : count % stride == 0 || count == frames - 1 ? 1 : 0;
            foreach (double[] source in weight > 0 ? frame.Rows : [])
            {
                if (KeyOf(source) is { } key && starts.TryGetValue(key, out int start))
                {
                    for (int column = 0; column < Columns.Length; column++)
                    {
                        values[start + column * rows + row] += (float)(weight * source[Columns[column].Place]);
                    }
                }
            }

            (values[row], weights[row], before) = ((float)frame.Time, weights[row] + weight, frame.Time);
            count++;
        }

        for (int place = rows; place < values.Length; place++)
        {
            values[place] = (float)(values[place] / weights[place % rows]);
        }

        return values;
    }
}
