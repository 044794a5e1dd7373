using System.Runtime.InteropServices;
using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Beams;

/// <summary>The six measures of a beam in its own axes: how far one end has moved and turned from the other, or the force and moment that go with those.</summary>
internal struct BeamVector<T> where T : unmanaged, ILanes<T>
{
    public Vec3<T> Along, About;

    [MethodImpl(Inline)]
    public readonly T Dot(in BeamVector<T> b) => Along.Dot(b.Along) + About.Dot(b.About);
}

/// <summary>The fibres across the middle of a beam. Each is a point of a shell law, whose strain across the beam is found so that it has no stress that way.</summary>
internal sealed class FibreStack<T>(BeamSection section, ShellLaw<T> law, double poisson, double planeModulus) where T : unmanaged, ILanes<T>
{
    private readonly Fibre[] fibres = section.Fibres;
    private readonly int extraStart = section.Fibres.Length * LaneMath.SizeOf<T, ShellPoint<T>>();

    /// <summary>It scales both the shear strain and the shear force, which keeps the stiffness symmetric.</summary>
    private readonly double shearScaleS = Math.Sqrt(section.ShearAreaS / section.Area), shearScaleT = Math.Sqrt(section.ShearAreaT / section.Area);

    public int Size { get; } = section.Fibres.Length * (LaneMath.SizeOf<T, ShellPoint<T>>() + law.ExtraSize);

    /// <summary>Advances the fibres, sets the resultants, and returns the lanes that failed.</summary>
    [MethodImpl(Stage)]
    public T Update(Span<T> history, in BeamVector<T> change, T length, out BeamVector<T> resultants, in Increment increment)
    {
        Span<ShellStrain<T>> strains = stackalloc ShellStrain<T>[fibres.Length];
        T perLength = 1.0 / length;
        Vec3<T> along = perLength * change.Along, about = perLength * change.About;
        for (int i = 0; i < fibres.Length; i++)
        {
            T stretch = T.Fma(about.Y, fibres[i].T, T.Fma(about.Z, -fibres[i].S, along.X));
            strains[i] = new() { XX = stretch, YY = stretch * -poisson, XY = T.Fma(about.X, -fibres[i].T, along.Y * shearScaleS), ZX = T.Fma(about.X, fibres[i].S, along.Z * shearScaleT) };
        }

        T failed = Relax(history[..Size], strains, increment);
        Span<ShellPoint<T>> points = PointsOf(history);
        resultants = default;
        for (int i = 0; i < fibres.Length; i++)
        {
            Vec3<T> force = (T)fibres[i].Area * new Vec3<T>(points[i].XX, points[i].XY, points[i].ZX);
            resultants.Along += force;
            resultants.About += new Vec3<T>(default, fibres[i].S, fibres[i].T).Cross(force);
        }

        (resultants.Along.Y, resultants.Along.Z) = (resultants.Along.Y * shearScaleS, resultants.Along.Z * shearScaleT);
        return failed;
    }

    public void Describe(Span<T> history, scoped Span<ElementResult> results)
    {
        Span<ShellPoint<T>> points = PointsOf(history);
        for (int i = 0; i < fibres.Length; i++)
        {
            for (int lane = 0; lane < T.Count; lane++)
            {
                results[lane].PlasticStrain += fibres[i].Area / section.Area * LaneMath.Lane(ref points[i].PlasticStrain, lane);
            }
        }
    }

    [MethodImpl(Inline)]
    private Span<ShellPoint<T>> PointsOf(Span<T> history) => MemoryMarshal.CreateSpan(ref LaneMath.View<T, ShellPoint<T>>(history), fibres.Length);

    /// <summary>The secant method, from the elastic answer. A point that is done keeps its strain, so further passes give it the same bits.</summary>
    [MethodImpl(Stage)]
    private T Relax(Span<T> history, Span<ShellStrain<T>> strains, in Increment increment)
    {
        Span<T> before = stackalloc T[history.Length];
        Span<Guess> guesses = stackalloc Guess[fibres.Length];
        Span<ShellPoint<T>> points = PointsOf(history);
        history.CopyTo(before);
        for (int pass = 0; ; pass++)
        {
            T failed = law.Update(points, history[extraStart..], strains, increment), anyOpen = default;
            if (pass == (increment.Large ? 20 : 4))
            {
                return failed;
            }

            for (int i = 0; i < points.Length; i++)
            {
                ref ShellPoint<T> point = ref points[i];
                T open = T.Abs(point.YY) > (T.Abs(point.XX) + T.Abs(point.XY) + T.Abs(point.ZX)) * (increment.Large ? 1e-12 : 1e-4);
                T slope = pass == 0 ? planeModulus : T.Min(T.Max((point.YY - guesses[i].Stress) / (strains[i].YY - guesses[i].Strain), 1e-4 * planeModulus), 2 * planeModulus);
                guesses[i] = new() { Strain = strains[i].YY, Stress = point.YY };
                strains[i].YY -= open & (point.YY / slope);
                anyOpen |= open;
            }

            if (!T.Any(anyOpen))
            {
                return failed;
            }

            before.CopyTo(history);
        }
    }

    private struct Guess
    {
        public T Strain, Stress;
    }
}
