using System.Globalization;
using Crumple.Numerics;
using Crumple.Tests.Constraints;

namespace Crumple.Tests.Statics;

/// <summary>Makes quasi-static decks of a <see cref="Rig"/>, and reads their results.</summary>
internal static class StaticDecks
{
    public static Rig Static(this Rig rig, double step) => rig.Card("CONTROL_IMPLICIT_GENERAL", $"1,{step}");

    public static Rig Hold(this Rig rig, string freedoms, params int[] ids) =>
        rig.Card("BOUNDARY_SPC_SET", $"{rig.Set(ids)},0,{string.Join(',', "xyzuvw".Select(freedom => freedoms.Contains(freedom) ? 1 : 0))}");

    /// <summary>The freedom counts from 1; the points are times and displacements in turn.</summary>
    public static Rig Move(this Rig rig, int[] ids, int freedom, params double[] points) => rig.Card("BOUNDARY_PRESCRIBED_MOTION_SET", $"{rig.Set(ids)},{freedom},2,{rig.Curve(points)}");

    public static Rig Pull(this Rig rig, int[] ids, int freedom, int curve) => rig.Card("LOAD_NODE_SET", $"{rig.Set(ids)},{freedom},{curve}");

    public static Rig Touch(this Rig rig, int part, int other, double friction = 0) => rig.Card("CONTACT_AUTOMATIC_SURFACE_TO_SURFACE", $"{part},{other},3,3", $"{friction},{friction}");

    /// <summary>The four nodes of a bar's section.</summary>
    public static int[] Section(int part, int index) => [.. Enumerable.Range(1000 * part + 1 + 4 * index, 4)];

    /// <summary>With every history at one interval, and all nodes in theirs.</summary>
    public static string Deck(this Rig rig, double endTime, double interval) => "*KEYWORD\n" + rig.Text + Ending(endTime, interval, rig.Where(_ => true));

    public static string Ending(double endTime, double interval, IEnumerable<int> nodeIds) =>
        string.Concat("GLSTAT NODOUT SPCFORC RCFORC RWFORC SECFORC".Split(' ').Select(name => string.Create(CultureInfo.InvariantCulture, $"*DATABASE_{name}\n{interval},\n")))
        + string.Create(CultureInfo.InvariantCulture, $"*CONTROL_TERMINATION\n{endTime},\n*DATABASE_HISTORY_NODE\n{string.Concat(nodeIds.Select(id => $"{id},\n"))}");

    public static TestRun Solve(this Rig rig, double endTime, double interval, double energyError = 2e-3)
    {
        var run = TestRun.Solve(rig.Deck(endTime, interval));
        Assert.InRange(run.Results.EnergyError, 0, energyError);
        return run;
    }

    /// <summary>The sum of a column over the rows at a time.</summary>
    public static double At(this ResultHistory history, string column, double time) =>
        history["time"].Zip(history[column]).Where(row => Math.Abs(row.First - time) < 1e-9).Sum(row => row.Second);

    public static Vector3d PositionOf(this TestRun run, int nodeId) =>
        run.History("nodes").Where("id", nodeId) is var node ? new(node["x"][^1], node["y"][^1], node["z"][^1]) : default;

    public static void Near(double expected, double actual, double share) => Assert.InRange(actual, expected - share * Math.Abs(expected), expected + share * Math.Abs(expected));
}
