namespace Crumple.State;

/// <summary>A linear and an angular vector: velocity and spin, or force and moment.</summary>
internal readonly record struct Spatial(Vector3d Linear, Vector3d Angular)
{
    public static Spatial operator +(Spatial a, Spatial b) => new(a.Linear + b.Linear, a.Angular + b.Angular);

    public static Spatial operator *(double scale, Spatial a) => new(scale * a.Linear, scale * a.Angular);

    public static double Dot(Spatial a, Spatial b) => Vector3d.Dot(a.Linear, b.Linear) + Vector3d.Dot(a.Angular, b.Angular);
}

/// <summary>The change in velocity and spin that an impulse gives a node or a rigid body: its inverse mass, less what supports take.</summary>
/// <param name="Linear">Velocity from force.</param>
/// <param name="Coupling">Velocity from moment; not zero only for a body that is held off its centre.</param>
/// <param name="Angular">Spin from moment.</param>
internal readonly record struct Mobility(Matrix3d Linear, Matrix3d Coupling, Matrix3d Angular)
{
    public static Spatial operator *(in Mobility mobility, Spatial impulse) => new(
        mobility.Linear * impulse.Linear + mobility.Coupling * impulse.Angular,
        impulse.Linear * mobility.Coupling + mobility.Angular * impulse.Angular);

    /// <summary>What is left when one direction is held.</summary>
    /// <param name="response">This mobility times the direction.</param>
    /// <param name="compliance">The direction times the response.</param>
    public Mobility Without(Spatial response, double compliance)
    {
        Spatial scaled = new(Divide(response.Linear, compliance), Divide(response.Angular, compliance));
        return new(
            Linear - Matrix3d.Outer(scaled.Linear, response.Linear),
            Coupling - Matrix3d.Outer(scaled.Linear, response.Angular),
            Angular - Matrix3d.Outer(scaled.Angular, response.Angular));
    }

    /// <summary>A true division, so that holding an axis leaves exactly zero along it.</summary>
    private static Vector3d Divide(Vector3d v, double divisor) => new(v.X / divisor, v.Y / divisor, v.Z / divisor);
}
