using Crumple.Contact.Geometry;
using Crumple.Numerics;

namespace Crumple.Cli.Verification;

/// <summary>Measures a run of the two blocks from its histories. Gaps come from the nodes' positions, not from what contact says of itself.</summary>
internal sealed class TwoBlockRun(RunResults results)
{
    /// <summary>As numbered in verification/two-blocks/parts: the master surface is a grid of 4 by 3 nodes.</summary>
    private const int UpperPart = 2, FirstMasterNode = 25, RowLength = 4, FirstSlaveNode = 101;
    private static readonly int[][] MasterFaces =
    [
        .. from row in Enumerable.Range(0, 2)
           from column in Enumerable.Range(0, RowLength - 1)
           let first = FirstMasterNode + RowLength * row + column
           select new[] { first, first + RowLength, first + RowLength + 1, first + 1 },
    ];

    /// <summary>The most that the interface held the upper body back.</summary>
    public double PeakDrag => -Force("fx", 0.3, 0.45).Min();

    /// <summary>How much nearer than at the start each slave node is to the master surface, at every time.</summary>
    public IEnumerable<double> Sinking =>
        from frame in Frames from node in SlaveNodes select Height(Foot(node, Frames[0]).Point) - Height(Foot(node, frame).Point);

    /// <summary>The furthest that a slave node got from the master point that it started on.</summary>
    public double Drift => SlaveNodes.Max(node =>
    {
        (int[] face, FacePoint point) = Foot(node, Frames[0]);
        return Frames.Max(frame => Enumerable.Range(0, 4).Aggregate(frame[node], (offset, corner) => offset - point.Weights[corner] * frame[face[corner]]).Length);
    });

    private IEnumerable<int> SlaveNodes => Frames[0].Keys.Where(node => node >= FirstSlaveNode);

    /// <summary>Positions by node id, at each time.</summary>
    private Dictionary<int, Vector3d>[] Frames => field ??= ReadFrames(results.History("nodes"));

    /// <summary>A component of the interface's force on the upper body, at each time of a span.</summary>
    public IEnumerable<double> Force(string column, double start, double end) => Totals(results.History("contacts").Where("part", UpperPart), column, start, end);

    public double Drag(double start, double end) => -Force("fx", start, end).DefaultIfEmpty().Average();

    public double Support(string column, double start, double end) => Totals(results.History("reactions"), column, start, end).Average();

    private static IEnumerable<double> Totals(ResultHistory history, string column, double start, double end) =>
        history["time"].Zip(history[column]).Where(row => row.First >= start && row.First <= end).GroupBy(row => row.First, row => row.Second).Select(Enumerable.Sum);

    private static Dictionary<int, Vector3d>[] ReadFrames(ResultHistory nodes) =>
    [
        .. nodes["time"].Zip(nodes["id"], nodes["x"].Zip(nodes["y"], nodes["z"])).GroupBy(row => row.First)
            .Select(rows => rows.ToDictionary(row => (int)row.Second, row => new Vector3d(row.Third.First, row.Third.Second, row.Third.Third))),
    ];

    private static double Height(FacePoint point) => Vector3d.Dot(point.Offset, point.Normal);

    private static (int[] Face, FacePoint Point) Foot(int node, Dictionary<int, Vector3d> at) => MasterFaces.Select(face =>
    {
        FacePoint.OnQuadrilateral(at[node], at[face[0]], at[face[1]], at[face[2]], at[face[3]], out FacePoint point);
        return (face, point);
    }).MinBy(foot => foot.point.Offset.LengthSquared);
}
