namespace Crumple.Output;

/// <summary>contacts.csv has no rows while nothing touches. Plots and impulses need those times too, so they are put back as empty frames.</summary>
internal static class ContactFrames
{
    public static IEnumerable<HistoryFrame> Read(string folder, StoredSummary summary, int leadingColumns = int.MaxValue)
    {
        (List<double> due, double lateness) = DueTimes(folder, summary);
        int next = 0;
        foreach (HistoryFrame frame in new HistoryReader(folder, "contacts").Frames(leadingColumns))
        {
            for (; next < due.Count && due[next] <= frame.Time; next++)
            {
                if (due[next] < frame.Time - lateness)
                {
                    yield return new(due[next], []);
                }
            }

            yield return frame;
        }

        for (; next < due.Count; next++)
        {
            yield return new(due[next], []);
        }
    }

    /// <summary>When rows were due, and how long after that they may have been written.</summary>
    private static (List<double> Times, double Lateness) DueTimes(string folder, StoredSummary summary)
    {
        List<double> times = [];
        double step = 0, interval = summary["intervals"]["contacts"].Number;
        foreach (HistoryFrame frame in new HistoryReader(folder, "energy").Frames(2))
        {
            times.Add(frame.Time);
            step = Math.Max(step, frame.Rows[0][^1]);
        }

        if (times.Count == 0 || interval <= 0 || interval == summary["intervals"]["energy"].Number)
        {
            return (times, 0);
        }

        // Quasi-static steps land on the output times; an explicit row comes up to a cycle late, and at most once a cycle.
        const double rounding = 1e-9;
        double end = times[^1], lateness = summary["solver"].Text == "static" ? 0 : step, spacing = Math.Max(interval, lateness);
        times.Clear();
        for (long count = 0; count * spacing < end * (1 - rounding); count++)
        {
            times.Add(count * spacing * (1 - rounding / 1e3));
        }

        times.Add(end);
        return (times, lateness + rounding * end);
    }
}
