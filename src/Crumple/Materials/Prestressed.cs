using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>Starts the points of some solids, by element id, with a stress and a plastic strain.</summary>
internal sealed class PrestressedSolid<T>(SolidLaw<T> inner, IReadOnlyDictionary<int, InitialStress> states) : SolidLawDecorator<T>(inner, 0) where T : unmanaged, ILanes<T>
{
    public override void Start(ref SolidPoint<T> point, Span<T> extra, Mesh mesh, ReadOnlySpan<MeshElement> elements)
    {
        base.Start(ref point, extra, mesh, elements);
        for (int lane = 0; lane < T.Count; lane++)
        {
            StressedPoint start = states.GetValueOrDefault(elements[lane].Id)?.At(0) ?? default;
            Dyads.SetLane(ref point.Stress, lane, start.Stress);
            LaneMath.Lane(ref point.PlasticStrain, lane) = start.PlasticStrain;
        }
    }

    [MethodImpl(Stage)]
    public override void Update(ref SolidPoint<T> point, Span<T> extra, ref SolidMotion<T> motion, in Increment increment) => Inner.Update(ref point, extra, ref motion, increment);
}

/// <summary>The same for shells, whose points are at some heights.</summary>
internal sealed class PrestressedShell<T>(ShellLaw<T> inner, IReadOnlyDictionary<int, InitialStress> states, double[] heights) : ShellLawDecorator<T>(inner, 0)
    where T : unmanaged, ILanes<T>
{
    public override void Start(Span<ShellPoint<T>> points, Span<T> extra, in Mat3<T> frame, Mesh mesh, ReadOnlySpan<MeshElement> elements)
    {
        base.Start(points, extra, frame, mesh, elements);
        for (int i = 0; i < points.Length; i++)
        {
            Sym3<T> stress = default;
            for (int lane = 0; lane < T.Count; lane++)
            {
                StressedPoint start = states.GetValueOrDefault(elements[lane].Id)?.At(heights[i]) ?? default;
                Dyads.SetLane(ref stress, lane, start.Stress);
                LaneMath.Lane(ref points[i].PlasticStrain, lane) = start.PlasticStrain;
            }

            stress.Rotate(frame);
            points[i].Stress = stress;
        }
    }

    [MethodImpl(Stage)]
    public override T Update(Span<ShellPoint<T>> points, Span<T> extra, Span<ShellStrain<T>> strains, in Increment increment) => Inner.Update(points, extra, strains, increment);
}
