namespace Crumple.Output.Binout;

/// <summary>One array of a branch: its name, and its value from a history's row.</summary>
internal readonly record struct BinoutVariable(string Name, Func<double[], double> Value);

/// <summary>One directory of binout, such as <c>/nodout</c>: what it lists, and how it comes from the frames of a history.</summary>
/// <param name="Path">From the root.</param>
/// <param name="Frames">One state each.</param>
/// <param name="Ids">What each place of the arrays is about.</param>
/// <param name="PlaceOf">The place that a row is added to; negative to leave it out.</param>
/// <param name="Variables">The arrays of each state.</param>
internal sealed record BinoutBranch(string Path, IEnumerable<HistoryFrame> Frames, int[] Ids, Func<double[], int> PlaceOf, BinoutVariable[] Variables)
{
    public string[] IdNames { get; init; } = ["ids"];

    public (int Id, string Title)[] Legend { get; init; } = [];

    public Action<LsdaWriter>? WriteMoreMetadata { get; init; }

    /// <summary>Called in each state with the arrays of <see cref="Variables"/>.</summary>
    public Action<LsdaWriter, double[][]>? WriteMoreState { get; init; }

    public void Write(LsdaWriter writer, string title)
    {
        WriteMetadata(writer, title);
        double[][] arrays = Array.ConvertAll(Variables, _ => new double[Ids.Length]);
        int state = 0;
        foreach (HistoryFrame frame in Frames)
        {
            Gather(frame, arrays);
            writer.Enter(FormattableString.Invariant($"{Path}/d{++state:D6}"));
            writer.Write("time", frame.Time);
            WriteMoreState?.Invoke(writer, arrays);
            for (int variable = 0; variable < arrays.Length; variable++)
            {
                writer.Write(Variables[variable].Name, arrays[variable]);
            }
        }
    }

    private static string Fit(string text, int width) => text.PadRight(width)[..width];

    private void Gather(HistoryFrame frame, double[][] arrays)
    {
        Array.ForEach(arrays, Array.Clear);
        foreach (double[] row in frame.Rows)
        {
            int place = PlaceOf(row);
            for (int variable = 0; place >= 0 && variable < arrays.Length; variable++)
            {
                arrays[variable][place] += Variables[variable].Value(row);
            }
        }
    }

    private void WriteMetadata(LsdaWriter writer, string title)
    {
        const int titleWidth = 80;
        writer.Enter(Path + "/metadata");
        writer.WriteText("title", Fit(title, titleWidth));
        writer.WriteText("version", Fit("Crumple", 12));
        writer.WriteText("revision", Fit("1", 10));

        // A date would make a resumed run's file differ from an unbroken run's.
        writer.WriteText("date", Fit("", 10));
        Array.ForEach(IdNames, name => writer.WriteIntegers(name, Ids));
        if (Legend.Length > 0)
        {
            writer.WriteText("legend", string.Concat(Legend.Select(entry => Fit(entry.Title, titleWidth))));
            writer.WriteIntegers("legend_ids", Array.ConvertAll(Legend, entry => entry.Id));
        }

        WriteMoreMetadata?.Invoke(writer);
    }
}
