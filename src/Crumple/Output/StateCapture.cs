using Crumple.Contact;
using Crumple.Elements;
using Crumple.Modeling;
using Crumple.Output.Plot;
using Crumple.Solvers;
using Crumple.State;

namespace Crumple.Output;

/// <summary>Copies the present state into the form in which d3plot keeps it.</summary>
internal sealed class StateCapture(Structure structure, Measurements measurements)
{
    private readonly SolverState state = structure.State;
    private readonly double[] pressure = new double[structure.State.Nodes.Count];
    private readonly ElementResult[][] scratch = [.. Enumerable.Range(0, structure.State.Team.Count).Select(_ => new ElementResult[ElementGroup.TileSize])];

    public void Fill(PlotState plot)
    {
        ModelEnergy whole = measurements.Whole();
        (plot.Time, plot.KineticEnergy, plot.InternalEnergy, plot.TotalEnergy) = (state.Clock.Time, whole.Kinetic, whole.Internal, whole.Total);
        plot.Velocity = structure.Mass > 0 ? whole.Momentum / structure.Mass : default;
        for (int index = 0; index < plot.Parts.Length; index++)
        {
            PartEnergy part = measurements.OfPart(index);
            plot.Parts[index] = new(part.Internal, part.Kinetic, part.Velocity, part.Mass, part.Hourglass);
        }

        ContactAudit.Pressure(structure.Features, pressure);
        FillNodes(plot);
        state.Team.Run(share => Array.ForEach(structure.Elements.Groups, group => FillElements(plot, group, share)), state.Model.Mesh.ElementCount > 1000);
    }

    [MethodImpl(Stage)]
    private void FillNodes(PlotState plot)
    {
        double share = state.Clock.ShareBefore;
        for (int place = 0; place < plot.Positions.Length; place++)
        {
            int node = state.Nodes.IndexOfMeshNode(place);
            plot.Positions[place] = state.Nodes.Position[node];
            plot.Velocities[place] = (Vector3d)state.Nodes.VelocityNow(node, share);
            plot.ContactPressure[place] = (float)pressure[node];
        }
    }

    [MethodImpl(Stage)]
    private void FillElements(PlotState plot, ElementGroup group, int share)
    {
        ElementResult[] results = scratch[share];
        (int firstTile, int endTile) = state.Team.Range(share, group.TileCount);
        Span<bool> deleted = plot.DeletedOf(group.Kind);
        int firstBeam = group.Kind == ElementKind.Discrete ? state.Model.Mesh.Beams.Length : 0;
        for (int element = firstTile * results.Length; element < Math.Min(group.Count, endTile * results.Length); element++)
        {
            if (element % results.Length == 0)
            {
                group.Describe(element, results.AsSpan(0, Math.Min(results.Length, group.Count - element)));
            }

            ref ElementResult result = ref results[element % results.Length];
            int index = group.MeshIndex[element];
            deleted[index] = !structure.Elements.IsAlive(group.Kind, index);
            switch (group.Kind)
            {
                case ElementKind.Solid:
                    plot.Solids[index] = new(result.Stress, result.PlasticStrain);
                    break;
                case ElementKind.Shell:
                    plot.Shells[index] = ShellOf(result, deleted[index] ? default : group.TotalsOf(element), group.Part.Material.Density);
                    break;
                default:
                    (PlotVector force, PlotVector moment) = (result.Force, result.Moment);
                    plot.Beams[firstBeam + index] = new(force.X, force.Y, force.Z, moment.Y, moment.Z, moment.X);
                    break;
            }
        }
    }

    private static PlotShell ShellOf(in ElementResult result, ElementTotals totals, double density) => new()
    {
        Middle = new(result.Middle.Stress, result.Middle.PlasticStrain),
        Lower = new(result.Lower.Stress, result.Lower.PlasticStrain),
        Upper = new(result.Upper.Stress, result.Upper.PlasticStrain),
        Thickness = (float)result.Thickness,
        InternalEnergy = totals.Mass > 0 ? (float)(totals.Internal * density / totals.Mass) : 0,
    };
}
