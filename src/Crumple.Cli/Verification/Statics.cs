namespace Crumple.Cli.Verification;

/// <summary>The five quasi-static contact tests of Mitchell and Heinstein, Hertz's line contact, and a thermal gap.</summary>
internal static class Statics
{
    /// <summary>As the decks in verification/statics have them. The first of two bodies is part 4, and the second part 7.</summary>
    private const double Modulus = 1e7, Slope = 20 * Math.PI / 180;
    private const int FirstPart = 4, SecondPart = 7;

    public static IEnumerable<Problem> All =>
    [
        new("static-slope-stick", "statics/slope.k", run => [Figure.AtMost("stress error over the stress", StressError(run, "syy", -1000) / 1000, 2e-3)]),
        new("static-slope-slip", "statics/slope.k", run => Slip(run, 0.15)) { Parameters = new() { ["mu"] = "0.15", ["guided"] = "0" } },
        new("static-slope-frictionless", "statics/slope.k", run => Slip(run, 0)) { Parameters = new() { ["mu"] = "0" } },
        new("static-crease", "statics/crease.k", Crease),
        new("static-capture", "statics/capture.k", Capture),
        new("static-bar", "statics/bar.k", Bar),
        new("static-patch", "statics/patch.k", Patch),
        new("static-hertz", "statics/hertz.k", Hertz),
        new("static-thermal-gap", "statics/thermal-gap.k", ThermalGap),
    ];

    private static double[] At(ResultHistory history, string column, double time) =>
        [.. history["time"].Zip(history[column]).Where(row => Math.Abs(row.First - time) < 1e-9).Select(row => row.Second)];

    private static double Force(RunResults run, int part, string column, double time) => At(run.History("contacts").Where("part", part), column, time).Sum();

    private static double StressError(RunResults run, string column, double exact) => At(run.History("elements"), column, 1).Max(stress => Math.Abs(stress - exact));

    private static Figure[] Slip(RunResults run, double friction) =>
        [Figure.Near("sideways over upward force", Math.Tan(Slope - Math.Atan(friction)), -Force(run, SecondPart, "fx", 1) / Force(run, SecondPart, "fy", 1), 0.005)];

    /// <summary>The history has the master's middle node and the slave's.</summary>
    private static Figure[] Crease(RunResults run)
    {
        ResultHistory nodes = run.History("nodes");
        double[] heights = At(nodes, "y", 1);
        return [Figure.AtMost("sideways movement over push", nodes["x"].Max(Math.Abs) / 0.2, 1e-4), Figure.AtMost("distance from the crease over push", Math.Abs(heights[0] - heights[1]) / 0.2, 0.01)];
    }

    private static Figure[] Capture(RunResults run) =>
    [
        Figure.Near("force", Modulus * 1e-3 / 2, Force(run, SecondPart, "fy", 1), 2e-3),
        Figure.AtMost("force while apart, over that", Enumerable.Range(8, 9).Max(step => Math.Abs(Force(run, SecondPart, "fy", step / 4.0))) / 5000, 1e-4),
        Figure.Near("second force over first", 1, Force(run, SecondPart, "fy", 5) / Force(run, SecondPart, "fy", 1), 1e-4),
    ];

    /// <summary>Unloading reverses the slip over half of the length, which gives back half of the end's movement.</summary>
    private static Figure[] Bar(RunResults run)
    {
        const double Friction = 0.5, Squeeze = 1e-5, Height = 0.1, Slipping = 2e4 * Height * Height / (2 * Friction * Squeeze * Modulus);
        static double Exact(double x) => Friction * Squeeze * Math.Pow(Math.Max(0, Slipping - x) / Height, 2);
        ResultHistory nodes = run.History("nodes");
        double error = At(nodes, "x", 0).Zip(At(nodes, "x", 2), (start, now) => Math.Abs(now - start - Exact(start))).Max();
        return [Figure.AtMost("displacement error over the end's", error / Exact(0), 0.01), Figure.Near("end displacement after unloading", Exact(0) / 2, At(nodes, "x", 3)[0], 0.02)];
    }

    private static Figure[] Patch(RunResults run)
    {
        const double Side = -100 * 0.3 / 0.7;
        (string Column, double Value)[] exact = [("sxx", Side), ("syy", -100), ("szz", Side), ("sxy", 0), ("syz", 0), ("szx", 0)];
        return [Figure.AtMost("stress error over pressure", exact.Max(stress => StressError(run, stress.Column, stress.Value)) / 100, 1e-3)];
    }

    private static Figure[] Hertz(RunResults run)
    {
        double load = 20 * Force(run, SecondPart, "fy", 1), peak = Math.Sqrt(load * Modulus / (1 - 0.3 * 0.3) / (100 * Math.PI)), halfWidth = 2 * load / (Math.PI * peak);
        (double[] sides, double[] stresses) = (At(run.History("nodes"), "x", 1), At(run.History("elements"), "syy", 1));
        double error = stresses.Select((stress, i) => (Stress: stress, X: 0.5 * (sides[i] + sides[i + 1]) / halfWidth)).Where(spot => spot.X < 0.8)
            .Max(spot => Math.Abs(-spot.Stress / peak - Math.Sqrt(1 - spot.X * spot.X)));
        return [Figure.Near("peak pressure", peak, -stresses[0], 0.01), Figure.AtMost("pressure error over peak", error, 0.02)];
    }

    private static Figure[] ThermalGap(RunResults run) =>
    [
        Figure.AtMost("force before the gap closes", Math.Abs(Force(run, FirstPart, "fx", 0.375)), 1e-9),
        Figure.Near("force", Modulus * 0.04 * (1.2e-5 * 200 - 0.002 / 2), -Force(run, FirstPart, "fx", 1), 0.01),
    ];
}
