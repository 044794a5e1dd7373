using Crumple.Diagnostics;
using Crumple.Keywords;
using Crumple.Parallel;
using Crumple.Solvers;
using Crumple.Solvers.Explicit;

namespace Crumple.Tests.Constraints;

public class WrongFieldTests
{
    private const string Cards = """
        *RIGIDWALL_PLANAR_FINITE_MOVING
        1,2,0,9,0,9
        0,0,-0.001,0,0,1,0.2,0
        1,0,0,5,5
        3,1
        *RIGIDWALL_GEOMETRIC_CYLINDER_MOTION
        0,0,0,0,0
        -1,0,0,-1,0,1,1
        1,2,0
        1,0,1,0,0
        *LOAD_NODE_SET
        1,4,1,1,0,1001,1002,1004
        *LOAD_SEGMENT
        1,1,0,1001,1002,1005,1004
        *LOAD_BODY_GENERALIZED_SET_NODE
        1,0,1,0,0,0,0
        1,0,0,1,0,0,0,CORI
        *DAMPING_PART_MASS
        1,1,1,0
        *DAMPING_PART_STIFFNESS
        1,0.1
        *CONSTRAINED_SPOTWELD_FILTERED_FORCE
        1001,2001,5,5,2,2,1,1
        3,1
        *CONSTRAINED_GENERALIZED_WELD_SPOT
        1,0,2,0
        1,0,5,5,2,2
        *CONSTRAINED_NODE_SET
        1,7,1
        *CONSTRAINED_INTERPOLATION
        1,9,123456,0,1
        1,123456,1,1
        *CONSTRAINED_JOINT_SCREW_FAILURE
        3000,4000,3001,4001,0,0
        1
        0,1,0
        1,1,1,1,1,1
        *CONSTRAINED_JOINT_STIFFNESS_GENERALIZED
        1,3,4,0,0
        1,0,0,1,0,0
        1,1,0,0,0,0
        9,9
        *DATABASE_CROSS_SECTION_PLANE
        0,1001,0,0,1002,0,0,-1
        0,1,0,0,0,3,0
        *SENSOR_DEFINE_NODE_SET
        1,1,2,X,0,VEL,AVG
        *SENSOR_SWITCH
        1,SENSOR,1,GT,1e9,0,0,0
        *TERMINATION_SENSOR
        1
        *TERMINATION_BODY
        3,1,5,-5
        """;

    [Fact]
    public void NoWrongValueInAFieldEndsInAnExceptionOtherThanAFailedSolution()
    {
        string model = Model().Text;
        string[] lines = Cards.Split('\n');
        Assert.True(Solves(model + Cards));
        foreach ((int index, string line) in lines.Index().Where(entry => entry.Item[0] != '*'))
        {
            string[] fields = line.Split(',');
            for (int field = 0; field < fields.Length; field++)
            {
                foreach (string wrong in (string[])["0", "-1", "3", "9", "1001", "2e9"])
                {
                    lines[index] = string.Join(',', [.. fields[..field], wrong, .. fields[(field + 1)..]]);
                    Exception? thrown = Record.Exception(() => Solves(model + string.Join('\n', lines)));
                    Assert.True(thrown is null or SolutionFailedException, $"{lines[index]} on line {index + 1}: {thrown}");
                }
            }

            lines[index] = line;
        }
    }

    [Fact]
    public void CyclesAllocateOnlyToGrowAList()
    {
        using WorkerTeam team = new(1);
        ExplicitSolver solver = Start(Model().Text + Cards.Replace(",5,5,2,2", ",1e9,1e9,2,2", StringComparison.Ordinal).Replace("1,1,1,1,1,1", "0", StringComparison.Ordinal), team)!;
        long[] bytes = new long[60];
        for (int cycle = 0; cycle < bytes.Length; cycle++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            solver.Step(1);
            bytes[cycle] = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // A list may still outgrow itself as more nodes touch the walls.
        Assert.InRange(bytes.Count(count => count > 0), 0, 2);
    }

    /// <summary>Set 3 is empty, and node 9 has no mass.</summary>
    private static Rig Model() => new Rig().Plate(1, 2).Plate(2, 1, 1, new(0, 0, 1)).Node(9, 1, 1, 1).Body(3, 1, new(1, 1, 1)).Extra(3001, 1, 0, 0).Body(4, 1, new(1, 1, 1)).Extra(4001, 1, 0, 0)
        .Card("SET_NODE_LIST", $"1", $"1002,1003,2004").Card("SET_NODE_LIST", $"2", $"1006").Card("SET_NODE_LIST", $"3").Card("SET_NODE_LIST", $"9", $"9,3001")
        .Card("DEFINE_CURVE", $"1", $"0,1", $"9,2").Card("CONTROL_TERMINATION", $"1");

    private static ExplicitSolver? Start(string deck, WorkerTeam team)
    {
        DiagnosticList diagnostics = new();
        Structure? structure = DeckReader.ReadText(deck, diagnostics) is { } model ? new(model, team, 256, diagnostics) : null;
        ExplicitSolver? solver = diagnostics.HasErrors ? null : new(structure!, 1);
        solver?.Start();
        return solver;
    }

    private static bool Solves(string deck)
    {
        using WorkerTeam team = new(1);
        ExplicitSolver? solver = Start(deck, team);
        solver?.Step(1);
        return solver is not null;
    }
}
