using System.Globalization;

namespace Crumple.Cli.Verification;

/// <summary>Prints figures as a table that reads in a terminal and as Markdown. Its widths are fixed, so that rows can appear as they are found.</summary>
internal sealed class FigureTable(TextWriter output, int nameWidth)
{
    private readonly int[] widths = [nameWidth, 22, 8, 9, 9, 16, 4];

    public void WriteHeader()
    {
        WriteRow("Problem", "Quantity", "Expected", "Crumple", "Published", "Accepted", "");
        WriteRow([.. widths.Select(width => new string('-', width))]);
    }

    public void Write(string problem, IEnumerable<Figure> figures)
    {
        foreach ((int index, Figure figure) in figures.Index())
        {
            string accepted = figure.Low == 0 ? $"up to {Number(figure.High)}" : $"{Number(figure.Low)} to {Number(figure.High)}";
            WriteRow(index == 0 ? problem : "", figure.Quantity, Number(figure.Expected), Number(figure.Computed), Number(figure.Published), accepted, figure.Holds ? "ok" : "MISS");
        }
    }

    private static string Number(double? value) => value?.ToString(value is not 0 and > -0.01 and < 0.01 ? "0.0#e0" : "G4", CultureInfo.InvariantCulture) ?? "";

    private void WriteRow(params string[] cells) => output.WriteLine($"| {string.Join(" | ", cells.Select((cell, column) => cell.PadRight(widths[column])))} |");
}
