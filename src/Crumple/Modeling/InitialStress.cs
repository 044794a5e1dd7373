namespace Crumple.Modeling;

/// <param name="Height">From -1/2 to 1/2 through a shell; 0 in a solid.</param>
/// <param name="Stress">In global axes.</param>
/// <param name="PlasticStrain">The effective one.</param>
internal readonly record struct StressedPoint(double Height, Matrix3d Stress, double PlasticStrain);

/// <summary>The state that a shell or a solid starts in, by rising height.</summary>
internal sealed record InitialStress(ElementKind Kind, int ElementId, StressedPoint[] Points) : Definition
{
    /// <summary>On the line between the points on either side, or that of the nearest point beyond their ends.</summary>
    public StressedPoint At(double height)
    {
        int above = Array.FindIndex(Points, point => point.Height > height);
        if (above <= 0)
        {
            return above == 0 ? Points[0] : Points[^1];
        }

        (StressedPoint low, StressedPoint high) = (Points[above - 1], Points[above]);
        double share = (height - low.Height) / (high.Height - low.Height);
        return new(height, low.Stress + share * (high.Stress - low.Stress), double.Lerp(low.PlasticStrain, high.PlasticStrain, share));
    }
}
