using System.Diagnostics;
using Crumple.Running;

namespace Crumple.Cli;

/// <summary>A bar that is drawn over itself on a terminal, below whatever else is said; elsewhere a plain line now and then.</summary>
internal sealed class ProgressDisplay(TextWriter writer, int columns) : IDisposable
{
    private const int BarWidth = 12;
    private const double QuietSeconds = 60, ShareBetweenLines = 0.1;
    private readonly Stopwatch sinceLine = Stopwatch.StartNew();
    private double lastFraction;
    private int drawn;

    public void Report(Headway value)
    {
        if (columns > 0)
        {
            Draw(value);
        }
        else if (value.Fraction >= lastFraction + ShareBetweenLines || sinceLine.Elapsed.TotalSeconds >= QuietSeconds)
        {
            writer.Write($"{value}\n");
            lastFraction = value.Fraction;
            sinceLine.Restart();
        }
    }

    public void Say(string lines)
    {
        Erase();
        writer.Write(lines);
    }

    public void Dispose() => Erase();

    private void Draw(Headway progress)
    {
        string line = $"[{new string('#', (int)(BarWidth * progress.Fraction)).PadRight(BarWidth, '.')}]";
        foreach (string word in progress.Words().TakeWhile(word => line.Length + word.Length + 2 < columns))
        {
            line += "  " + word;
        }

        writer.Write("\r" + line.PadRight(drawn));
        drawn = line.Length;
    }

    private void Erase()
    {
        if (drawn > 0)
        {
            writer.Write($"\r{new string(' ', drawn)}\r");
            drawn = 0;
        }
    }
}
