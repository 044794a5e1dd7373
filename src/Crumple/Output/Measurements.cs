using Crumple.Elements;
using Crumple.Solvers;
using Crumple.State;

namespace Crumple.Output;

/// <summary>The energies that nodes and elements hold; <paramref name="Total"/> adds those that were absorbed.</summary>
internal readonly record struct ModelEnergy(double Kinetic, double Internal, double Hourglass, double Total, Vector3d Momentum);

/// <summary>The mass includes <paramref name="AddedMass"/>.</summary>
internal readonly record struct PartEnergy(double Mass, double AddedMass, double Kinetic, double Internal, double Hourglass, Vector3d Velocity);

/// <summary>Sums over the model and its parts at the present time, in an order that depends on neither threads nor vector width.</summary>
internal sealed class Measurements
{
    private readonly SolverState state;
    private readonly ISolver solver;
    private readonly ElementGroup[][] groupsOfPart;
    private readonly PartMotion[] motions;
    private readonly ElementTotals[] totals;
    private (long Cycle, double Time) summedAt = (-1, 0);

    public Measurements(ISolver solver)
    {
        Structure structure = solver.Structure;
        (this.solver, state) = (solver, structure.State);
        ILookup<int, ElementGroup> groups = structure.Elements.Groups.ToLookup(group => group.Part.Id);
        groupsOfPart = [.. state.Model.Parts.Select(part => groups[part.Id].ToArray())];
        int[] scratch = new int[state.Nodes.Count];
        motions = [.. state.Model.Parts.Select((part, index) => new PartMotion(structure, part, groupsOfPart[index], scratch))];
        totals = new ElementTotals[motions.Length];
    }

    /// <summary>What <see cref="Whole"/> last found.</summary>
    public ModelEnergy Latest { get; private set; }

    public ModelEnergy Whole()
    {
        SumElements();
        EnergyLedger ledger = state.Energy;
        (double stored, double hourglass) = (ledger[Account.Internal], 0);
        foreach (ElementTotals part in totals)
        {
            (stored, hourglass) = (stored + part.Internal, hourglass + part.Hourglass);
        }

        (double kinetic, Vector3d momentum) = state.Motion();
        double absorbed = ledger[Account.Contact] + ledger[Account.Friction] + ledger[Account.Damping] + ledger[Account.Wall] + ledger[Account.Eroded];
        return Latest = new(kinetic, stored, hourglass, kinetic + stored + hourglass + absorbed, momentum);
    }

    /// <param name="index">The part's place in the model's list.</param>
    public PartEnergy OfPart(int index)
    {
        SumElements();
        ElementTotals own = totals[index];
        (double mass, double kinetic, Vector3d velocity) = motions[index].Measure(own);
        return new(mass, own.AddedMass, kinetic, own.Internal, own.Hourglass, velocity);
    }

    private void SumElements()
    {
        if (summedAt.Cycle == state.Clock.Cycle && summedAt.Time == state.Clock.Time)
        {
            return;
        }

        summedAt = (state.Clock.Cycle, state.Clock.Time);
        double work = 0;
        for (int part = 0; part < totals.Length; part++)
        {
            ElementTotals sum = default;
            foreach (ElementGroup group in groupsOfPart[part])
            {
                ElementTotals own = group.Totals();
                sum = new(sum.Mass + own.Mass, sum.AddedMass + own.AddedMass, sum.Internal + own.Internal, sum.Hourglass + own.Hourglass);
            }

            totals[part] = sum;
            work += sum.Internal + sum.Hourglass;
        }

        // Each part takes its share of the correction, so that the parts add up to the model.
        double ratio = solver.IsStatic ? 1 : state.ElementWorkRatio(work);
        foreach (ref ElementTotals part in totals.AsSpan())
        {
            part = part with { Internal = ratio * part.Internal, Hourglass = ratio * part.Hourglass };
        }
    }
}
