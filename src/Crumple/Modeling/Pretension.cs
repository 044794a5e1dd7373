namespace Crumple.Modeling;

/// <summary>Some elements of a bolt shorten or lengthen as they must to carry what a curve says. When it ends or falls, they keep their length.</summary>
/// <param name="Kind">Beams carry a force, and solids a stress.</param>
/// <param name="ElementIds">Of that kind.</param>
/// <param name="Curve">Against time.</param>
/// <param name="Scale">Of the curve.</param>
internal sealed record Pretension(ElementKind Kind, int[] ElementIds, Curve Curve, double Scale) : Definition
{
    /// <summary>The direction of a solid's stress, at the start.</summary>
    public Vector3d Axis { get; init; }

    /// <summary>The time of the last point before the curve falls.</summary>
    public double End()
    {
        int last = 0;
        while (last + 1 < Curve.X.Length && Math.Abs(Curve.Y[last + 1]) >= Math.Abs(Curve.Y[last]))
        {
            last++;
        }

        return Curve.Phase == 1 ? double.NegativeInfinity : Curve.X[last];
    }
}
