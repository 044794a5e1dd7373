using System.Globalization;
using Crumple.Modeling;

namespace Crumple.Cli.Verification;

/// <summary>McMichael's (2006) two-block problems, with the figures that the report gives for DYNA3D.</summary>
internal static class TwoBlocks
{
    private const string SolidOnSolid = "solid-solid", ShellOnSolid = "shell-solid", ShellOnShell = "shell-shell";
    private const double Pressing = 10, Pushing = 3.1, Static = 0.3, Kinetic = 0.25;
    private const Enforcement Penalty = Enforcement.Penalty, Lagrange = Enforcement.Lagrange;

    public static IEnumerable<Problem> All =>
    [
        SlidingOnly(SolidOnSolid, 13.10), SlidingOnly(ShellOnSolid, 13.07), SlidingOnly(ShellOnShell, 12.85),
        .. from load in (ValueTuple<string, int>[])[("compression", 1), ("tension", -1)]
           from pair in (string[])[SolidOnSolid, ShellOnSolid, ShellOnShell]
           select Tied("type2", pair, load.Item2 * Pushing, load.Item2 * Pressing, 1e-4) with { Name = $"type2-{load.Item1}-{pair}" },
        .. Friction("type3", Penalty, (SolidOnSolid, 2.95, 1e-3), (ShellOnSolid, 2.90, 1e-3), (ShellOnShell, 2.90, 7e-3)),
        .. Friction("type3", Lagrange, (SolidOnSolid, 2.6, 3e-4), (ShellOnSolid, 2.81, null), (ShellOnShell, 2.74, null)),
        .. NotInReport("type4"),
        .. Friction("type5", Penalty, (ShellOnSolid, 2.85, 1e-3), (ShellOnShell, 2.88, 8e-3)),
        .. Friction("type5", Lagrange, (ShellOnSolid, 2.88, 3.5e-4), (ShellOnShell, 2.72, 3.5e-4)),
        Tied("type6", ShellOnSolid, Pushing, -Pressing, 3.5e-4), Tied("type6", ShellOnShell, Pushing, -Pressing, 3.5e-4),
        Tied("type7", "edge-shell", 0, -Pressing, 4.5e-4),
        PulledOff("type8", ShellOnSolid, 8.73, 9.27, 8.94), PulledOff("type8", ShellOnShell, 8.73, 9.27, 9.08),
        PulledOff("type9-tension", SolidOnSolid, 6.9, 9.1, 8.43), PulledOff("type9-tension", "flush", 8.865, 9.135, null),
        Make("type9-shear", SolidOnSolid, run => [new("failure load", 3.5, run.PeakDrag, 3.2, 3.9) { Published = 3.36 }, Figure.Near("friction after failure", Kinetic * Pressing, run.Drag(0.42, 0.45), 0.03)]),
        .. Friction("type10-sliding-only", Penalty, (SolidOnSolid, 2.96, null), (ShellOnSolid, 2.90, null), (ShellOnShell, 2.88, 8e-3)),
        .. Friction("type10", Penalty, (SolidOnSolid, 2.96, null), (ShellOnSolid, 2.89, null), (ShellOnShell, 2.88, 8e-3)),
        .. Friction("type10", Lagrange, (SolidOnSolid, 2.89, 3e-4), (ShellOnSolid, 2.88, 3e-4), (ShellOnShell, 2.73, 3e-4)),
        .. NotInReport("type11"),
        .. Friction("type12", Penalty, (SolidOnSolid, 3.02, null), (ShellOnSolid, 2.89, null), (ShellOnShell, 2.81, 7e-3)),
        .. Friction("type12", Lagrange, (SolidOnSolid, 2.95, 2.5e-4), (ShellOnSolid, 2.89, 2.5e-4), (ShellOnShell, 2.80, 2.5e-4)),
        .. NotInReport("type13"),
        .. NotInReport("type14"),
    ];

    private static Problem Make(string deck, string pair, Func<TwoBlockRun, Figure[]> measure, params (string Name, double Value)[] settings) =>
        new($"{deck}-{pair}", $"two-blocks/{deck}.k", results => measure(new(results)))
        {
            Parameters = new([new("pair", pair), .. settings.Select(setting => KeyValuePair.Create(setting.Name, setting.Value.ToString(CultureInfo.InvariantCulture)))]),
        };

    /// <summary>The published support force is the load plus the most by which DYNA3D's master force exceeded its slave force.</summary>
    private static Problem SlidingOnly(string pair, double published) => Make("type1", pair, run =>
    [
        Figure.Near("support force y", Pressing, run.Support("fy", 0.2, 0.3), 0.01, published),
        Figure.AtMost("friction", Math.Abs(run.Drag(0.4, 0.5)), 0.03),
        Figure.AtMost("gap or penetration", run.Sinking.Max(Math.Abs), 2.5e-4),
    ]);

    private static Problem Tied(string deck, string pair, double pushing, double pressing, double publishedDrift) => Make(deck, pair, run =>
    [
        Figure.Near("support force y", pressing, run.Support("fy", 0.2, 0.3), 0.01),
        .. pushing == 0 ? [] : (Figure[])[Figure.Near("interface force x", pushing, run.Drag(0.42, 0.5), 0.03)],
        Figure.AtMost("relative displacement", run.Drift, 3e-4, publishedDrift),
    ], ("px", pushing), ("py", pressing));

    private static Problem PulledOff(string deck, string pair, double low, double high, double? published) => Make(deck, pair, run =>
    [
        new("load at first failure", 9, -run.Force("fy", 0, 0.095).Min(), low, high) { Published = published },
        Figure.AtMost("force after failure", run.Force("fy", 0.14, 0.16).Select(Math.Abs).DefaultIfEmpty().Max(), 1e-9),
    ]);

    private static IEnumerable<Problem> NotInReport(string deck) => [.. Friction(deck, Penalty, (SolidOnSolid, null, null)), .. Friction(deck, Lagrange, (SolidOnSolid, null, null))];

    /// <summary>The report lets friction decay more slowly under Lagrange enforcement.</summary>
    private static IEnumerable<Problem> Friction(string deck, Enforcement enforcement, params (string Pair, double? Peak, double? Penetration)[] published) =>
        from row in published
        let decay = enforcement == Lagrange ? 1.3 : 2
        let problem = Make(deck, row.Pair, run =>
        [
            Figure.Near("peak friction", Static * Pressing, run.PeakDrag, 0.03, row.Peak),
            Figure.Near("sliding friction", SlidingFriction(decay), run.Drag(0.48, 0.5), 0.02),
            Figure.AtMost("penetration", Math.Max(0, run.Sinking.Max()), enforcement == Lagrange ? 2.5e-4 : row.Pair == ShellOnShell ? 7e-3 : 5e-3, row.Penetration),
        ], ("decay", decay))
        select problem with { Name = $"{deck}-{enforcement.ToString().ToLowerInvariant()}-{row.Pair}", Enforcement = enforcement };

    /// <summary>At t = 0.49, on a rigid block under the same load, damping and law of friction.</summary>
    private static double SlidingFriction(double decay)
    {
        const double Mass = 0.01, Damping = 15, Step = 1e-5;
        (double speed, double friction) = (0, 0);
        for (double time = 0.3; time < 0.49; time += Step)
        {
            friction = Pressing * (Kinetic + (Static - Kinetic) * Math.Exp(-decay * speed));
            speed = Math.Max(0, speed + Step * ((Pushing * Math.Min(1, (time - 0.3) / 0.1) - friction) / Mass - Damping * speed));
        }

        return friction;
    }
}
